// Memory, idle CPU and key echo with many sessions, beside a bare Node echo server.
// Arguments: the session counts, `--transport tcp|telnet|websocket` and `--rounds N`.
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { inParallel, LIGHT_CLIENTS, percentile, rounded, startServer } from "./daemon/harness.mjs";

const KEYS_PER_SECOND = 5000;
const WARM_UP_SECONDS = 3;
const TYPING_SECONDS = 15;

const { values, positionals } = parseArgs({
  options: { transport: { type: "string", default: "tcp" }, rounds: { type: "string", default: "3" } },
  allowPositionals: true,
});
/** Long enough for every WebSocket to be pinged once. */
const IDLE_SECONDS = values.transport === "websocket" ? 20 : 5;

/** Resolves with a client whose screen is drawn. Each echo's delay goes into `delays`. */
function join(addresses, delays) {
  return new Promise((resolve, reject) => {
    const client = { sentAt: 0, keys: 0 };
    client.socket = LIGHT_CLIENTS[values.transport](addresses, (text) => {
      if (text.includes("READY")) resolve(client);
      else if (client.sentAt > 0) delays.push(performance.now() - client.sentAt);
      client.sentAt = 0;
    }).once("error", reject);
  });
}

/** Sends keys at a steady rate, whatever the answers do. */
async function type(clients, seconds) {
  const started = performance.now();
  for (let sent = 0; sent < KEYS_PER_SECOND * seconds; await sleep(1)) {
    const due = ((performance.now() - started) * KEYS_PER_SECOND) / 1000;
    for (; sent < due; sent++) {
      const client = clients[(sent * 7919) % clients.length];
      // A key that is still unanswered keeps its time, so that a stall is counted in full.
      client.sentAt ||= performance.now();
      client.socket.write(String.fromCharCode(65 + (client.keys++ % 23)));
    }
  }
  await sleep(200);
}

async function measure(app, count) {
  const server = await startServer(app);
  const empty = await server.measure();
  const kibibytesEach = ({ rss }) => rounded((rss - empty.rss) / 1024 / count, 1);
  const [clients, delays] = [[], []];
  await inParallel(count, 100, async () => clients.push(await join(server.addresses, delays)));
  const connected = await server.measure();
  await type(clients, WARM_UP_SECONDS);
  delays.length = 0;
  const warm = await server.measure();
  await type(clients, TYPING_SECONDS);
  const typed = await server.measure();
  await server.measure({ collect: true });
  await sleep(1000);
  const quiet = await server.measure();
  await sleep(IDLE_SECONDS * 1000);
  const idle = await server.measure();
  await server.stop();
  for (const { socket } of clients) socket.destroy();
  return {
    "KiB each": kibibytesEach(connected),
    "after typing": kibibytesEach(typed),
    "MiB in all": Math.round(typed.rss / 2 ** 20),
    "idle CPU %": rounded((idle.cpuMs - quiet.cpuMsAfter) / IDLE_SECONDS / 10),
    "CPU µs a key": rounded((1000 * (typed.cpuMs - warm.cpuMsAfter)) / (TYPING_SECONDS * KEYS_PER_SECOND), 1),
    "median ms": rounded(percentile(delays, 50), 3),
    "p99 ms": rounded(percentile(delays, 99), 3),
  };
}

for (const count of positionals.length > 0 ? positionals.map(Number) : [1000, 10_000]) {
  const table = {};
  // The two take turns, since a machine's speed drifts.
  for (let round = 1; round <= Number(values.rounds); round++) {
    const [ours, bare] = [await measure("echo", count), await measure("bare", count)];
    for (const rank of ["median", "p99"]) ours[`${rank} ratio`] = rounded(ours[`${rank} ms`] / bare[`${rank} ms`]);
    Object.assign(table, { [`cursesd ${round}`]: ours, [`bare ${round}`]: bare });
  }
  console.log(`${count} sessions over ${values.transport}, ${KEYS_PER_SECOND} keys a second`);
  console.table(table);
}
