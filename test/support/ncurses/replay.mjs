// Runs a list of calls on the system's ncurses or on cursesd. Needs `cc` and libncurses-dev.
// A call is `[name, window, ...numbers, text?]`, and window 0 is stdscr; replay.c lists the names.
// Both runners return `{ ms, bytes, calls: [[result, y, x, bytesSentSoFar], ...] }`, where `ms` is the fastest of `runs`.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

let scratch;

function replayer() {
  if (!scratch) {
    scratch = mkdtempSync(join(tmpdir(), "cursesd-ncurses-"));
    process.on("exit", removeReplayer);
    const source = fileURLToPath(new URL("replay.c", import.meta.url));
    execFileSync("cc", ["-O2", "-o", join(scratch, "replay"), source, "-lpanelw", "-lncursesw", "-ltinfo"]);
  }
  return join(scratch, "replay");
}

/** For a test worker, which may be stopped without an `exit` event. */
export function removeReplayer() {
  if (scratch) rmSync(scratch, { recursive: true, force: true });
  scratch = undefined;
}

export function runNcurses(calls, { term, rows, cols, runs = 0 }) {
  const lines = calls.map(([name, ...values]) => {
    const text = typeof values.at(-1) === "string" ? Buffer.from(values.pop()).toString("hex") : "";
    return `${name} ${Array.from({ length: 10 }, (_, i) => values[i] ?? 0).join(" ")} ${text || "-"}\n`;
  });
  const program = replayer();
  const file = join(scratch, "bytes");
  const report = execFileSync(program, [term, rows, cols, runs, file], { input: lines.join(""), maxBuffer: 2 ** 30 });
  return { ...JSON.parse(report), bytes: readFileSync(file) };
}

/** `curses` is the package's main module. Other options, such as `features`, go to `newterm`. */
export function runProject(curses, calls, { runs = 0, ...setup }) {
  const report = { ms: Number.POSITIVE_INFINITY, calls: [] };
  let output = Buffer.alloc(1 << 16);
  for (let run = runs; run >= 0; run--) {
    let sent = 0;
    const write = (bytes) => {
      if (sent + bytes.length > output.length) output = Buffer.concat([output], 2 * (sent + bytes.length));
      output.set(bytes, sent);
      sent += bytes.length;
      return true;
    };
    const screen = curses.newterm({ ...setup, output: { write } });
    const world = { curses, screen, windows: [screen.stdscr], panels: [] };
    screen.nonl();
    screen.start_color();
    screen.use_default_colors();
    const start = performance.now();
    for (const call of calls) {
      const result = perform(world, call);
      if (run === 0) report.calls.push([result, ...(world.windows[call[1]]?.getyx() ?? [-1, -1]), sent]);
    }
    if (run > 0) report.ms = Math.min(report.ms, performance.now() - start);
    report.bytes = output.subarray(0, sent);
  }
  return report;
}

/** The calls that benchmarks make most, with no look-up by name. */
function perform(world, c) {
  const { curses, screen, windows } = world;
  const win = windows[c[1]];
  switch (c[0]) {
    case "attr_set": {
      const attrs = (c[2] & 1 && curses.A_BOLD) | (c[2] & 2 && curses.A_UNDERLINE) | (c[2] & 4 && curses.A_REVERSE);
      return win.attr_set(attrs, c[3]);
    }
    case "mvaddstr":
      return win.mvaddstr(c[2], c[3], c[4]);
    case "mvaddch":
      return win.mvaddch(c[2], c[3], c[4]);
    case "refresh":
      return win.refresh();
    case "doupdate":
      return screen.doupdate();
    default:
      return (ADAPTERS[c[0]] ?? onWindow)(world, ...c);
  }
}

const onWindow = ({ windows }, name, id, ...values) => windows[id][name](...values);
const onScreen = ({ screen }, name, _id, ...values) => screen[name](...values);
const withTarget = ({ windows }, name, id, target, ...values) => windows[id][name](windows[target], ...values);
const textFirst = ({ windows }, name, id, ...values) => windows[id][name](values.pop(), ...values);
const onPanel = ({ panels }, name, id, ...values) => panels[id][name.replace("_panel", "")](...values);

function withBackground({ curses, windows }, name, id, pair, attrs = 0, text = " ") {
  return windows[id][name](text, curses.COLOR_PAIR(pair) | attrs);
}

function make({ screen, windows }, name, id, ...values) {
  const maker = name.startsWith("new") ? screen : windows[values.shift()];
  try {
    windows[id] = maker[name](...values);
  } catch (error) {
    if (!error.message.startsWith(`${name}: `)) throw error;
    windows[id] = undefined;
  }
  return windows[id] ? 0 : -1;
}

function inspect({ curses, windows }, _name, id) {
  const win = windows[id];
  if (!win) return -1;
  const copy = win.dupwin();
  const [rows, cols] = win.getmaxyx();
  let text = `${rows}x${cols} at ${win.getbegyx()}`;
  for (let y = 0; y < rows; y++) {
    text += win.is_linetouched(y) ? "\n*" : "\n-";
    for (let x = 0; x < cols; x++) {
      const cell = copy.mvin_wch(y, x);
      const attrs = (cell.attrs & ~curses.A_ALTCHARSET) >>> 16;
      text += cell.attrs & curses.A_ALTCHARSET ? "~" : cell.text;
      if (attrs || cell.pair) text += `(${attrs.toString(16)},${cell.pair})`;
    }
  }
  copy.delwin();
  return text;
}

const each = (names, adapter) => Object.fromEntries(names.split(" ").map((name) => [name, adapter]));

const ADAPTERS = {
  ...each("init_pair set_tabsize curs_set update_panels", onScreen),
  ...each("overlay overwrite copywin", withTarget),
  ...each("addch insch addnstr insnstr", textFirst),
  ...each("bkgd bkgdset", withBackground),
  ...each("newwin newpad subwin derwin subpad dupwin", make),
  ...each("top_panel bottom_panel show_panel hide_panel move_panel", onPanel),
  inspect,
  inch: ({ curses, windows }, _name, id) => windows[id].inch() & ~curses.A_COLOR,
  addchstr({ windows }, _name, id, count, attrs, text) {
    const chtypes = [...text].map((character) => character.charCodeAt(0) | attrs);
    return windows[id].addchstr(chtypes, count);
  },
  delwin({ windows }, _name, id) {
    const result = windows[id].delwin();
    if (result === 0) windows[id] = undefined;
    return result;
  },
  new_panel({ screen, windows, panels }, _name, id) {
    panels[id] = screen.new_panel(windows[id]);
    return 0;
  },
};
