import type { Terminfo } from "../../../terminfo/index.js";
import type { MouseTracking } from "../../cells/frame.js";
import * as constants from "../constants.js";
import { ERR, OK } from "../constants.js";
import { lineSettings } from "../input/discipline.js";
import { capabilityOf, keyname, unctrl } from "../input/keys.js";
import { keepReport, type MouseReport, mouseOf } from "../input/mouse.js";
import { KEY_MOUSE } from "../key-codes.js";
import { isBelow, MAX_PUSHED_BACK } from "../limits.js";
import { ALL_MOUSE_EVENTS, REPORT_MOUSE_POSITION } from "../mouse-codes.js";
import type { ScreenState } from "./state.js";

const VISIBILITY_CAPABILITIES = ["civis", "cnorm", "cvvis"];
const ATTRIBUTE_CAPABILITIES = Object.entries({
  smso: constants.A_STANDOUT,
  smul: constants.A_UNDERLINE,
  rev: constants.A_REVERSE,
  blink: constants.A_BLINK,
  dim: constants.A_DIM,
  bold: constants.A_BOLD,
  smacs: constants.A_ALTCHARSET,
  invis: constants.A_INVIS,
  prot: constants.A_PROTECT,
  sitm: constants.A_ITALIC,
  smxx: constants.A_STRIKE,
  setaf: constants.A_COLOR,
});

/** The part of a `Screen` that asks things of its terminal, and about it. */
export class ScreenTerminal {
  /** @internal */
  readonly state: ScreenState;

  /** @internal */
  constructor(state: ScreenState) {
    this.state = state;
  }

  /** The description of the terminal. */
  get terminfo(): Terminfo {
    return this.state.carrier.terminfo;
  }

  /** The terminal's type, as it was given. */
  termname(): string {
    return this.state.carrier.termName;
  }

  /** The terminal's type in words. */
  longname(): string {
    return this.terminfo.description;
  }

  /** All the names of the terminal's description, joined with `|`. */
  get ttytype(): string {
    const { names, description } = this.terminfo;
    return [...new Set([...names, description])].filter(Boolean).join("|");
  }

  /** A flag of the terminal's description. */
  tigetflag(capability: string): boolean {
    return this.terminfo.flag(capability);
  }

  /** A number of the terminal's description, or -1 if it has none. */
  tigetnum(capability: string): number {
    return this.terminfo.number(capability) ?? ERR;
  }

  /** A string of the terminal's description, if it has one. */
  tigetstr(capability: string): string | undefined {
    return this.terminfo.string(capability);
  }

  /** Bits a second on a real tty; 38400 on any other line, as on a pty. */
  baudrate(): number {
    return lineSettings(this.state).speed;
  }

  /** The character that erases the last one typed. */
  erasechar(): string {
    return lineSettings(this.state).erase;
  }

  /** The character that erases the line typed. */
  killchar(): string {
    return lineSettings(this.state).kill;
  }

  /** Whether the terminal can insert and delete characters. */
  has_ic(): boolean {
    return this.has("ich", "ich1", "smir") && this.has("dch", "dch1");
  }

  /** Whether the terminal can insert and delete lines. */
  has_il(): boolean {
    return this.has("il", "il1") && this.has("dl", "dl1");
  }

  /** Whether the terminal's description has the key with this `KEY_*` code. */
  has_key(code: number): boolean {
    return this.has(capabilityOf(code) ?? "");
  }

  /** The same as the function `keyname`. */
  keyname(key: string | number): string | undefined {
    return keyname(key);
  }

  /** The same as the function `unctrl`. */
  unctrl(character: string | number): string {
    return unctrl(character);
  }

  /** Whether the terminal's description has a mouse. */
  has_mouse(): boolean {
    return this.has("kmous");
  }

  /** The attributes that the terminal's description has. */
  termattrs(): number {
    return ATTRIBUTE_CAPABILITIES.reduce((all, [name, attribute]) => (this.has(name) ? all | attribute : all), 0);
  }

  /** Makes the cursor invisible (0), normal (1) or very visible (2). Gives what it was, or `ERR` if the terminal can't. */
  curs_set(visibility: number): number {
    const { state } = this;
    const previous = state.visibility;
    if (visibility === previous) return previous;
    if (!isBelow(visibility, 3) || (visibility !== 1 && !this.has(VISIBILITY_CAPABILITIES[visibility]))) return ERR;
    state.visibility = visibility;
    state.frame.wishes.cursorVisibility = visibility;
    state.showEffect();
    return previous;
  }

  /** Rings the bell. */
  beep(): number {
    this.state.frame.wishes.bells++;
    this.state.showEffect();
    return this.has("bel", "flash") ? OK : ERR;
  }

  /** Flashes the screen, or rings the bell of a terminal that can't. */
  flash(): number {
    this.state.frame.wishes.flashes++;
    this.state.showEffect();
    return this.has("bel", "flash") ? OK : ERR;
  }

  /** Sets the title of the terminal's window. */
  setTitle(text: string): number {
    this.state.frame.wishes.title = String(text);
    return this.showMode();
  }

  /** Has pasted text arrive as one `paste` event, and not as keys. */
  bracketedPaste(on: boolean): number {
    this.state.frame.wishes.bracketedPaste = !!on;
    return this.showMode();
  }

  /** Has the terminal send `focus` events. */
  focusReports(on: boolean): number {
    this.state.frame.wishes.focusReports = !!on;
    return this.showMode();
  }

  /**
   * Chooses the mouse events that `getch` reports, and gives that mask. 0 turns the mouse off. `tracking` overrides
   * what the terminal is asked to send: `"drags"` has `getevent` see motion while a button is held.
   */
  mousemask(mask: number, tracking?: MouseTracking): number {
    const known = mask & (ALL_MOUSE_EVENTS | REPORT_MOUSE_POSITION);
    mouseOf(this.state.input).mask = known;
    this.state.frame.wishes.mouse = tracking ?? (known & REPORT_MOUSE_POSITION ? "motion" : known ? "clicks" : "off");
    this.showMode();
    return known;
  }

  /** Sets the most milliseconds that a click may take, unless negative, and gives what that was. 0 reports no clicks. */
  mouseinterval(milliseconds: number): number {
    const mouse = mouseOf(this.state.input);
    const previous = mouse.interval;
    if (milliseconds >= 0) mouse.interval = milliseconds;
    return previous;
  }

  /** The event behind the last `KEY_MOUSE`. Undefined if it has been taken. */
  getmouse(): MouseReport | undefined {
    return this.state.input.mouse?.reports.pop();
  }

  /** Puts a mouse event back, with its `KEY_MOUSE`. */
  ungetmouse(report: MouseReport): number {
    keepReport(mouseOf(this.state.input), { ...report });
    return this.ungetch(KEY_MOUSE);
  }

  /** Has the next read give this character or `KEY_*` code. `ERR` if too many wait. */
  ungetch(key: string | number): number {
    const { input } = this.state;
    const keys = typeof key === "string" ? [...key].reverse() : [isBelow(key, 256) ? String.fromCharCode(key) : key];
    input.pushedBack ??= [];
    if (typeof key !== "string" && !isBelow(key, 2 ** 31)) return ERR;
    if (input.pushedBack.length + keys.length > MAX_PUSHED_BACK) return ERR;
    input.pushedBack.push(...keys);
    input.wake(true);
    return OK;
  }

  /** Throws away what was typed and not yet read. */
  flushinp(): number {
    this.state.input.flush();
    return OK;
  }

  /** Waits, holding up nothing but this screen's app. Rejects once the session has ended. */
  async napms(milliseconds: number): Promise<number> {
    const { input } = this.state;
    const deadline = performance.now() + (Number(milliseconds) || 0);
    // A timer may fire a little early.
    do await input.nap(deadline - performance.now());
    while (performance.now() < deadline);
    input.startSlice();
    return OK;
  }

  /** Sets how long a lone Escape waits for the rest of a key. */
  set_escdelay(milliseconds: number): number {
    const { carrier } = this.state;
    if (carrier.escapeDelay === undefined || !isBelow(milliseconds, 2 ** 31)) return ERR;
    carrier.escapeDelay = milliseconds;
    return OK;
  }

  /** The milliseconds that a lone Escape waits. */
  get_escdelay(): number {
    return this.state.carrier.escapeDelay ?? ERR;
  }

  /** @internal Gives a function that puts back every mode as it is now, and leaves the three save areas alone. */
  saveState(): () => void {
    const { state } = this;
    const { current } = state.modes;
    const { visibility } = state;
    const { mask } = mouseOf(state.input);
    const { mouse, bracketedPaste, focusReports, title } = state.frame.wishes;
    return () => {
      state.modes.change(current);
      state.visibility = visibility;
      mouseOf(state.input).mask = mask;
      Object.assign(state.frame.wishes, { mouse, bracketedPaste, focusReports, title, cursorVisibility: visibility });
      state.showMode();
    };
  }

  private has(...capabilities: string[]): boolean {
    return capabilities.some((capability) => this.terminfo.string(capability) !== undefined);
  }

  private showMode(): number {
    this.state.showMode();
    return OK;
  }
}
