// A workload writes a list of curses calls, each `[name, windowId, ...arguments]`. Window 0 is stdscr.
export const [BOLD, UNDERLINE, REVERSE] = [1, 2, 4];

/** A seeded source of random choices, and the list that a workload appends its calls to. */
export function script(seed) {
  let state = seed >>> 0;
  const below = (n) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * n);
  };
  const pick = (items) => items[below(items.length)];
  const word = () => Array.from({ length: 2 + below(7) }, () => pick("eeettaaoinnshrdlucmfwp")).join("");
  const words = (length) => {
    let text = word();
    while (text.length < length) text += ` ${word()}`;
    return text.slice(0, length);
  };
  const calls = [];
  const call = (...parts) => void calls.push(parts);
  const put = (win, y, x, text, bits = 0, pair = 0) => {
    call("attr_set", win, bits, pair);
    call("mvaddstr", win, y, x, text);
  };
  for (let pair = 1; pair < 8; pair++) call("init_pair", 0, pair, pair, -1);
  call("init_pair", 0, 8, 7, 4);
  call("init_pair", 0, 9, 0, 7);
  call("init_pair", 0, 10, 0, 6);
  return { below, pick, word, words, calls, call, put };
}
