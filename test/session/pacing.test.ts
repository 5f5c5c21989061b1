import { once } from "node:events";
import ssh2 from "ssh2";
import { expect, onTestFinished, test } from "vitest";
import { notepad, rawClient, startDaemon, webClient } from "../support/daemon.js";
import { Emulator } from "../support/emulator.js";
import { startLine } from "../support/proxy.js";

/** Changes every cell at each tick, shows the last key, and stops changing at `s`. */
function storm(progress = { frames: 0 }) {
  return async ({ screen, stdscr }) => {
    let [seed, last] = [1, "-"];
    const letter = () => {
      seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
      return String.fromCharCode(97 + ((seed >>> 16) % 26));
    };
    for (stdscr.timeout(5); ; progress.frames++) {
      for (let y = 1; y < screen.LINES; y++)
        stdscr.mvaddstr(y, 0, Array.from({ length: screen.COLS }, letter).join(""));
      stdscr.mvaddstr(0, 0, `KEY ${last}`);
      if (last === "s") stdscr.timeout(-1);
      const key = await stdscr.getch();
      if (typeof key === "string") last = key;
    }
  };
}

/** An SSH client whose terminal answers no query. */
async function muteSshClient({ host, port }) {
  const client = new ssh2.Client().on("error", () => {});
  onTestFinished(() => void client.destroy());
  await once(client.connect({ host, port, username: "caller" }), "ready");
  const shell = await new Promise((resolve) => client.shell({ term: "xterm" }, (_, channel) => resolve(channel)));
  const screen = new Emulator();
  shell.on("data", screen.write);
  return Object.assign(screen, { type: (text) => shell.write(text) });
}

test.for([
  ["tcp", rawClient],
  ["http", webClient],
  ["ssh", muteSshClient],
])("over %s, a slow line with a large buffer never holds more than a few frames", async ([listener, connect]) => {
  const progress = { frames: 0 };
  const daemon = await startDaemon(storm(progress), { [listener]: 0 });
  const line = await startLine(daemon.addresses[listener], { bytesPerSecond: 10_000 });
  const client = await connect(line);
  await client.waitFor("KEY -");
  await expect.poll(() => progress.frames).toBeGreaterThan(150);
  client.type("s");
  await client.waitFor("KEY s");
  expect(line.mostQueued).toBeLessThan(30_000);
  await expect.poll(line.queued).toBe(0);
  const { stdscr } = daemon.sessions[0];
  await expect.poll(() => client.lines()[22]).toBe(stdscr.mvinstr(22, 0));
});

test("a stalled viewer slows nobody, and catches up with the last frame", async () => {
  const daemon = await startDaemon(storm());
  const owner = await webClient(daemon.addresses.http);
  await owner.waitFor("KEY -");
  const line = await startLine(daemon.addresses.http);
  const viewer = await webClient(line, { share: daemon.sessions[0].share().code });
  await viewer.waitFor("KEY -");
  line.bytesPerSecond = 0;
  for (const key of "abcs") {
    owner.type(key);
    await owner.waitFor(`KEY ${key}`);
  }
  expect(viewer.text()).toContain("KEY -");
  line.bytesPerSecond = Number.POSITIVE_INFINITY;
  await expect.poll(() => viewer.text() === owner.text()).toBe(true);
});

test("a client that answers nothing gets no fences, and every frame that backpressure allows", async () => {
  const daemon = await startDaemon(storm());
  const client = await rawClient(daemon.addresses.tcp, { silent: true });
  await expect.poll(() => client.received().length).toBeGreaterThan(50_000);
  expect(client.received().split("\x1b[5n")).toHaveLength(2); // the probe's
});

test.for([
  ["stops answering after the probe", () => true],
  ["loses some answers", (count) => count > 2 && count < 300],
])("a terminal that %s is not stalled for good", async ([, loses]) => {
  const daemon = await startDaemon(storm());
  const client = await rawClient(daemon.addresses.tcp, { silent: true });
  let [answers, probed] = [0, false];
  client.terminal.onData((reply) => {
    if (reply.endsWith("c") && probed) answers = 300;
    if (!probed || reply !== "\x1b[0n" || !loses(++answers)) client.type(reply);
    probed ||= reply.endsWith("c");
  });
  await expect.poll(() => client.received().length).toBeGreaterThan(100_000);
});

test("updates beyond the frame rate are folded, and the last is delivered", async () => {
  const app = async ({ stdscr }) => {
    for (let count = 1; count <= 2000; count++) {
      stdscr.mvaddstr(0, 0, `${count}`);
      stdscr.refresh();
      await new Promise(setImmediate);
    }
    await stdscr.getch();
  };
  const client = await webClient((await startDaemon(app, { maxFps: 2 })).addresses.http);
  let frames = 0;
  client.socket.on("message", () => frames++);
  await client.waitFor("2000");
  expect(frames).toBeLessThan(50);
});

test("an echo never waits for the frame rate", async () => {
  const client = await webClient((await startDaemon(notepad, { maxFps: 1 })).addresses.http);
  // At one frame a second, these would outlast the test.
  for (let count = 1; count <= 70; count++) {
    client.type("x");
    await client.waitFor(`> ${"x".repeat(count)}`);
  }
});

test("a flood loses nothing, and others are served meanwhile", async () => {
  const size = 300_000;
  let count = 0;
  const daemon = await startDaemon(async (session) => {
    if (session.terminals[0].transport !== "tcp") return notepad(session);
    while ((await session.stdscr.getch()) === "abc"[count % 3]) count++;
  });
  const other = await webClient(daemon.addresses.http);
  const flood = await rawClient(daemon.addresses.tcp);
  let countAtEcho;
  await other.waitFor(">");
  other.socket.once("message", () => (countAtEcho = count));
  await expect.poll(() => daemon.sessions.length).toBe(2);
  flood.socket.write("abc".repeat(size / 3));
  other.type("!");
  await expect.poll(() => count).toBe(size);
  expect(countAtEcho).toBeLessThan(size / 10);
});

test("a paste arrives whole and in order while the app is slow to read", async () => {
  const text = Array.from({ length: 20_000 }, (_, index) => `é${index}`).join(" ");
  let received = "";
  const daemon = await startDaemon(async ({ screen, stdscr }) => {
    await screen.napms(100);
    for (let key = await stdscr.getch(); key !== "!"; key = await stdscr.getch()) received += key;
  });
  const client = await rawClient(daemon.addresses.tcp);
  client.type(`\x1b[200~${text}\x1b[201~${text}!`);
  await client.closed;
  expect(received === text + text).toBe(true);
});

test("a lone Escape comes after the delay, and a sequence split within it is one key", async () => {
  const keys = [];
  const app = async ({ stdscr }) => {
    for (;;) keys.push((await stdscr.getevent()).key);
  };
  const patient = await startDaemon(app, { escapeDelay: 10_000 });
  const first = await webClient(patient.addresses.http);
  first.type("a\x1b");
  await expect.poll(() => keys).toEqual(["a"]);
  first.type("[A");
  await expect.poll(() => keys).toEqual(["a", "Up"]);
  (await webClient((await startDaemon(app, { escapeDelay: 5 })).addresses.http)).type("\x1b");
  await expect.poll(() => keys).toEqual(["a", "Up", "Escape"]);
});

test.for([
  ["keys that came together", "abc", async () => {}],
  ["a key whose handling awaits between two refreshes", "a", () => Promise.resolve().then(() => {})],
])("%s get one frame", async ([, keys, between]) => {
  const app = async ({ stdscr }) => {
    for (stdscr.addstr("> "); ; stdscr.addstr(".")) {
      stdscr.addstr(await stdscr.getch());
      stdscr.refresh();
      await between();
    }
  };
  const client = await webClient((await startDaemon(app)).addresses.http);
  await client.waitFor(">");
  let frames = 0;
  client.socket.on("message", () => frames++);
  client.type(keys);
  await client.waitFor(`> ${[...keys].join(".")}.`);
  expect(frames).toBe(1);
});

test("an answer that the app finishes while it already reads again never waits for the frame rate", async () => {
  const app = async ({ stdscr }) => {
    const answer = async (count) => {
      for (const step of ["loading", "sorting", `done ${count}.`]) {
        stdscr.mvaddstr(0, 0, step.padEnd(10));
        stdscr.refresh();
        await Promise.resolve().then(() => {});
      }
    };
    for (let count = 0; ; await stdscr.getch()) answer(count++);
  };
  const client = await webClient((await startDaemon(app, { maxFps: 1 })).addresses.http);
  // At one frame a second, these would outlast the test.
  for (let count = 0; count <= 70; count++) {
    await client.waitFor(`done ${count}.`);
    client.type("x");
  }
});
