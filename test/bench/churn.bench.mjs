// Whether memory stays flat with stalled clients, and through many connections dropped at random moments.
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { WebSocket } from "ws";
import {
  HELLO,
  inParallel,
  lightClient,
  PROBE_ANSWER,
  rounded,
  startServer,
  TELNET_ANSWER,
} from "./daemon/harness.mjs";

const CONNECTIONS = Number(process.argv[2] ?? 100_000);
const STALLED = 30;
const STEPS = 5;

async function reading(server) {
  const { rss, heapUsed, external, sessions, descriptors, timers } = await server.measure({ collect: true });
  const mebibytes = (bytes) => rounded(bytes / 2 ** 20, 1);
  return { "resident MiB": mebibytes(rss), "live MiB": mebibytes(heapUsed + external), sessions, descriptors, timers };
}

function webSocket({ host, port }, localAddress) {
  const socket = new WebSocket(`ws://${host}:${port}/ws`, "cursesd.v1", { localAddress }).on("error", () => {});
  return socket.on("open", () => socket.send(HELLO));
}

async function stall() {
  const server = await startServer("storm");
  const { tcp, http } = server.addresses;
  const kinds = [() => lightClient(tcp, () => {}), () => connect(tcp).on("error", () => {}), () => webSocket(http)];
  const clients = Array.from({ length: STALLED }, (_, index) => kinds[index % kinds.length]());
  await sleep(1000);
  for (const client of clients) client.pause();
  const table = {};
  for (let step = 1; step <= STEPS; step++) {
    await sleep(7000);
    table[`${7 * step} s`] = await reading(server);
  }
  console.log(`${STALLED} clients that stop reading, while every cell changes 60 times a second`);
  console.table(table);
  await server.stop();
  for (const client of clients) (client.terminate ?? client.destroy).call(client);
}

/** Connects on some transport, gets some way in, and drops the line in some way. */
async function visit(addresses, index) {
  // Many source addresses, since each has only so many ports.
  const localAddress = `127.0.0.${1 + (index % 16)}`;
  const kind = ["tcp", "telnet", "http"][index % 3];
  const socket =
    kind === "http" ? webSocket(addresses.http, localAddress) : connect({ ...addresses[kind], localAddress });
  const closed = new Promise((resolve) => socket.on("error", () => {}).on("close", resolve));
  const negotiation = kind === "telnet" ? TELNET_ANSWER : "";
  const input = `${negotiation}${PROBE_ANSWER}abc\x1b[200~half a paste`;
  if (kind !== "http") socket.resume().write(input.slice(0, Math.random() * 2 * input.length), "latin1");
  await sleep(Math.random() * 150);
  if (kind === "http") socket.terminate();
  else if (socket.connecting || Math.random() < 0.5) socket.destroy();
  else socket.resetAndDestroy();
  await closed;
}

async function churn() {
  const server = await startServer("echo", { grace: 1 });
  const table = { 0: await reading(server) };
  for (let step = 1; step <= STEPS; step++) {
    await inParallel(CONNECTIONS / STEPS, 150, (index) => visit(server.addresses, index));
    // The daemon may still have thousands of dead connections to accept.
    for (let waited = 0; waited < 3 || (waited < 15 && (await server.measure()).sessions > 0); waited++)
      await sleep(1000);
    table[(step * CONNECTIONS) / STEPS] = await reading(server);
  }
  console.log("After so many connections over raw TCP, telnet and WebSocket, with a grace time of 1 s");
  console.table(table);
  await server.stop();
}

await stall();
await churn();
