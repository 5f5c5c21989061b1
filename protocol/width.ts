// How many columns a character takes. It lives here because both ends of the wire must agree on it.
import { eastAsianWidth } from "get-east-asian-width";

const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff\ud7b0-\ud7ff]/u;
/** Format characters that are drawn all the same: the soft hyphen and the prefixed number signs. */
const VISIBLE_FORMAT = /[\u00ad\u0600-\u0605\u06dd\u070f\u0890\u0891\u08e2\u{110bd}\u{110cd}]/u;

/** Width plus one for each code point asked about so far, in the planes that text really uses. */
const known = new Uint8Array(0x20000);

function measure(codePoint: number): 0 | 1 | 2 {
  const character = String.fromCodePoint(codePoint);
  if (ZERO_WIDTH.test(character) && !VISIBLE_FORMAT.test(character)) return 0;
  return eastAsianWidth(codePoint);
}

/** The columns that a terminal gives to one printable code point: 0 for a combining mark, 1 or 2. */
export function codePointWidth(codePoint: number): 0 | 1 | 2 {
  if (codePoint < 0x300) return 1;
  if (codePoint >= known.length) return measure(codePoint);
  if (known[codePoint] === 0) known[codePoint] = measure(codePoint) + 1;
  return (known[codePoint] - 1) as 0 | 1 | 2;
}
