import type { InputEvent } from "../../../protocol/events.js";
import { ERR, OK } from "../constants.js";
import {
  deleteWindow,
  deriveWindow,
  duplicate,
  moveWindow,
  moveWithinParent,
  resizeWindow,
} from "../drawing/geometry.js";
import { withFile, writeDump } from "../dump.js";
import { type Scanned, scanf } from "../format/scanf.js";
import { readKey, readLine } from "../input/discipline.js";
import { keyname } from "../input/keys.js";
import { readEvent } from "../input/reads.js";
import { WindowRefreshing } from "./refreshing.js";

/**
 * A window or a pad: a rectangle of cells with a cursor. Get one from a `Screen`.
 * Routines give `OK` or `ERR`, and never throw for a place outside the window. Those that make a window do throw.
 */
export class Window extends WindowRefreshing {
  private parent: Window | undefined = undefined;

  /** The window's rows and columns. */
  getmaxyx(): [rows: number, cols: number] {
    return [this.canvas.rows, this.canvas.cols];
  }

  /** Where the window's top left is on the screen. */
  getbegyx(): [y: number, x: number] {
    return [this.canvas.top, this.canvas.left];
  }

  /** Where a subwindow's top left is in its parent; -1, -1 for any other window. */
  getparyx(): [y: number, x: number] {
    return [this.canvas.parentY, this.canvas.parentX];
  }

  /** The window that this one is a subwindow of. */
  getparent(): Window | undefined {
    return this.parent;
  }

  /** Whether this is a pad. */
  is_pad(): boolean {
    return this.canvas.role === "pad";
  }

  /** Whether this window shares its parent's cells. */
  is_subwin(): boolean {
    return this.parent !== undefined;
  }

  /** Whether the window covers a place on the screen, as a mouse event gives it. */
  enclose(y: number, x: number): boolean {
    const { screenTop, left, rows, cols, view } = this.canvas;
    const [height, width] = view ? [view[4] - view[2] + 1, view[5] - view[3] + 1] : [rows, cols];
    return y >= screenTop && y < screenTop + height && x >= left && x < left + width;
  }

  /** Turns a place on the screen into one in the window, or the reverse. Undefined if it is outside the window. */
  mouse_trafo(y: number, x: number, toScreen = false): [y: number, x: number] | undefined {
    const { screenTop, left } = this.canvas;
    if (!toScreen) return this.enclose(y, x) ? [y - screenTop, x - left] : undefined;
    return this.enclose(y + screenTop, x + left) ? [y + screenTop, x + left] : undefined;
  }

  /** A window that shares this one's cells, at `y`, `x` on the screen. A size of 0 reaches to the edge. */
  subwin(rows: number, cols: number, y: number, x: number): Window {
    return this.derive("subwin", rows, cols, y - this.canvas.top, x - this.canvas.left);
  }

  /** `subwin`, with `y` and `x` counted from this window's top left. */
  derwin(rows: number, cols: number, y: number, x: number): Window {
    return this.derive("derwin", rows, cols, y, x);
  }

  /** A pad that shares this pad's cells, at `y`, `x` within it. */
  subpad(rows: number, cols: number, y: number, x: number): Window {
    if (!this.is_pad()) throw new TypeError("subpad: the parent is a window, not a pad");
    return this.derive("subpad", rows, cols, y, x);
  }

  /** A copy of the window with cells of its own. */
  dupwin(): Window {
    return new Window(duplicate(this.canvas));
  }

  /** Saves the window in a file, for `getwin`. On `ERR`, the screen's `fileError` says why. */
  putwin(path: string): number {
    return withFile(this.canvas.screen, () => writeDump(this.canvas, path));
  }

  /** Ends the window's life. `ERR` while it has subwindows. A window that is merely dropped is freed too. */
  delwin(): number {
    return deleteWindow(this.canvas);
  }

  /** Moves the window on the screen. `ERR`, and no change, if any of it would be off the screen. */
  mvwin(y: number, x: number): number {
    if (this.canvas.parent) this.canvas.intended = undefined;
    return moveWindow(this.canvas, y, x);
  }

  /** Has a subwindow show another part of its parent, at the same place on the screen. */
  mvderwin(y: number, x: number): number {
    this.canvas.intended = undefined;
    return moveWithinParent(this.canvas, y, x);
  }

  /** Changes the window's size, and keeps the cells that still fit. */
  resize(rows: number, cols: number): number {
    if (resizeWindow(this.canvas, rows, cols) === ERR) return ERR;
    this.canvas.intended = undefined;
    return OK;
  }

  /**
   * Refreshes the window if it has changed, and waits for a key. Gives a character as a string, a special key as
   * its `KEY_*` code, or `ERR` on a timeout. Rejects once the session has ended.
   */
  getch(): Promise<string | number>;
  /** Python's form of `mvgetch`. */
  getch(y: number, x: number): Promise<string | number>;
  getch(y?: number, x?: number): Promise<string | number> {
    return x === undefined ? readKey(this.canvas) : this.mvgetch(y as number, x);
  }

  /** `move`, then `getch`. */
  async mvgetch(y: number, x: number): Promise<string | number> {
    return this.move(y, x) === ERR ? ERR : this.getch();
  }

  /** The same as `getch`. */
  get_wch(): Promise<string | number> {
    return this.getch();
  }

  /** `getch`, with a special key given by its `keyname`. Undefined on a timeout. */
  async getkey(): Promise<string | undefined> {
    const key = await this.getch();
    return typeof key === "string" ? key : key === ERR ? undefined : keyname(key);
  }

  /**
   * Reads the same queue as `getch`, as events, with no echo and no line editing. Gives undefined, having taken
   * nothing, after `timeout` milliseconds (by default the window's own) or when `signal` aborts.
   */
  getevent(options?: { timeout?: number; signal?: AbortSignal }): Promise<InputEvent | undefined> {
    return readEvent(this.canvas, options?.timeout, options?.signal);
  }

  /** Reads a line of at most `limit` characters, which the erase and kill keys edit. `ERR` on a timeout. */
  getstr(limit?: number): Promise<string | typeof ERR>;
  /** Python's form of `mvgetstr`. */
  getstr(y: number, x: number, limit?: number): Promise<string | typeof ERR>;
  getstr(first = -1, x?: number, limit?: number): Promise<string | typeof ERR> {
    return x === undefined ? readLine(this.canvas, first) : this.mvgetstr(first, x, limit);
  }

  /** The same as `getstr`. */
  getnstr(limit: number): Promise<string | typeof ERR> {
    return this.getstr(limit);
  }

  /** `move`, then `getstr`. */
  async mvgetstr(y: number, x: number, limit = -1): Promise<string | typeof ERR> {
    return this.move(y, x) === ERR ? ERR : this.getstr(limit);
  }

  /** The same as `mvgetstr`. */
  mvgetnstr(y: number, x: number, limit: number): Promise<string | typeof ERR> {
    return this.mvgetstr(y, x, limit);
  }

  /** Reads a line and parses it as C's `scanf` would. Gives the values converted: none on a timeout. */
  async scanw(format: string): Promise<Scanned[]> {
    const line = await this.getstr();
    return line === ERR ? [] : scanf(line, format);
  }

  /** `move`, then `scanw`. */
  async mvscanw(y: number, x: number, format: string): Promise<Scanned[]> {
    return this.move(y, x) === ERR ? [] : this.scanw(format);
  }

  private derive(routine: string, rows: number, cols: number, y: number, x: number): Window {
    const child = new Window(deriveWindow(routine, this.canvas, rows, cols, y, x));
    child.parent = this;
    return child;
  }
}
