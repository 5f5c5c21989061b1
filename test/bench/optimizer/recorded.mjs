// Workloads recorded on the spot from real programs. Each frame is erased and drawn again, as a host would draw it.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import xterm from "@xterm/headless";
import pty from "node-pty";
import { BOLD, REVERSE, UNDERLINE } from "./script.mjs";

const TEXT = readFileSync(new URL("everyday.mjs", import.meta.url), "utf8").repeat(4);
const DOWN = "\x1bOB";
const times = (count, ...keys) => Array.from({ length: count }, () => keys).flat();
const menu = Array.from({ length: 60 }, (_, i) => [`${i}`, `Package number ${(i * 7919) % 1000} of the set`]).flat();

/** For each program: its command, the keys to press, and the milliseconds to wait after each. */
const SESSIONS = {
  vim: [
    ["vim", "-u", "DEFAULTS", "-i", "NONE", "-n", "+set number", "text.js"],
    [...times(30, "j"), ..."wwiconst more = 1; ", "\r", ..."next", "\x03", ...times(25, "\x05"), "\x04", "\x04"].concat(
      [..."ddjjxxxxxu", "\x06", "\x02", "\x17v", ...times(20, "\x05"), ...times(10, "\x19")],
    ),
  ],
  less: [
    ["less", "-S", "text.js"],
    [...times(50, "j"), " ", " ", ...times(20, "k"), "/call\r", ...times(20, "n"), "d", "u"],
  ],
  nano: [
    ["nano", "-I", "text.js"],
    [...times(70, DOWN), ..."  some words typed here", "\r", ...times(6, "\x0b")],
  ],
  htop: [["htop", "-d", "1"], [...times(20, DOWN), "t", ...times(10, DOWN), "t", ...times(20, "")], 100],
  top: [["top", "-d", "0.1"], times(40, ""), 100],
  dialog: [["dialog", "--menu", "Choose one", "20", "60", "13", ...menu], times(55, DOWN)],
};

/** The screen as stretches of one style: `[y, x, text, attributes, foreground, background]`. */
function capture(terminal) {
  const buffer = terminal.buffer.active;
  const stretches = [];
  for (let y = 0; y < terminal.rows; y++) {
    const line = buffer.getLine(buffer.baseY + y);
    let open;
    for (let x = 0; x < terminal.cols - (y === terminal.rows - 1 ? 1 : 0); x++) {
      const cell = line.getCell(x);
      const bits = (cell.isBold() && BOLD) | (cell.isUnderline() && UNDERLINE) | (cell.isInverse() && REVERSE);
      const style = [bits, cell.getFgColor(), cell.getBgColor()];
      if (open?.slice(3).join() !== style.join()) {
        open = [y, x, "", ...style];
        stretches.push(open);
      }
      if (cell.getWidth() > 0) open[2] += cell.getChars() || " ";
    }
    if (open.slice(3).join() === "0,-1,-1") open[2] = open[2].trimEnd();
  }
  const cursor = [buffer.cursorY, Math.min(buffer.cursorX, terminal.cols - 1)];
  return { stretches: stretches.filter((stretch) => stretch[2]), cursor };
}

export const PROGRAMS = Object.keys(SESSIONS);

/** The frames that a program draws, or undefined if it draws none. */
export async function record(name, rows, cols) {
  const [[program, ...words], keys, pause = 25] = SESSIONS[name];
  const cwd = mkdtempSync(join(tmpdir(), "cursesd-bench-"));
  writeFileSync(join(cwd, "text.js"), TEXT);
  const terminal = new xterm.Terminal({ rows, cols, allowProposedApi: true });
  const env = { PATH: process.env.PATH, HOME: cwd, LC_ALL: "C.UTF-8" };
  const child = pty.spawn(program, words, { name: "xterm-256color", rows, cols, cwd, env });
  const exited = new Promise((resolve) => child.onExit(resolve));
  child.onData((data) => terminal.write(data));
  const frames = [];
  await sleep(500);
  for (const key of keys) {
    frames.push(capture(terminal));
    if (key) child.write(key);
    await sleep(pause);
  }
  child.kill("SIGKILL");
  await exited;
  rmSync(cwd, { recursive: true });
  return frames.at(-1).stretches.length > 5 ? frames : undefined;
}

/** The workload that draws a recording's frames, four times over. */
export function replaying(frames) {
  return ({ call, put }) => {
    const pairs = new Map([["-1,-1", 0]]);
    call("idlok", 0, 1);
    for (const { stretches, cursor } of times(4, ...frames)) {
      call("erase", 0);
      for (const [y, x, text, bits, ...colors] of stretches) {
        if (!pairs.has(colors.join())) {
          pairs.set(colors.join(), 16 + pairs.size);
          call("init_pair", 0, pairs.get(colors.join()), ...colors);
        }
        put(0, y, x, text, bits, pairs.get(colors.join()));
      }
      call("move", 0, ...cursor);
      call("refresh", 0);
    }
  };
}
