// Line-drawing characters: a VT100 letter with `A_ALTCHARSET`. Each terminal shows the nearest that it has.
import { ALTCHARSET } from "../cells/cell.js";

const alternate = (letter: string): number => letter.charCodeAt(0) | ALTCHARSET;

/** ┌ */
export const ACS_ULCORNER = alternate("l");
/** └ */
export const ACS_LLCORNER = alternate("m");
/** ┐ */
export const ACS_URCORNER = alternate("k");
/** ┘ */
export const ACS_LRCORNER = alternate("j");
/** ├ */
export const ACS_LTEE = alternate("t");
/** ┤ */
export const ACS_RTEE = alternate("u");
/** ┴ */
export const ACS_BTEE = alternate("v");
/** ┬ */
export const ACS_TTEE = alternate("w");
/** ─ */
export const ACS_HLINE = alternate("q");
/** │ */
export const ACS_VLINE = alternate("x");
/** ┼ */
export const ACS_PLUS = alternate("n");
/** ⎺ */
export const ACS_S1 = alternate("o");
/** ⎻ */
export const ACS_S3 = alternate("p");
/** ⎼ */
export const ACS_S7 = alternate("r");
/** ⎽ */
export const ACS_S9 = alternate("s");
/** ◆ */
export const ACS_DIAMOND = alternate("`");
/** ▒ */
export const ACS_CKBOARD = alternate("a");
/** ° */
export const ACS_DEGREE = alternate("f");
/** ± */
export const ACS_PLMINUS = alternate("g");
/** · */
export const ACS_BULLET = alternate("~");
/** ← */
export const ACS_LARROW = alternate(",");
/** → */
export const ACS_RARROW = alternate("+");
/** ↓ */
export const ACS_DARROW = alternate(".");
/** ↑ */
export const ACS_UARROW = alternate("-");
/** ▒ */
export const ACS_BOARD = alternate("h");
/** ☃ */
export const ACS_LANTERN = alternate("i");
/** ▮ */
export const ACS_BLOCK = alternate("0");
/** ≤ */
export const ACS_LEQUAL = alternate("y");
/** ≥ */
export const ACS_GEQUAL = alternate("z");
/** π */
export const ACS_PI = alternate("{");
/** ≠ */
export const ACS_NEQUAL = alternate("|");
/** £ */
export const ACS_STERLING = alternate("}");

// The same lines by their sides (top, right, bottom, left), each blank or single.
/** ┌ */
export const ACS_BSSB = ACS_ULCORNER;
/** └ */
export const ACS_SSBB = ACS_LLCORNER;
/** ┐ */
export const ACS_BBSS = ACS_URCORNER;
/** ┘ */
export const ACS_SBBS = ACS_LRCORNER;
/** ┤ */
export const ACS_SBSS = ACS_RTEE;
/** ├ */
export const ACS_SSSB = ACS_LTEE;
/** ┴ */
export const ACS_SSBS = ACS_BTEE;
/** ┬ */
export const ACS_BSSS = ACS_TTEE;
/** ─ */
export const ACS_BSBS = ACS_HLINE;
/** │ */
export const ACS_SBSB = ACS_VLINE;
/** ┼ */
export const ACS_SSSS = ACS_PLUS;
