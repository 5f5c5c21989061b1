// What every widget is, and the reading of events that they share.
import type { SessionEvent } from "cursesd";
import type { Area } from "./area.js";

/**
 * What a widget made of an event. After `handled` a stage draws everything again; `drawn` says that the widget
 * has drawn the change itself. `submit` and `cancel` end `Stage.run`.
 */
export type Outcome = "ignored" | "handled" | "drawn" | "submit" | "cancel";

/** Something that draws itself and answers events. A view that is made of widgets is a widget too. */
export interface Widget {
  /** Paints the area. A widget takes mouse events for the area that it was last drawn in. */
  draw(area: Area): void;
  handle(event: SessionEvent): Outcome | Promise<Outcome>;
  /** True for what is drawn over the widget that ran before it, like a dialog. */
  readonly floating?: boolean;
}

/** A key's name with its modifiers, such as `q`, `Up`, `Ctrl-a` or `Shift-Tab`. Empty for any other event. */
export function keyName(event: SessionEvent): string {
  if (event.type !== "key") return "";
  const shifted = event.shift && [...event.key].length > 1;
  return `${event.ctrl ? "Ctrl-" : ""}${event.alt ? "Alt-" : ""}${shifted ? "Shift-" : ""}${event.key}`;
}

/** -1 for a turn of the wheel up, 1 for down, else 0. */
function wheelStep(event: SessionEvent): number {
  if (event.type !== "mouse") return 0;
  return Number(event.button === "wheelDown") - Number(event.button === "wheelUp");
}

/** How far an event moves down a list, or 0. The control keys are for terminals that have no page keys. */
export function listStep(event: SessionEvent, page: number, wheel = 1): number {
  switch (keyName(event)) {
    case "Up":
      return -1;
    case "Down":
      return 1;
    case "PageUp":
    case "Ctrl-b":
      return -Math.max(1, page);
    case "PageDown":
    case "Ctrl-f":
      return Math.max(1, page);
    case "Home":
      return -Infinity;
    case "End":
      return Infinity;
    default:
      return wheel * wheelStep(event);
  }
}

/** `value`, kept within 0 and `most`. */
export function within(value: number, most: number): number {
  return Math.max(0, Math.min(value, most));
}

/** The first line to show, as near to `top` as keeps line `index` of `count` in view. */
export function scrollTo(index: number, top: number, rows: number, count: number): number {
  return within(Math.min(index, Math.max(top, index - rows + 1)), count - rows);
}
