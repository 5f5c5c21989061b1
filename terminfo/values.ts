// How terminfo source and termcap both write numbers and strings.

import { type Fail, quote } from "./source-file.js";

const MAX_NUMBER = 2 ** 31 - 1;

const ESCAPES: Record<string, string> = {
  E: "\x1b",
  e: "\x1b",
  a: "\x07",
  b: "\b",
  f: "\f",
  l: "\n",
  n: "\n",
  r: "\r",
  s: " ",
  t: "\t",
};

/** A number in decimal, in octal after `0`, or in hexadecimal after `0x`. */
export function parseNumber(capability: string, text: string, fail: Fail): number {
  const digits = text.trim();
  const value = /^0[0-7]+$/.test(digits) ? Number.parseInt(digits, 8) : Number(digits);
  if (/^(\d+|0x[\da-f]+)$/i.test(digits) && value <= MAX_NUMBER) return value;
  return fail(`${capability} needs a whole number from 0 to ${MAX_NUMBER}, but has ${quote(digits)}`);
}

/** The bytes of a string with `\` and `^` escapes. NUL becomes 0x80, as in a compiled entry; other text is UTF-8. */
export function parseString(capability: string, text: string, fail: Fail): string {
  const bytes = Buffer.from(text).toString("latin1");
  return bytes.replace(/%[%^]|\\([0-7]{1,3})|\\(.)|\^(.)/gs, (operator, octal, escaped, control) => {
    if (octal) return String.fromCharCode(Number.parseInt(octal, 8) & 0xff || 0x80);
    if (control) return control === "?" ? "\x7f" : String.fromCharCode(control.charCodeAt(0) & 0x1f || 0x80);
    if (!escaped) return operator;
    if (escaped === "x" || escaped === "u") fail(`${capability} has \\${escaped}; write a byte in octal, as \\033`);
    return ESCAPES[escaped] ?? escaped;
  });
}

/** The fields between unescaped separators, each with its offset, and without the spaces before it. */
export function splitFields(text: string, separator: "," | ":"): { field: string; offset: number }[] {
  const fields = [];
  let start = 0;
  for (let index = 0; index <= text.length; index++) {
    const pair = text.slice(index, index + 2);
    // A pair is taken whole so that `^\` does not escape the separator after it.
    if (/^(\\.|\^[^:]|%[%^])/s.test(pair)) index++;
    else if (index === text.length || text[index] === separator) {
      const field = text.slice(start, index).trimStart();
      fields.push({ field, offset: index - field.length });
      start = index + 1;
    }
  }
  return fields;
}
