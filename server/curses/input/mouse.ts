// Mouse events as `getmouse` reports them.
import type { MouseEvent } from "../../../protocol/events.js";
import {
  BUTTON_ALT,
  BUTTON_CTRL,
  BUTTON_SHIFT,
  BUTTON1_CLICKED,
  BUTTON1_DOUBLE_CLICKED,
  BUTTON1_PRESSED,
  BUTTON1_RELEASED,
  BUTTON1_TRIPLE_CLICKED,
  REPORT_MOUSE_POSITION,
} from "../mouse-codes.js";
import type { InputQueue } from "./queue.js";

/** C's `MEVENT`. */
export interface MouseReport {
  /** Always 0: there is one mouse. */
  id: number;
  /** The place on the screen, ripped-off lines included. */
  y: number;
  x: number;
  /** Always 0. */
  z: number;
  /** One `BUTTON*` bit or `REPORT_MOUSE_POSITION`, with the modifiers held. */
  bstate: number;
}

export class MouseState {
  mask = 0;
  /** The most milliseconds between the press and the release of a click, and between the clicks of a double. */
  interval = 166;
  /** What `getmouse` gives next, last first. */
  reports: MouseReport[] = [];
}

/** How far each button's bits lie above the first button's. */
const SHIFTS: Partial<Record<MouseEvent["button"], number>> = {
  left: 0,
  middle: 5,
  right: 10,
  wheelUp: 15,
  wheelDown: 20,
};
const CLICKS = [BUTTON1_PRESSED, BUTTON1_CLICKED, BUTTON1_DOUBLE_CLICKED, BUTTON1_TRIPLE_CLICKED];
const MAX_REPORTS = 8;

export function mouseOf(queue: InputQueue): MouseState {
  queue.mouse ??= new MouseState();
  return queue.mouse;
}

export function keepReport(mouse: MouseState, report: MouseReport): void {
  if (mouse.reports.push(report) > MAX_REPORTS) mouse.reports.shift();
}

/** Takes the next event if it is this action of the same button, and comes in time. */
async function follows(queue: InputQueue, press: MouseEvent, action: MouseEvent["action"]): Promise<boolean> {
  if (!queue.peek()) await queue.wait(mouseOf(queue).interval);
  const next = queue.peek();
  const matches = next?.type === "mouse" && next.action === action && next.button === press.button;
  if (matches) queue.shift();
  return matches;
}

/** Counts the clicks that a press begins, as far as the mask asks for them. Gives the first button's bit. */
async function gatherClicks(queue: InputQueue, press: MouseEvent, wanted: number): Promise<number> {
  const most = CLICKS.findLastIndex((bit) => bit & wanted);
  let clicks = 0;
  while (clicks < most && (clicks === 0 || (await follows(queue, press, "press")))) {
    if (!(await follows(queue, press, "release"))) break;
    clicks++;
  }
  return CLICKS.findLast((bit, count) => count <= clicks && bit & wanted) ?? 0;
}

/** Readies a report for `getmouse`. False if the mask has no use for the event. */
export async function reportMouse(queue: InputQueue, event: MouseEvent): Promise<boolean> {
  const mouse = mouseOf(queue);
  const shift = SHIFTS[event.button];
  let bit = REPORT_MOUSE_POSITION;
  if (event.action !== "move") {
    if (shift === undefined) return false;
    bit = event.action === "press" ? BUTTON1_PRESSED : BUTTON1_RELEASED;
    const clickable = event.action === "press" && mouse.interval > 0 && !event.button.startsWith("wheel");
    bit = (clickable ? await gatherClicks(queue, event, mouse.mask >> shift) : bit) << shift;
  }
  if ((bit & mouse.mask) === 0) return false;
  const held = (event.ctrl ? BUTTON_CTRL : 0) | (event.shift ? BUTTON_SHIFT : 0) | (event.alt ? BUTTON_ALT : 0);
  keepReport(mouse, { id: 0, y: event.y, x: event.x, z: 0, bstate: bit | held });
  return true;
}
