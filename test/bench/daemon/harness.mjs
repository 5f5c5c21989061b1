import { fork } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import { WebSocket } from "ws";

/** What an 80x24 xterm answers to the probe. */
export const PROBE_ANSWER = "\x1b[1;2R\x1b[1;4R\x1b[1;4R\x1b[2;4R\x1b[24;80R\x1b[0n\x1b[?62c";
/** Refuses to tell its type and size. */
export const TELNET_ANSWER = "\xff\xfc\x18\xff\xfc\x1f";
export const HELLO = JSON.stringify({ type: "hello", term: "xterm", rows: 24, cols: 80 });

/** Starts server.mjs in a process of its own. `measure({ collect })` reads its memory, CPU time and handles. */
export async function startServer(app, options = {}) {
  const execArgv = [...process.execArgv, "--expose-gc"];
  const child = fork(new URL("server.mjs", import.meta.url), [app, JSON.stringify(options)], { execArgv });
  const [addresses] = await once(child, "message");
  return {
    addresses,
    async measure(request = {}) {
      child.send(request);
      return (await once(child, "message"))[0];
    },
    async stop() {
      child.disconnect();
      await once(child, "exit");
    },
  };
}

/** A raw client that answers the probe and fences, as a terminal does, and parses nothing else. */
export function lightClient(address, onText) {
  const socket = connect({ ...address, noDelay: true }).setEncoding("latin1");
  socket.on("error", () => {});
  socket.on("data", (text) => {
    if (text.includes("\x1b[c")) socket.write(PROBE_ANSWER);
    else if (text.includes("\x1b[5n")) socket.write("\x1b[0n".repeat(text.split("\x1b[5n").length - 1));
    onText(text);
  });
  return socket;
}

/** The same on each transport, as something to `write` keys to and to `destroy`. */
export const LIGHT_CLIENTS = {
  tcp: ({ tcp }, onText) => lightClient(tcp, onText),
  telnet({ telnet }, onText) {
    const socket = lightClient(telnet, (text) => {
      if (text.startsWith("\xff")) socket.write(TELNET_ANSWER, "latin1");
      onText(text);
    });
    return socket;
  },
  websocket({ http }, onText) {
    const socket = new WebSocket(`ws://${http.host}:${http.port}/ws`, "cursesd.v1");
    socket.on("open", () => socket.send(HELLO));
    socket.on("message", (data, isBinary) => isBinary && onText(data.toString("latin1")));
    return Object.assign(socket, { write: (key) => socket.send(key, { binary: true }), destroy: socket.terminate });
  },
};

/** Runs `task` `count` times, so many at once. */
export async function inParallel(count, width, task) {
  let next = 0;
  const worker = async () => {
    while (next < count) await task(next++);
  };
  await Promise.all(Array.from({ length: width }, worker));
}

export function percentile(values, rank) {
  const sorted = Float64Array.from(values).sort();
  return sorted[Math.min(sorted.length - 1, Math.floor((sorted.length * rank) / 100))];
}

export const rounded = (value, digits = 2) => Number(value.toFixed(digits));
