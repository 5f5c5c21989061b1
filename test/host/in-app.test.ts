import { createHash, randomBytes } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { A_BOLD, KEY_RESIZE, ProgramError, program, runProgram, SessionEnded } from "cursesd";
import { expect, test } from "vitest";
import { codeBlocks } from "../support/docs.js";
import { scratchFolder } from "../support/scratch.js";
import { call, callHosted, gate, host } from "./calling.js";
import { children } from "./processes.js";

const shell = (script, options = {}) => ({ command: ["sh", "-c", script], ...options });

test("after a full-screen program the app has its picture, cursor and modes back", async () => {
  const seen = {};
  const caller = await callHosted(async (session) => {
    const { screen, stdscr } = session;
    stdscr.addstr("the app");
    stdscr.refresh();
    const panel = screen.newwin(1, 20, 3, 5);
    panel.addstr("a 漢 window", A_BOLD);
    panel.refresh();
    screen.bracketedPaste(true);
    seen.code = await runProgram(session, shell(String.raw`printf '\033[?25l\033[?1003hinside'; read x; exit 4`));
    seen.modes = [screen.is_raw(), screen.is_cbreak(), screen.is_echo()];
    seen.key = await panel.getch();
  });
  await caller.waitFor(/^inside$/);
  expect(caller.terminal.modes).toMatchObject({ mouseTrackingMode: "any", bracketedPasteMode: false });
  caller.type("\r");
  await caller.waitFor(/^the app\n\n\n {5}a 漢 window$/);
  expect(caller.cursor()).toEqual([3, 16]);
  expect(caller.cell(3, 5).isBold()).toBeTruthy();
  expect(caller.terminal.modes).toMatchObject({ mouseTrackingMode: "none", bracketedPasteMode: true });
  expect(caller.terminal._core.coreService.isCursorHidden).toBe(false);
  caller.type("q");
  await caller.exited;
  expect(seen).toEqual({ code: 4, modes: [false, true, false], key: "q" });
});

test("a program in a window has its size and its mouse coordinates, and follows a new layout", async () => {
  const script = String.raw`printf '\033[?1000;1006h'; stty -icanon -echo size; head -c 18 | cat -v; read x; stty size`;
  const caller = await callHosted(async (session) => {
    const window = session.screen.newwin(5, 30, 2, 10);
    session.stdscr.addstr("outside");
    session.stdscr.refresh();
    const onResize = () => {
      session.stdscr.noutrefresh();
      window.resize(6, session.screen.COLS - 20);
    };
    await runProgram(session, shell(script, { window, onResize }));
    session.stdscr.mvaddstr(10, 0, `resized: ${(await window.getch()) === KEY_RESIZE}`);
    await session.stdscr.getch();
  });
  await caller.waitFor("outside\n\n          5 30");
  caller.type("\x1b[<0;1;1M\x1b[<0;1;1m\x1b[<0;12;4M\x1b[<0;1;1m");
  await caller.waitFor("^[[<0;2;2M^[[<0;1;1m");
  caller.resize(24, 70);
  caller.type("\r");
  await caller.waitFor(/^outside\n.*6 50\n+resized: true$/s);
});

test("a program's true colours all show, and the pairs of past frames are freed", async () => {
  const frame = String.raw`'BEGIN { printf "\033[H"; for (i = 0; i < 1900; i++) printf "\033[38;2;%d;%d;%dm#", n, i / 256, i % 256 }'`;
  const script = `stty -echo; for n in $(seq 8); do awk -v n=$n ${frame}; read x; done`;
  const app = async (session) => {
    session.screen.init_pair(1, 3, 4);
    await runProgram(session, shell(script));
    session.farewell(`${session.screen.pair_content(1)} ${session.screen.alloc_pair(5, 6) < 10_000}`);
  };
  const caller = await callHosted(app, { features: { trueColor: true } });
  for (let n = 1; n <= 8; n++) {
    const colours = () => [caller.cell(0, 0).getFgColor(), caller.cell(23, 59).getFgColor()];
    await expect.poll(colours).toEqual([n << 16, (n << 16) + 1899]);
    caller.type("\r");
  }
  await caller.waitFor("3,4 true");
});

test("Ctrl-C goes to the program, also after endwin", async () => {
  const caller = await callHosted(async (session) => {
    session.screen.endwin();
    const code = await runProgram(session, shell("echo ready; exec sleep 60"));
    session.farewell(`status ${code}, ended ${session.screen.isendwin()}`);
  });
  await caller.waitFor("ready");
  caller.type("\x03");
  await caller.waitFor("status 130, ended true");
});

test("an abort hangs up on the program, a refusal can be caught, and the session's end rejects", async () => {
  const outcomes = [];
  const daemon = await host(async (session) => {
    const attempt = (options) => runProgram(session, options).catch((error) => error);
    outcomes.push(await attempt({ command: ["sleep", "60"], signal: AbortSignal.timeout(50) }));
    outcomes.push(await attempt({ command: ["no-such-program"] }));
    outcomes.push(await attempt(shell("echo ready; exec sleep 60")));
  });
  await (await call(daemon)).waitFor("ready");
  await daemon.admin.kick(daemon.sessions[0].id);
  await expect.poll(() => outcomes).toEqual([129, expect.any(ProgramError), expect.any(SessionEnded)]);
});

test("a raw program has every byte both ways, and the app is repainted after it", async () => {
  const folder = scratchFolder();
  const [download, upload] = [randomBytes(300_000), randomBytes(300_000)];
  writeFileSync(join(folder, "download"), download);
  const script = "stty raw -echo; printf ready; head -c 300000 > upload; cat download; head -c 1 > /dev/null";
  const daemon = await host(async (session) => {
    session.stdscr.addstr("the app");
    await session.stdscr.getch();
    await runProgram(session, shell(script, { raw: true, cwd: folder }));
    await session.stdscr.getch();
  });
  const caller = await call(daemon);
  await caller.waitFor("the app");
  caller.type("x");
  await caller.waitFor("ready");
  // A file transfer never reaches the emulator.
  const { write } = caller;
  caller.write = () => {};
  caller.type(upload);
  await expect.poll(() => Buffer.concat(caller.received).includes(download)).toBe(true);
  expect(readFileSync(join(folder, "upload")).equals(upload)).toBe(true);
  caller.write = write;
  caller.write("\x1bcleft by the door");
  caller.type("x");
  await caller.waitFor(/^the app$/);
});

test("a raw program waits for a caller who is not reading", async () => {
  const done = join(scratchFolder(), "done");
  const caller = await callHosted(program(shell(`read x; head -c 30000000 /dev/zero; : > ${done}`, { raw: true })));
  await expect.poll(children).toHaveLength(1);
  caller.write = () => {};
  caller.socket.pause();
  caller.type("\r");
  await new Promise((resolve) => setTimeout(resolve, 700));
  expect(existsSync(done)).toBe(false);
  caller.socket.resume();
  expect(await caller.exited).toBe(0);
  expect(Buffer.concat(caller.received).includes(Buffer.alloc(30_000_000))).toBe(true);
});

test("a caller waits for a raw program that is not reading, and loses nothing", async () => {
  const { wait, open } = gate();
  const script = `stty raw -echo; echo ready; ${wait}; head -c ${24 << 20} | sha1sum`;
  const daemon = await host(program(shell(script, { raw: true })));
  const caller = await call(daemon);
  await caller.waitFor("ready");
  const bytes = randomBytes(24 << 20);
  for (let start = 0; start < bytes.length; start += 65_536) caller.type(bytes.subarray(start, start + 65_536));
  const taken = async () => (await daemon.admin.sessions())[0].bytesIn;
  await expect.poll(taken).toBeGreaterThan(8 << 20);
  await new Promise((resolve) => setTimeout(resolve, 200));
  expect(await taken()).toBeLessThan(12 << 20);
  open();
  await caller.waitFor(createHash("sha1").update(bytes).digest("hex"));
});

test("a raw program follows the size, and is hung up on when the line drops", async () => {
  const script = "trap 'stty size' WINCH; echo ready; while :; do sleep 0.05; done";
  const caller = await callHosted(program(shell(script, { raw: true })));
  await caller.waitFor("ready");
  caller.resize(30, 100);
  await caller.waitFor("30 100");
  caller.socket.terminate();
  await expect.poll(children).toEqual([]);
});

test("the manual's example runs", async () => {
  const file = join(scratchFolder(), "example.mjs");
  const source = new URL("../../server/index.ts", import.meta.url).pathname;
  writeFileSync(file, codeBlocks("docs/hosting.md", "js")[0].replace('"cursesd"', JSON.stringify(source)));
  const caller = await callHosted((await import(file)).default);
  await caller.waitFor(/│[$#]/);
  caller.type("stty size; exit 5\r");
  await caller.waitFor(/22 78.*exited with 5/s);
});
