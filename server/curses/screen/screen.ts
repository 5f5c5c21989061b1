import { ERR, OK } from "../constants.js";
import { makeCanvas, newPad, newWindow } from "../drawing/geometry.js";
import { isBelow, MAX_SIDE, sizeFault } from "../limits.js";
import { Deck, Panel } from "../panel.js";
import { Window } from "../window/window.js";
import { ScreenExtras } from "./extras.js";
import { resizeScreen } from "./layout.js";
import type { ScreenState } from "./state.js";

/** One terminal's curses: its windows, modes, colours and input. Screens share nothing. */
export class Screen extends ScreenExtras {
  /** The window that covers the screen, less any ripped-off lines. */
  readonly stdscr: Window;
  private deck: Deck | undefined = undefined;
  private mirrors: Partial<Record<"curscr" | "newscr", Window>> | undefined = undefined;

  /** @internal */
  constructor(state: ScreenState) {
    super(state);
    this.stdscr = this.ownWindow("window", state.lines);
  }

  /** What the terminal shows: to read, to `clearok`, or to `refresh` for a repaint. */
  get curscr(): Window {
    return this.mirror("curscr");
  }

  /** What the next `doupdate` will show, to read. */
  get newscr(): Window {
    return this.mirror("newscr");
  }

  /** The rows of `stdscr`. */
  get LINES(): number {
    return this.state.lines;
  }

  /** The columns of the screen. */
  get COLS(): number {
    return this.state.frame.grid.cols;
  }

  /** The columns between tab stops. */
  get TABSIZE(): number {
    return this.state.tabSize;
  }

  /** Sets the columns between tab stops. */
  set_tabsize(columns: number): number {
    if (!isBelow(columns - 1, MAX_SIDE)) return ERR;
    this.state.tabSize = columns;
    return OK;
  }

  /** A window at `y`, `x` on the screen. A size of 0 reaches to the edge. Throws if no window can be like that. */
  newwin(rows: number, cols: number, y = 0, x = 0): Window {
    return new Window(newWindow(this.state, rows, cols, y, x));
  }

  /** A window that has no place on the screen, and may be far larger. `prefresh` shows a part of it. */
  newpad(rows: number, cols: number): Window {
    return new Window(newPad(this.state, rows, cols));
  }

  /** Puts a window on top of the screen's stack of panels. `stdscr` lies under them all. */
  new_panel(window: Window): Panel {
    if (window.canvas.screen !== this.state) throw new TypeError("new_panel: the window belongs to another screen");
    this.deck ??= new Deck(this.stdscr);
    return new Panel(this.deck, window);
  }

  /** The visible panels, the lowest first. */
  panels(): Panel[] {
    return [...(this.deck?.panels ?? [])];
  }

  /** Readies `stdscr` and every visible panel for the next `doupdate`, each covering those below it. */
  update_panels(): number {
    return this.deck ? this.deck.stage() : this.stdscr.noutrefresh();
  }

  /** Sends the terminal what `noutrefresh` has readied. */
  doupdate(): number {
    this.state.update();
    return OK;
  }

  /** Where the next update will leave the cursor, ripped-off lines included; -1, -1 under `leaveok`. */
  getsyx(): [y: number, x: number] {
    const { leavesCursor, cursorY, cursorX } = this.state;
    return leavesCursor ? [-1, -1] : [cursorY, cursorX];
  }

  /** Sets what `getsyx` gives. */
  setsyx(y: number, x: number): number {
    const { state } = this;
    state.leavesCursor = y === -1 && x === -1;
    if (isBelow(y, state.frame.grid.rows) && isBelow(x, this.COLS)) state.placeCursor(y, x);
    return OK;
  }

  /** Moves the terminal's cursor at once. The old place is ignored: each terminal's real one is known. */
  mvcur(_oldY: number, _oldX: number, y: number, x: number): number {
    const { state } = this;
    if (!isBelow(y, state.frame.grid.rows) || !isBelow(x, this.COLS)) return ERR;
    Object.assign(state.frame.wishes, { cursorY: y, cursorX: x, leaveCursor: false });
    state.showEffect();
    return OK;
  }

  /** Gives the terminal back in the shell's modes. The next refresh resumes. */
  endwin(): number {
    this.state.end();
    return OK;
  }

  /** Whether `endwin` has been called, and no refresh since. */
  isendwin(): boolean {
    return this.state.ended;
  }

  /** Under `initscr`, stops the process as Ctrl-Z does, and repaints when it is continued. Anywhere else, only repaints. */
  tstp(): number {
    const { carrier } = this.state;
    if (!carrier.suspend) return this.curscr.refresh();
    carrier.suspend();
    return OK;
  }

  /** Gives the screen a new size, and queues `KEY_RESIZE`. Sessions and `initscr` do this themselves. */
  resizeterm(rows: number, cols: number): number {
    const resized = this.is_term_resized(rows, cols);
    if (this.resize_term(rows, cols) === ERR) return ERR;
    if (resized) this.state.input.push({ type: "resize", rows, cols });
    return OK;
  }

  /** `resizeterm` without the `KEY_RESIZE`. */
  resize_term(rows: number, cols: number): number {
    if (sizeFault(rows, cols)) return ERR;
    if (this.is_term_resized(rows, cols)) resizeScreen(this.state, rows, cols);
    return OK;
  }

  /** Whether `resizeterm` with this size would change anything. */
  is_term_resized(rows: number, cols: number): boolean {
    return rows > 0 && cols > 0 && (rows !== this.state.frame.grid.rows || cols !== this.COLS);
  }

  /** Ends the screen for good: reads reject, and its streams are let go. Call `endwin` first. */
  delscreen(): number {
    this.state.input.close(new Error("the screen has been deleted"));
    this.state.carrier.release?.();
    return OK;
  }

  private mirror(role: "curscr" | "newscr"): Window {
    this.mirrors ??= {};
    this.mirrors[role] ??= this.ownWindow(role, this.state.frame.grid.rows);
    return this.mirrors[role];
  }

  private ownWindow(role: "window" | "curscr" | "newscr", rows: number): Window {
    const canvas = makeCanvas(this.state, role, rows, this.COLS);
    this.state.own.push(canvas);
    return new Window(canvas);
  }
}
