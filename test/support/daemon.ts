// A daemon in this process, and clients whose screens are real emulators.
import { once } from "node:events";
import { serve } from "cursesd";
import { expect, onTestFinished } from "vitest";
import { WebSocket } from "ws";
import { callTcp } from "./cli.js";
import { Emulator } from "./emulator.js";
import { scratchFolder } from "./scratch.js";

/** Listens for raw TCP and HTTP on free ports, and closes with the test. `log` holds the parsed log lines. */
export async function startDaemon(app, options = {}) {
  const log = [];
  const logDestination = { write: (line) => log.push(JSON.parse(line)) };
  const stateDir = options.stateDir ?? scratchFolder();
  const daemon = await serve(app, { tcp: 0, http: 0, stateDir, logDestination, catchStrayErrors: false, ...options });
  onTestFinished(() => daemon.close());
  return Object.assign(daemon, { log, stateDir });
}

/** `callTcp`, once it has connected, with `received()` for every byte that it was sent. */
export async function rawClient(address, options = {}) {
  const client = callTcp(address, options);
  const chunks = [];
  client.socket.on("data", (bytes) => chunks.push(bytes));
  await once(client.socket, "connect");
  return Object.assign(client, { received: () => Buffer.concat(chunks).toString("latin1") });
}

/** A WebSocket client that says only what the protocol needs. */
export async function webClient({ host, port }, { path = "/ws", ...hello } = {}) {
  const { term = "xterm-256color", rows = 24, cols = 80 } = hello;
  const socket = new WebSocket(`ws://${host}:${port}${path}`, "cursesd.v1");
  const screen = new Emulator({ rows, cols });
  const messages = [];
  socket.on("message", (data, binary) => (binary ? screen.write(data) : messages.push(JSON.parse(data))));
  onTestFinished(() => socket.terminate());
  const closed = new Promise((resolve) => socket.on("close", resolve));
  await once(socket, "open");
  socket.on("error", () => {});
  const send = (message) => socket.send(JSON.stringify(message));
  send({ type: "hello", term, rows, cols, ...hello });
  return Object.assign(screen, {
    socket,
    closed,
    messages,
    send,
    type: (text) => socket.send(Buffer.from(text)),
    /** Waits for the next message of a type, and takes it. */
    async take(type) {
      await expect.poll(() => messages.map((message) => message.type)).toContain(type);
      const index = messages.findIndex((message) => message.type === type);
      return messages.splice(index, 1)[0];
    },
  });
}

/** An app that shows its size and terminal, and what has been typed. `q` ends it. */
export async function notepad({ screen, stdscr, user }) {
  for (let typed = ""; ; ) {
    stdscr.erase();
    stdscr.addstr(`${user ?? "anyone"} on ${screen.termname()} ${screen.COLS}x${screen.LINES}\n> ${typed}`);
    const key = await stdscr.getch();
    if (key === "q") return;
    if (typeof key === "string") typed += key;
  }
}
