import { loadTerminfo, type Terminfo } from "../../terminfo/index.js";
import { cursorMotion } from "../display/index.js";
import { isBelow, MAX_SIDE } from "./limits.js";

/**
 * The shortest string that moves a terminal's cursor, with no screen: a byte a character. An old place of -1, -1
 * is an unknown one. Undefined if the terminal can't get there.
 */
export function mvcur(term: string | Terminfo, oldY: number, oldX: number, y: number, x: number): string | undefined {
  if (!isBelow(y, MAX_SIDE) || !isBelow(x, MAX_SIDE)) return undefined;
  if (oldY === y && oldX === x) return "";
  const known = isBelow(oldY, MAX_SIDE) && isBelow(oldX, MAX_SIDE);
  const terminfo = typeof term === "string" ? loadTerminfo(term) : term;
  return cursorMotion(terminfo, known ? oldY : -1, known ? oldX : -1, y, x) || undefined;
}
