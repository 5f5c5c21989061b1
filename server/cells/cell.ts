// A cell is two 32-bit words.
//
//   style   31 ............ 16 | 15 ............. 0
//           attributes         | colour pair
//
//   text    23   | 22   | 21      | 20 ............ 0
//           tail | wide | cluster | code point, or index in the screen's Clusters
//
// A wide character is a cell with WIDE set, then a cell whose text is TAIL, both in one style.
import { codePointWidth } from "../../protocol/width.js";

export const CODE_MASK = 0x1fffff;
export const CLUSTER = 1 << 21;
export const WIDE = 1 << 22;
export const TAIL = 1 << 23;
export const BLANK = 0x20;

export const PAIR_MASK = 0xffff;
export const ATTRIBUTE_MASK = ~PAIR_MASK;

// The bits are those of a curses chtype, so attributes need no conversion.
export const STANDOUT = 1 << 16;
export const UNDERLINE = 1 << 17;
export const REVERSE = 1 << 18;
export const BLINK = 1 << 19;
export const DIM = 1 << 20;
export const BOLD = 1 << 21;
/** Only remembers that the app wrote an ACS character: the text word already holds its Unicode form. */
export const ALTCHARSET = 1 << 22;
export const INVISIBLE = 1 << 23;
export const PROTECT = 1 << 24;
export const STRIKE = 1 << 25;
export const ITALIC = 1 << 31;

/** The text word for one printable code point that is no combining mark. */
export function textOfCodePoint(codePoint: number): number {
  return codePointWidth(codePoint) === 2 ? codePoint | WIDE : codePoint;
}

const packed = new Float64Array(1);
const packedWords = new Int32Array(packed.buffer);

/** A whole cell as one number, for `Grid.cells`. */
export function packCell(text: number, style: number): number {
  packedWords[0] = style;
  packedWords[1] = text;
  return packed[0];
}
