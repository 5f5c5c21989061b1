// What a bus message and a session cost in a cluster, beside bare ioredis. Both nodes run in this process.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Redis } from "ioredis";
import { serve } from "../../dist/server/index.js";
import { inParallel, lightClient, percentile, rounded } from "./daemon/harness.mjs";

const SESSIONS = 2000;
const MESSAGES_PER_SECOND = 2000;
const SECONDS = 5;

const spare = createServer();
await once(spare.listen(0, "127.0.0.1"), "listening");
const { port } = spare.address();
spare.close();
const folder = mkdtempSync(join(tmpdir(), "cursesd-bench-"));
const server = spawn("redis-server", ["--port", `${port}`, "--bind", "127.0.0.1", "--save", "", "--dir", folder]);
process.on("exit", () => {
  server.kill();
  rmSync(folder, { recursive: true });
});
await once(server, "spawn").catch(() => {
  console.log("Skipped: install the package redis-server.");
  process.exit();
});
const url = `redis://127.0.0.1:${port}`;
const [redis, subscriber] = [0, 1].map(() => new Redis(url).on("error", () => {}));
const figure = async (name) => Number(new RegExp(`${name}:([\\d.]+)`).exec(await redis.info())[1]);
const redisCpu = async () => (await figure("used_cpu_sys")) + (await figure("used_cpu_user"));

async function measure(publish, subscribe) {
  const delays = [];
  await subscribe(({ sentAt }) => delays.push(performance.now() - sentAt));
  const [redisBefore, before, started] = [await redisCpu(), process.cpuUsage(), performance.now()];
  for (let sent = 0; sent < MESSAGES_PER_SECOND * SECONDS; await sleep(1)) {
    const due = ((performance.now() - started) * MESSAGES_PER_SECOND) / 1000;
    for (; sent < due; sent++) publish({ sentAt: performance.now(), text: "a line of chat, of the usual length" });
  }
  await sleep(200);
  const { user, system } = process.cpuUsage(before);
  return {
    "Node CPU µs": rounded((user + system) / delays.length, 1),
    "Redis CPU µs": rounded((1e6 * ((await redisCpu()) - redisBefore)) / delays.length, 1),
    "median ms": rounded(percentile(delays, 50)),
    "p99 ms": rounded(percentile(delays, 99)),
  };
}

async function present(session) {
  session.bus.enter("online", "a handle");
  session.stdscr.addstr(`READY ${session.resumeCode}`);
  await session.stdscr.getch();
}

await redis.ping();
const [one, two] = await Promise.all(
  ["one", "two"].map((node) => serve(present, { tcp: 0, redis: url, stateDir: join(folder, node), logLevel: "error" })),
);
const call = ({ addresses }) =>
  new Promise((ready) => lightClient(addresses.tcp, (text) => text.includes("READY") && ready()));
await Promise.all([one, two].map(call));

const [sender, receiver] = [one, two].map((daemon) => daemon.sessions[0].bus);

console.log(`One message from one node to another, at ${MESSAGES_PER_SECOND} a second`);
console.table({
  cursesd: await measure(
    (data) => sender.publish("room", data),
    (listener) => receiver.subscribe("room", listener),
  ),
  ioredis: await measure(
    (data) => redis.publish("bare", JSON.stringify(data)),
    (listener) => subscriber.on("message", (_, json) => listener(JSON.parse(json))).subscribe("bare"),
  ),
});

const empty = await figure("used_memory");
await inParallel(SESSIONS, 100, () => call(one));
await sleep(1000);
const each = Math.round(((await figure("used_memory")) - empty) / SESSIONS);
console.log(`Redis holds ${each} bytes for a session with one secret and one presence.`);
const started = performance.now();
const { length } = await receiver.members("online");
console.log(`Reading ${length} members from another node takes ${rounded(performance.now() - started, 1)} ms.`);
process.exit();
