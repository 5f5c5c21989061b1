import { ERR, OK } from "../constants.js";
import { dumpScreen, readDump, readWindow, restoreScreen, withFile } from "../dump.js";
import { Window } from "../window/window.js";
import { stageAside } from "./layout.js";
import { ScreenSettings } from "./settings.js";
import type { SoftLabels } from "./soft-labels.js";

/** The part of a `Screen` that keeps soft labels and dumps. The `slk_` routines give `ERR` without `softLabels`. */
export class ScreenExtras extends ScreenSettings {
  /** @internal */
  labels: SoftLabels | undefined = undefined;

  /** Sets a label, counted from 1, to the left (0), in the middle (1) or to the right (2) of its space. */
  slk_set(number: number, text: string, alignment = 0): number {
    return this.labels?.set(number, text, alignment) ?? ERR;
  }

  /** A label's text. */
  slk_label(number: number): string | undefined {
    return this.labels?.labels[number - 1]?.text;
  }

  /** Readies the labels for the next `doupdate`. */
  slk_noutrefresh(): number {
    if (!this.labels) return ERR;
    this.labels.draw();
    stageAside(this.labels.window.canvas);
    return OK;
  }

  /** `slk_noutrefresh`, then `doupdate`. */
  slk_refresh(): number {
    if (this.slk_noutrefresh() === ERR) return ERR;
    this.state.update();
    return OK;
  }

  /** Takes the labels off the screen. */
  slk_clear(): number {
    if (this.labels) this.labels.hidden = true;
    return this.slk_refresh();
  }

  /** Brings the labels back after `slk_clear`. */
  slk_restore(): number {
    if (this.labels) this.labels.hidden = false;
    return this.slk_refresh();
  }

  /** Has the next `slk_noutrefresh` copy every label, as it does anyway. */
  slk_touch(): number {
    return this.labels?.window.touchwin() ?? ERR;
  }

  /** `attron` for the labels, which start in `A_STANDOUT`. */
  slk_attron(attrs: number): number {
    return this.labels?.window.attron(attrs) ?? ERR;
  }

  /** `attroff` for the labels. */
  slk_attroff(attrs: number): number {
    return this.labels?.window.attroff(attrs) ?? ERR;
  }

  /** `attrset` for the labels. */
  slk_attrset(attrs: number): number {
    return this.labels?.window.attrset(attrs) ?? ERR;
  }

  /** `attr_set` for the labels. */
  slk_attr_set(attrs: number, pair = 0): number {
    return this.labels?.window.attr_set(attrs, pair) ?? ERR;
  }

  /** `color_set` for the labels. */
  slk_color(pair: number): number {
    return this.labels?.window.color_set(pair) ?? ERR;
  }

  /** The labels' attributes. */
  slk_attr(): number {
    return this.labels?.window.getattrs() ?? 0;
  }

  /** Why the last `scr_` routine or `putwin` gave `ERR`. */
  get fileError(): Error | undefined {
    return this.state.fileError;
  }

  /** Saves what the next `doupdate` would show in a file, with the colours of its pairs. */
  scr_dump(path: string): number {
    return withFile(this.state, () => dumpScreen(this.state, path));
  }

  /** Has the next `doupdate` show a file from `scr_dump`. Pairs that are not yet defined get the file's colours. */
  scr_restore(path: string): number {
    return withFile(this.state, () => restoreScreen(this.state, path));
  }

  /** The same as `scr_restore`. */
  scr_set(path: string): number {
    return this.scr_restore(path);
  }

  /** Only checks the file: what a terminal shows is never taken on trust. */
  scr_init(path: string): number {
    return withFile(this.state, () => readDump(path));
  }

  /** A new window from a file that `putwin` wrote. Throws if the file is missing or faulty. */
  getwin(path: string): Window {
    return new Window(readWindow(this.state, path));
  }
}
