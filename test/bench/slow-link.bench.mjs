// How long a key takes to show through a 10 KB/s line with a buffer of any size, while every cell changes 60 times a second.
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import xterm from "@xterm/headless";
import { WebSocket } from "ws";
import { percentile, startServer } from "./daemon/harness.mjs";

const BYTES_PER_SECOND = 10_000;
const KEYS = 30;
const TICK = 10;
const PATIENCE = 20_000;

async function throttle(target) {
  const line = createServer({ noDelay: true }, (client) => {
    const upstream = connect({ ...target, noDelay: true });
    let [queue, last] = [Buffer.alloc(0), performance.now()];
    const timer = setInterval(() => {
      const now = performance.now();
      const count = Math.floor(((now - last) * BYTES_PER_SECOND) / 1000);
      if (queue.length > 0) client.write(queue.subarray(0, count));
      [queue, last] = [queue.subarray(count), now];
    }, TICK);
    upstream.on("data", (bytes) => (queue = Buffer.concat([queue, bytes]))).on("error", () => {});
    client.on("error", () => {}).pipe(upstream);
    client.on("close", () => clearInterval(timer));
  });
  await once(line.listen(0, "127.0.0.1").unref(), "listening");
  return line.address().port;
}

async function overWebSocket({ http }, terminal, acks) {
  const socket = new WebSocket(`ws://127.0.0.1:${await throttle(http)}/ws`, "cursesd.v1");
  let bytes = 0;
  socket.on("message", (data, binary) => {
    if (!binary) return;
    bytes += data.length;
    const ack = JSON.stringify({ type: "ack", bytes });
    terminal.write(data, () => acks && socket.send(ack));
  });
  await once(socket, "open");
  socket.send(JSON.stringify({ type: "hello", term: "xterm-256color", rows: 24, cols: 80, acks }));
  return { type: (key) => socket.send(Buffer.from(key)), close: () => socket.terminate() };
}

const clients = {
  async "raw TCP"({ tcp }, terminal) {
    const socket = connect({ port: await throttle(tcp), host: "127.0.0.1", noDelay: true });
    socket.on("data", (bytes) => terminal.write(bytes));
    terminal.onData((reply) => socket.write(reply));
    return { type: (key) => socket.write(key), close: () => socket.destroy() };
  },
  "WebSocket, with ack": (addresses, terminal) => overWebSocket(addresses, terminal, true),
  "WebSocket, pongs only": (addresses, terminal) => overWebSocket(addresses, terminal, false),
};

const server = await startServer("storm");
const rows = await Promise.all(
  Object.entries(clients).map(async ([name, open]) => {
    const terminal = new xterm.Terminal({ rows: 24, cols: 80, allowProposedApi: true });
    const client = await open(server.addresses, terminal);
    const delays = [];
    for (let count = 0; count < KEYS; count++) {
      await sleep(300 + Math.random() * 500);
      const [key, sentAt] = [String.fromCharCode(65 + (count % 26)), performance.now()];
      const shows = () => terminal.buffer.active.getLine(12).translateToString().startsWith(`KEY ${key}`);
      client.type(key);
      while (!shows() && performance.now() - sentAt < PATIENCE) await sleep(2);
      delays.push(Math.round(performance.now() - sentAt));
    }
    client.close();
    return [
      name,
      { "median ms": percentile(delays, 50), "worst ms": Math.max(...delays), "last key ms": delays.at(-1) },
    ];
  }),
);
console.table(Object.fromEntries(rows));
await server.stop();
