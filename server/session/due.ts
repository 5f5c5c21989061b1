// When frames are sent: once the running code has finished, so that its updates become one.

/** Something with a frame to send. */
export interface Due {
  /** Nothing more is likely to be drawn, so the frame need not wait for the other promise callbacks. */
  readonly isEcho: boolean;
  flush(): void;
}

/** The list keeps its storage, which every key would otherwise make anew. */
const due: (Due | undefined)[] = [];
let count = 0;
const resolved = Promise.resolve();

function flushAll(): void {
  for (let index = 0; index < count; index++) {
    due[index]?.flush();
    due[index] = undefined;
  }
  count = 0;
}

/** A round of Node's ticks leaves 400 bytes of garbage, which a key's echo can do without. */
function flushEchoes(): void {
  for (let index = 0; index < count; index++) {
    if (due[index]?.isEcho) continue;
    process.nextTick(flushAll);
    return;
  }
  flushAll();
}

export function flushSoon(item: Due): void {
  due[count++] = item;
  if (count === 1) resolved.then(flushEchoes);
}
