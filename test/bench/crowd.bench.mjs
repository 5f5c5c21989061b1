// Memory, idle CPU and key echo with many sessions, beside a bare Node echo server. Arguments: the session counts.
import { setTimeout as sleep } from "node:timers/promises";
import { inParallel, lightClient, percentile, rounded, startServer } from "./daemon/harness.mjs";

const KEYS_PER_SECOND = 5000;
const ROUND_SECONDS = 4;
/** The two servers take turns, so that both meet the same noise. The first round only warms them up. */
const ROUNDS = 5;
const IDLE_SECONDS = 5;

async function gather(name, count) {
  const server = await startServer(name);
  const before = await server.measure();
  const side = { server, before, clients: [], delays: [] };
  await inParallel(
    count,
    200,
    () =>
      new Promise((ready) => {
        const client = { sentAt: 0, keys: 0 };
        client.socket = lightClient(server.addresses.tcp, (text) => {
          if (text.includes("READY")) ready(side.clients.push(client));
          else if (client.sentAt > 0) side.delays.push(performance.now() - client.sentAt);
          client.sentAt = 0;
        });
      }),
  );
  return side;
}

/** Sends keys at a steady rate, whatever the answers do. */
async function type({ clients }) {
  const started = performance.now();
  for (let sent = 0; sent < KEYS_PER_SECOND * ROUND_SECONDS; await sleep(1)) {
    for (; sent < ((performance.now() - started) * KEYS_PER_SECOND) / 1000; sent++) {
      const client = clients[(sent * 7919) % clients.length];
      // A key that is still unanswered keeps its time, so that a stall is counted in full.
      client.sentAt ||= performance.now();
      client.socket.write(String.fromCharCode(65 + (client.keys++ % 23)));
    }
  }
  await sleep(200);
}

async function compare(count) {
  const sides = { cursesd: await gather("echo", count), bare: await gather("bare", count) };
  const table = {};
  for (const [name, side] of Object.entries(sides)) {
    const { rss } = await side.server.measure();
    table[name] = { "KiB each": rounded((rss - side.before.rss) / 1024 / count, 1), cpuMs: 0 };
  }
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, side] of Object.entries(sides)) {
      const before = await side.server.measure();
      await type(side);
      if (round === 0) side.delays.length = 0;
      else table[name].cpuMs += (await side.server.measure()).cpuMs - before.cpuMs;
    }
  }
  for (const [name, { server, before, delays }] of Object.entries(sides)) {
    const { cpuMs, ...row } = table[name];
    const busy = await server.measure();
    await server.measure({ collect: true });
    await sleep(1000);
    const quiet = await server.measure();
    await sleep(IDLE_SECONDS * 1000);
    table[name] = {
      ...row,
      "after typing": rounded((busy.rss - before.rss) / 1024 / count, 1),
      "MiB in all": Math.round(busy.rss / 2 ** 20),
      "idle CPU %": rounded(((await server.measure()).cpuMs - quiet.cpuMs) / IDLE_SECONDS / 10),
      "CPU µs a key": rounded((1000 * cpuMs) / ((ROUNDS - 1) * ROUND_SECONDS * KEYS_PER_SECOND), 1),
      "median ms": rounded(percentile(delays, 50), 3),
      "p99 ms": rounded(percentile(delays, 99), 3),
    };
  }
  for (const { server, clients } of Object.values(sides)) {
    await server.stop();
    for (const { socket } of clients) socket.destroy();
  }
  const ratio = (key) => rounded(table.cursesd[key] / table.bare[key]);
  console.log(`${count} sessions, ${KEYS_PER_SECOND} keys a second`);
  console.table(table);
  console.log(`Echo over the bare server: median ${ratio("median ms")}, 99th percentile ${ratio("p99 ms")}\n`);
}

const counts = process.argv.slice(2).map(Number);
for (const count of counts.length > 0 ? counts : [1000, 10_000]) await compare(count);
