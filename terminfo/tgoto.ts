import { Cache } from "./cache.js";
import { tparm } from "./tparm.js";

const MAX_TRANSLATIONS = 256;

const constant = (character: string) => `%{${character.charCodeAt(0)}}`;

// termcap's codes that print the current parameter and move on to the next, in terminfo's language.
// `%2` and `%3` fill with zeros, as BSD's tgoto does: a space would break a control sequence.
const PRINTING: Record<string, (operand: string) => string> = {
  d: () => "%d",
  "2": () => "%02d",
  "3": () => "%03d",
  s: () => "%s",
  ".": () => "%c",
  "+": (operand) => `${constant(operand)}%+%c`,
};

// Those that change the current parameter, which is on the stack.
const ADJUSTING: Record<string, (operands: string) => string> = {
  ">": (operands) => `%Pa%ga%?%ga${constant(operands[0])}%>%t${constant(operands[1])}%+%;`,
  B: () => "%Pa%ga%{10}%/%{16}%*%ga%{10}%m%+",
  D: () => "%Pa%ga%ga%{16}%m%{2}%*%-",
};

/** A string with termcap's `%` codes, in terminfo's language. One with any other code is terminfo's already. */
export function translateParameters(string: string): string {
  let result = "";
  let index = 0;
  let reversed = false;
  let mask = "";
  let adjustments = "";
  for (const [text, code, operands] of string.matchAll(/[^%]+|%0?(\+(?=.)|>(?=..)|[^+>]|)((?<=\+).|(?<=>)..|)/gs)) {
    if (code === undefined || code === "%" || code === "i") result += text;
    else if (code === "r") reversed = true;
    else if (code === "n") mask = "%{96}%^";
    else if (code in ADJUSTING) adjustments += ADJUSTING[code](operands);
    else if (code in PRINTING) {
      const parameter = reversed && index < 2 ? 2 - index : Math.min(index + 1, 9);
      result += `%p${parameter}${mask}${adjustments}${PRINTING[code](operands)}`;
      adjustments = "";
      index++;
    } else return string;
  }
  return result;
}

const translations = new Cache<string>(MAX_TRANSLATIONS);

/**
 * Expands a cursor motion, written for terminfo (`\E[%i%p1%d;%p2%dH`) or for termcap (`\E[%i%d;%dH`). As in C, the
 * column comes first, and a capability with one parameter takes it from `row`. Padding stays in place.
 */
export function tgoto(string: string, column: number, row: number): string {
  if (typeof string !== "string") throw new TypeError(`tgoto needs a capability's string, but got ${string}.`);
  const translated = translations.obtain(string, () => translateParameters(string));
  return tparm(translated, row, column);
}
