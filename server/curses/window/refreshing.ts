import { ERR, OK } from "../constants.js";
import type { Character } from "../drawing/characters.js";
import { syncDown, syncUp, touchOverlap } from "../drawing/copying.js";
import { finishRefresh, refresh, stagePad, stageWindow } from "../drawing/refreshing.js";
import { areIntegers, isBelow } from "../limits.js";
import { WindowEditing } from "./editing.js";

/** The part of a `Window` that gets it onto the terminal. */
export class WindowRefreshing extends WindowEditing {
  /** `noutrefresh`, then `doupdate`. On `curscr`, clears the terminal and repaints it. */
  refresh(): number {
    return refresh(this.canvas);
  }

  /** Readies what has changed in the window for the next `doupdate`. */
  noutrefresh(): number {
    return stageWindow(this.canvas);
  }

  /** `pnoutrefresh`, then `doupdate`. */
  prefresh(padY: number, padX: number, top: number, left: number, bottom: number, right: number): number {
    return finishRefresh(this.canvas, stagePad(this.canvas, padY, padX, top, left, bottom, right));
  }

  /**
   * Readies a pad, from its cell at `padY`, `padX` on, for a rectangle of the screen. Negative starts count as 0.
   * `ERR` if this is no pad, or the rectangle is empty or leaves the screen.
   */
  pnoutrefresh(padY: number, padX: number, top: number, left: number, bottom: number, right: number): number {
    return stagePad(this.canvas, padY, padX, top, left, bottom, right);
  }

  /** `addch`, then `refresh`. A pad is shown where it last was. */
  echochar(character: Character, attrs?: number): number {
    const { canvas } = this;
    const result = this.addch(character, attrs);
    if (canvas.role !== "pad") return result === ERR ? ERR : this.refresh();
    if (canvas.view) this.prefresh(...canvas.view);
    return OK;
  }

  /** The same as `echochar`. */
  pechochar(character: Character): number {
    return this.echochar(character);
  }

  /** The same as `echochar`. */
  pechowchar(character: Character): number {
    return this.echochar(character);
  }

  /** Has the next refresh copy the whole window, as is needed once another has covered it. */
  touchwin(): number {
    return this.touchln(0, this.canvas.rows, true);
  }

  /** Has the next refresh copy nothing. */
  untouchwin(): number {
    return this.touchln(0, this.canvas.rows, false);
  }

  /** Touches `count` rows from `start`. In the BSD dialect the arguments are a row and its first and last column. */
  touchline(start: number, count: number, lastColumn?: number | boolean): number {
    const { canvas } = this;
    if (!canvas.screen.dialect.touchesColumns)
      return this.touchln(start, count, lastColumn === undefined || !!lastColumn);
    const last = typeof lastColumn === "number" ? lastColumn : Number.NaN;
    if (!isBelow(start, canvas.rows) || !areIntegers(count, last)) return ERR;
    const span = [Math.max(0, count), Math.min(last, canvas.cols - 1)];
    if (span[0] <= span[1]) canvas.touched.mark(start, span[0], span[1]);
    return OK;
  }

  /** Marks `count` rows from `start` as changed, or as unchanged. */
  touchln(start: number, count: number, changed: boolean): number {
    const { touched, rows } = this.canvas;
    if (!isBelow(start, rows) || !Number.isInteger(count) || count < 0) return ERR;
    const end = Math.min(rows, start + count);
    if (changed) touched.markRows(start, end - 1);
    else for (let y = start; y < end; y++) touched.clearRow(y);
    return OK;
  }

  /** Touches the part of `target` that this window covers. */
  touchoverlap(target: WindowRefreshing): number {
    return touchOverlap(this.canvas, target.canvas);
  }

  /** Whether the window has changed since its last refresh. */
  is_wintouched(): boolean {
    return this.canvas.isTouched();
  }

  /** Whether a row has changed since the last refresh. */
  is_linetouched(y: number): boolean {
    return isBelow(y, this.canvas.rows) && this.canvas.isRowTouched(y);
  }

  /** Says that the terminal's copy of some rows is spoilt. The next update repaints the terminal. */
  redrawln(start: number, count: number): number {
    if (this.touchln(Math.max(0, start), count, true) === ERR) return ERR;
    this.canvas.screen.repaintDue = true;
    return OK;
  }

  /** `redrawln` for the whole window. */
  redrawwin(): number {
    return this.redrawln(0, this.canvas.rows);
  }

  /** Touches in each ancestor what is touched in this window. */
  syncup(): number {
    syncUp(this.canvas);
    return OK;
  }

  /** Touches in this window what is touched in any ancestor. A refresh does so itself. */
  syncdown(): number {
    syncDown(this.canvas);
    return OK;
  }

  /** Moves each ancestor's cursor to this window's. */
  cursyncup(): number {
    for (let child = this.canvas; child.parent; child = child.parent) {
      child.parent.move(child.parentY + child.y, child.parentX + child.x);
    }
    return OK;
  }
}
