import { ERR, OK } from "../constants.js";
import { isBelow } from "../limits.js";
import { type Intensities, PAIR_COUNT } from "./colors.js";
import { ScreenTerminal } from "./terminal.js";

/** The part of a `Screen` that keeps its modes and its colours. */
export class ScreenSettings extends ScreenTerminal {
  /** Has `getch` give each key as it is typed. */
  cbreak(on = true): number {
    return this.state.modes.change({ reading: on ? "cbreak" : "cooked", halfDelay: 0 });
  }

  /** Has `getch` wait for a whole line, which the erase and kill keys edit. */
  nocbreak(): number {
    return this.cbreak(false);
  }

  /** The old name of `cbreak`. */
  crmode(): number {
    return this.cbreak();
  }

  /** The old name of `nocbreak`. */
  nocrmode(): number {
    return this.cbreak(false);
  }

  /** `cbreak`, and Ctrl-C is a key like any other. */
  raw(on = true): number {
    return this.state.modes.change({ reading: on ? "raw" : "cooked", halfDelay: 0 });
  }

  /** Goes back to whole lines and interrupts. */
  noraw(): number {
    return this.raw(false);
  }

  /** `cbreak`, and a read gives up after 1 to 255 tenths of a second. */
  halfdelay(tenths: number): number {
    return isBelow(tenths - 1, 255) ? this.state.modes.change({ reading: "cbreak", halfDelay: tenths }) : ERR;
  }

  /** Has reads show what is typed, in their window. */
  echo(on = true): number {
    return this.state.modes.change({ echo: !!on });
  }

  /** Has reads show nothing. */
  noecho(): number {
    return this.echo(false);
  }

  /** Has Enter read as `"\n"`. */
  nl(on = true): number {
    return this.state.modes.change({ newline: !!on });
  }

  /** Has Enter read as `"\r"`. */
  nonl(): number {
    return this.nl(false);
  }

  /** Has an interrupt throw away what was typed ahead. On at first. */
  qiflush(on = true): number {
    return this.state.modes.change({ interruptFlushes: !!on });
  }

  /** Has an interrupt keep what was typed ahead. */
  noqiflush(): number {
    return this.qiflush(false);
  }

  /** Whether keys are read as they are typed: under `cbreak`, `halfdelay` or `raw`. */
  is_cbreak(): boolean {
    return this.state.modes.current.reading !== "cooked";
  }

  /** Whether `raw` is on. */
  is_raw(): boolean {
    return this.state.modes.current.reading === "raw";
  }

  /** Whether `echo` is on. */
  is_echo(): boolean {
    return this.state.modes.current.echo;
  }

  /** Whether `nl` is on. */
  is_nl(): boolean {
    return this.state.modes.current.newline;
  }

  /** Saves the modes as the program's. */
  def_prog_mode(): number {
    return this.state.modes.defineProgram();
  }

  /** Saves the modes as the shell's, which `endwin` restores. */
  def_shell_mode(): number {
    this.state.modes.shell = this.state.modes.current;
    return OK;
  }

  /** Restores the program's modes. */
  reset_prog_mode(): number {
    return this.state.modes.enterProgram();
  }

  /** Restores the shell's modes. */
  reset_shell_mode(): number {
    return this.state.modes.enterShell();
  }

  /** Saves the modes for `resetty`. */
  savetty(): number {
    this.state.modes.saved = this.state.modes.current;
    return OK;
  }

  /** Restores the modes that `savetty` saved. */
  resetty(): number {
    return this.state.modes.change(this.state.modes.saved);
  }

  /** Allows the other colour routines. */
  start_color(): number {
    this.state.colors.started = true;
    return OK;
  }

  /** Whether the terminal has colours. Pairs can be used all the same: each terminal shows what it can. */
  has_colors(): boolean {
    return (this.terminfo.number("colors") ?? 0) > 0;
  }

  /** The size of the terminal's palette, once colours are started. */
  get COLORS(): number {
    return this.state.colors.started ? Math.min(256, this.terminfo.number("colors") ?? 0) : 0;
  }

  /** The number of colour pairs, once colours are started: 65,536 on any terminal. */
  get COLOR_PAIRS(): number {
    return this.state.colors.started ? PAIR_COUNT : 0;
  }

  /** Lets -1 stand for the terminal's own foreground or background. */
  use_default_colors(): number {
    return this.assume_default_colors(-1, -1);
  }

  /** Sets the colours of pair 0, and of -1 in other pairs. */
  assume_default_colors(foreground: number, background: number): number {
    return this.state.colors.assume(foreground, background);
  }

  /** Defines a pair from palette numbers or `rgb()` colours. Cells that have the pair change at the next update. */
  init_pair(pair: number, foreground: number, background: number): number {
    return this.state.colors.define(pair, foreground, background);
  }

  /** A pair's colours. Undefined if there is no such pair. */
  pair_content(pair: number): [foreground: number, background: number] | undefined {
    return this.state.colors.content(pair);
  }

  /** The pair with these colours, defined now if there is none. When all are taken, the stalest is reused. */
  alloc_pair(foreground: number, background: number): number {
    return this.state.colors.allocate(foreground, background);
  }

  /** The pair with these colours, or `ERR`. */
  find_pair(foreground: number, background: number): number {
    return this.state.colors.find(foreground, background);
  }

  /** Lets `alloc_pair` use a pair again. */
  free_pair(pair: number): number {
    return this.state.colors.free(pair);
  }

  /** Forgets every pair. */
  reset_color_pairs(): number {
    this.state.colors.reset();
    return OK;
  }

  /** Whether `init_color` has any effect, which it has wherever there are colours. */
  can_change_color(): boolean {
    return this.has_colors();
  }

  /** Has a palette number stand for red, green and blue, each 0 to 1000. The terminal's own palette is left alone. */
  init_color(color: number, red: number, green: number, blue: number): number {
    return this.state.colors.redefine(color, [red, green, blue]);
  }

  /** A colour's red, green and blue, each 0 to 1000. Undefined if there is no such colour. */
  color_content(color: number): Intensities | undefined {
    return this.state.colors.intensities(color);
  }
}
