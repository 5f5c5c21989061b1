// 1,000 callers in one of the lobby's rooms at 10 messages a second, beside a bare WebSocket broadcast of the same text.
import { fork } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import WebSocket, { WebSocketServer } from "ws";

const CALLERS = Number(process.env.CALLERS ?? 1000);
const RATE = 10;
const WARM_UP = 50;
const MESSAGES = 200;
const BATCH = 50;

const SERVERS = {
  async lobby() {
    const { serve } = await import("../../dist/server/index.js");
    const { bundledApps } = await import("../../dist/server/apps/index.js");
    const stateDir = mkdtempSync(join(tmpdir(), "cursesd-"));
    process.on("exit", () => rmSync(stateDir, { recursive: true, force: true }));
    const app = await bundledApps.lobby({ title: "cursesd", doors: [] });
    return (await serve(app, { http: 0, stateDir, logLevel: "warn" })).addresses.http.port;
  },
  /** The least that any chat server has to do: no screens, no pacing. */
  async broadcast() {
    const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
    server.on("connection", (socket) =>
      socket.on("message", (data, binary) => {
        if (!binary) socket.send(Buffer.from("ready"));
        else for (const client of data.length > 1 ? server.clients : [socket]) client.send(data);
      }),
    );
    await once(server, "listening");
    return server.address().port;
  },
};

let seed = 1;
function random(limit) {
  seed = (seed * 48_271) % 2_147_483_647;
  return seed % limit;
}
const word = () => Array.from({ length: 2 + random(7) }, () => String.fromCharCode(97 + random(26))).join("");
/** Two to thirteen words, so some wrap, then a mark. Dashes keep its digits from being sent as a repeat. */
const sentence = (number) =>
  `${Array.from({ length: 2 + random(12) }, word).join(" ")} {${[...`${number}`].join("-")}}`;

async function call(port, onData) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}/ws`, "cursesd.v1");
  const output = () =>
    new Promise((resolve) =>
      socket.on("message", function wait(_, binary) {
        if (binary) resolve(socket.off("message", wait));
      }),
    );
  await once(socket, "open");
  socket.send(JSON.stringify({ type: "hello", term: "xterm-256color", rows: 24, cols: 80 }));
  await output();
  socket.send(Buffer.from("c"));
  await output();
  const heard = new Set();
  socket.on("message", (data) => onData(data, heard));
  return socket;
}

async function measure(name) {
  const server = fork(new URL(import.meta.url), [name], { execArgv: ["--expose-gc"] });
  const [port] = await once(server, "message");
  const usage = async (collect = false) => server.send(collect) && (await once(server, "message"))[0];
  const sentAt = new Map();
  const delays = [];
  let bytes = 0;
  function onData(data, heard) {
    const now = performance.now();
    bytes += data.length;
    for (const [, mark] of data.toString("latin1").matchAll(/\{([\d-]+)\}/g)) {
      const number = Number(mark.replaceAll("-", ""));
      if (sentAt.has(number) && !heard.has(number)) delays.push(now - sentAt.get(number));
      heard.add(number);
    }
  }

  const empty = await usage(true);
  const callers = [];
  while (callers.length < CALLERS) {
    const batch = Array.from({ length: Math.min(BATCH, CALLERS - callers.length) }, () => call(port, onData));
    callers.push(...(await Promise.all(batch)));
  }
  const joined = await usage();

  async function talk(first, count, timed) {
    const start = performance.now();
    for (let index = 0; index < count; index++) {
      // The delay counts from when a message was due, so a stalled sender can't hide a stall.
      const due = start + (index * 1000) / RATE;
      await sleep(Math.max(0, due - performance.now()));
      if (timed) sentAt.set(first + index, Math.min(due, performance.now()));
      callers[random(CALLERS)].send(Buffer.from(`${sentence(first + index)}\r`));
    }
    await sleep(1000 / RATE);
  }
  await talk(0, WARM_UP, false);
  await sleep(1000);
  bytes = 0;
  const before = await usage();
  await talk(WARM_UP, MESSAGES, true);
  const after = await usage();
  await sleep(1000);
  const rested = await usage();
  await sleep(3000);
  const idle = await usage();
  const full = await usage(true);
  server.disconnect();
  await once(server, "exit");

  delays.sort((a, b) => a - b);
  const at = (share) => Number(delays[Math.ceil(share * delays.length) - 1].toFixed(1));
  const percentCpu = (from, to) => Number(((100 * (to.cpu - from.cpu)) / (to.time - from.time)).toFixed(1));
  return {
    "delivered %": (100 * delays.length) / (MESSAGES * CALLERS),
    "delay p50 ms": at(0.5),
    "delay p99 ms": at(0.99),
    "delay max ms": at(1),
    "CPU %": percentCpu(before, after),
    "idle CPU %": percentCpu(rested, idle),
    "bytes/user/s": Math.round((bytes / CALLERS / MESSAGES) * RATE),
    "CPU ms/join": Number(((joined.cpu - empty.cpu) / CALLERS).toFixed(2)),
    "live KiB/user": Math.round((full.live - empty.live) / CALLERS / 1024),
  };
}

if (process.send) {
  process.on("disconnect", () => process.exit());
  process.on("message", (collect) => {
    if (collect) for (let pass = 0; pass < 2; pass++) globalThis.gc();
    const { user, system } = process.cpuUsage();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    process.send({ cpu: (user + system) / 1000, time: performance.now(), live: heapUsed + arrayBuffers });
  });
  process.send(await SERVERS[process.argv[2]]());
} else {
  const [lobby, broadcast] = [await measure("lobby"), await measure("broadcast")];
  console.log(`${CALLERS} callers, ${RATE} messages a second for ${MESSAGES / RATE} s`);
  const rows = Object.keys(lobby).map((figure) => {
    const ratio = Number((lobby[figure] / broadcast[figure]).toFixed(1));
    return [figure, { lobby: lobby[figure], broadcast: broadcast[figure], ratio }];
  });
  console.table(Object.fromEntries(rows));
}
