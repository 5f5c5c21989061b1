// Compares two runs of the same calls: results, cursors, and what an emulator shows for each side's bytes.
import xterm from "@xterm/headless";

const UPDATES = new Set(["refresh", "prefresh", "doupdate"]);

export const countFrames = (calls) => calls.filter(([name]) => UPDATES.has(name)).length;

/** What the eye sees in a cell: a plain blank shows only its background. */
function look(cell) {
  const text = cell.getChars() || " ";
  const marks = (cell.isInverse() ? " reverse" : "") + (cell.isUnderline() ? " underline" : "");
  if (text === " " && !marks) return `blank on ${cell.getBgColor()}`;
  return `"${text}" ${cell.getFgColor()} on ${cell.getBgColor()}${cell.isBold() ? " bold" : ""}${marks}`;
}

function emulator(bytes, { rows, cols }) {
  const terminal = new xterm.Terminal({ rows, cols, scrollback: 0, allowProposedApi: true, logLevel: "off" });
  const cell = terminal.buffer.active.getNullCell();
  let played = 0;
  return {
    playTo(end) {
      terminal._core.writeSync(bytes.subarray(played, end)); // the public write() waits for a timer
      played = end;
    },
    cursor: () => `${terminal.buffer.active.cursorY},${Math.min(terminal.buffer.active.cursorX, cols - 1)}`,
    row(y) {
      const line = terminal.buffer.active.getLine(y);
      return Array.from({ length: cols }, (_, x) => look(line.getCell(x, cell)));
    },
  };
}

/** Describes the first call after which the two runs differ, or returns undefined. */
export function firstDifference(calls, expected, actual, size) {
  const [want, got] = [emulator(expected.bytes, size), emulator(actual.bytes, size)];
  let cursorIsFree = false;
  for (const [i, call] of calls.entries()) {
    const differs = (what, a, b) => `call ${i} ${JSON.stringify(call)}: ${what} is ${b}, ncurses has ${a}`;
    const [a, b] = [expected.calls[i], actual.calls[i]];
    if (call[0] === "init_pair") continue; // cursesd accepts colours on any terminal
    if (call[0] === "leaveok") cursorIsFree = true;
    if (a[0] !== b[0]) return differs("the result", a[0], b[0]);
    if (a[1] !== b[1] || a[2] !== b[2]) return differs("the window's cursor", a.slice(1, 3), b.slice(1, 3));
    const sent = [expected, actual].some((run) => run.calls[i][3] > (run.calls[i - 1]?.[3] ?? 0));
    if (!sent) continue;
    want.playTo(a[3]);
    got.playTo(b[3]);
    for (let y = 0; y < size.rows; y++) {
      const [wantRow, gotRow] = [want.row(y), got.row(y)];
      const x = wantRow.findIndex((cell, column) => cell !== gotRow[column]);
      if (x >= 0) return differs(`cell ${y},${x}`, wantRow[x], gotRow[x]);
    }
    if (!cursorIsFree && want.cursor() !== got.cursor()) return differs("the cursor", want.cursor(), got.cursor());
  }
  return undefined;
}
