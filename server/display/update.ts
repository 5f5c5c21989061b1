// One update, from the rows that may have changed to the bytes that change them.
import { BLANK } from "../cells/cell.js";
import type { Damage } from "../cells/damage.js";
import type { Wishes } from "../cells/frame.js";
import { ANY_INK, ERASED_STYLE, paperOf, STALE_STYLE } from "./look.js";
import { sendStrokes } from "./paint.js";
import { listRow } from "./row.js";
import { strokes } from "./strokes.js";
import type { Terminal } from "./terminal.js";

/** Narrows each row's damage to its first and last cell that really differ. Returns how many rows do. */
function narrowDamage(terminal: Terminal, damage: Damage): number {
  const wanted = terminal.wanted.cells;
  const shown = terminal.shown.cells;
  let changed = 0;
  for (let y = damage.top; y <= damage.bottom; y++) {
    const base = y * terminal.cols;
    let last = base + damage.last(y);
    if (last < base) continue;
    let first = base + damage.first(y);
    while (first <= last && wanted[first] === shown[first]) first++;
    damage.clearRow(y);
    if (first > last) continue;
    while (wanted[last] === shown[last]) last--;
    damage.mark(y, first - base, last - base);
    changed++;
  }
  return changed;
}

/** The style of most of the wanted blanks, found by a running vote. */
function backdropStyle(terminal: Terminal): number {
  const { words } = terminal.wanted;
  let leader = 0;
  let lead = 0;
  for (let i = 0; i < words.length; i += 2) {
    if (words[i + 1] !== BLANK) continue;
    if (lead === 0) leader = i;
    lead += words[i] === words[leader] ? 1 : -1;
  }
  return terminal.fillStyleAt(leader / 2);
}

/** Clears the screen in the best way that the terminal has. With none, every cell is left to be painted. */
export function clearScreen(terminal: Terminal): void {
  const { clearScreen, eraseBelow, erasesInColor } = terminal.profile;
  let style = erasesInColor ? backdropStyle(terminal) : ERASED_STYLE;
  if (!erasesInColor && paperOf(0) === 0) style = 0;
  terminal.setPen(ANY_INK, paperOf(style));
  if (clearScreen.exists) {
    clearScreen.send();
    terminal.y = terminal.x = 0;
  } else if (eraseBelow.exists) {
    terminal.moveTo(0, 0, false);
    eraseBelow.send();
  } else style = STALE_STYLE;
  terminal.shown.fill(0, terminal.rows * terminal.cols, BLANK, style);
}

/** Makes the terminal show the wanted cells, given that it does so outside `damage`, which is then cleared. */
export function updateCells(terminal: Terminal, damage: Damage, wishes: Wishes): void {
  if (narrowDamage(terminal, damage) > 0) {
    strokes.clear();
    for (let y = damage.top; y <= damage.bottom; y++) {
      if (damage.last(y) >= 0) listRow(terminal, y, damage.first(y), damage.last(y));
    }
    sendStrokes(terminal, wishes.moveCharacters);
  }
  damage.clear();
}
