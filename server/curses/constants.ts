// Results, attributes and colours, with ncurses' values. Attributes are signed 32-bit numbers, as `|` and `&` give them.
import * as cell from "../cells/cell.js";

/** A routine succeeded. */
export const OK = 0;
/** A routine failed, or a read timed out. */
export const ERR = -1;

/** No attributes. */
export const A_NORMAL = 0;
/** The terminal's best highlighting. */
export const A_STANDOUT = cell.STANDOUT;
/** Underlined. */
export const A_UNDERLINE = cell.UNDERLINE;
/** Foreground and background swapped. */
export const A_REVERSE = cell.REVERSE;
/** Blinking. */
export const A_BLINK = cell.BLINK;
/** Half bright. */
export const A_DIM = cell.DIM;
/** Bold or extra bright. */
export const A_BOLD = cell.BOLD;
/** Letters stand for line-drawing characters, as in the `ACS_*` constants. */
export const A_ALTCHARSET = cell.ALTCHARSET;
/** Invisible. */
export const A_INVIS = cell.INVISIBLE;
/** Protected, on the terminals that know of it. */
export const A_PROTECT = cell.PROTECT;
/** Italic. */
export const A_ITALIC = cell.ITALIC;
/** Struck through. */
export const A_STRIKE = cell.STRIKE;
/** X/Open's horizontal highlight, shown as `A_STRIKE`. */
export const A_HORIZONTAL = cell.STRIKE;
/** X/Open's left highlight. Kept, never shown. */
export const A_LEFT = 1 << 26;
/** X/Open's low highlight. Kept, never shown. */
export const A_LOW = 1 << 27;
/** X/Open's right highlight. Kept, never shown. */
export const A_RIGHT = 1 << 28;
/** X/Open's top highlight. Kept, never shown. */
export const A_TOP = 1 << 29;
/** X/Open's vertical highlight. Kept, never shown. */
export const A_VERTICAL = 1 << 30;
/** The character's bits in a chtype. */
export const A_CHARTEXT = 0xff;
/** The colour pair's bits in a chtype. */
export const A_COLOR = 0xff00;
/** All of a chtype but the character. */
export const A_ATTRIBUTES = ~A_CHARTEXT;

/** Colour 0. */
export const COLOR_BLACK = 0;
/** Colour 1. */
export const COLOR_RED = 1;
/** Colour 2. */
export const COLOR_GREEN = 2;
/** Colour 3. */
export const COLOR_YELLOW = 3;
/** Colour 4. */
export const COLOR_BLUE = 4;
/** Colour 5. */
export const COLOR_MAGENTA = 5;
/** Colour 6. */
export const COLOR_CYAN = 6;
/** Colour 7. */
export const COLOR_WHITE = 7;

/** A colour pair from 0 to 255 as an attribute. Higher pairs need `attr_set` or `color_set`. */
export function COLOR_PAIR(pair: number): number {
  return (pair << 8) & A_COLOR;
}

/** The colour pair in an attribute or a chtype. */
export function PAIR_NUMBER(attrs: number): number {
  return (attrs & A_COLOR) >> 8;
}
