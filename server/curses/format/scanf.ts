/** A value that `scanw` converted. A whole number too large for a double is a bigint. */
export type Scanned = string | number | bigint;

const DIRECTIVE = /\s+|%(\*?)(\d*)(?:hh|ll|[hlLjztq])?(\[\^?\]?[^\]]*\]|.?)|./gsu;
const FLOAT = /^[-+]?(?:inf(?:inity)?|nan|0x[\da-f]+\.?[\da-f]*(?:p[-+]?\d+)?|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)/i;
const HEXADECIMAL = /^[-+]?(?:0x)?[\da-f]+/i;

function integer(text: string, prefix: string): number | bigint {
  const magnitude = BigInt(prefix + text.replace(/^[-+]?(0x)?/i, ""));
  const value = text[0] === "-" ? -magnitude : magnitude;
  return magnitude > Number.MAX_SAFE_INTEGER ? value : Number(value);
}

function float(text: string): number {
  const sign = text[0] === "-" ? -1 : 1;
  const hexadecimal = /0x(\w+?)(?:\.(\w*?))?(?:p(.+))?$/i.exec(text);
  if (!hexadecimal) return /inf/i.test(text) ? sign * Number.POSITIVE_INFINITY : Number(text);
  const [, whole, fraction = "", exponent = "0"] = hexadecimal;
  return sign * Number.parseInt(whole + fraction, 16) * 2 ** (Number(exponent) - 4 * fraction.length);
}

/** For some conversion letters: what they match, and what that is worth. */
const CONVERSIONS: [letters: string, pattern: RegExp, value: (text: string) => Scanned][] = [
  ["du", /^[-+]?\d+/, (text) => integer(text, "")],
  ["o", /^[-+]?[0-7]+/, (text) => integer(text, "0o")],
  ["xXp", HEXADECIMAL, (text) => integer(text, "0x")],
  [
    "i",
    /^[-+]?(?:0x[\da-f]+|0[0-7]*|\d+)/i,
    (text) => integer(text, /x/i.test(text) ? "0x" : /^\D?0/.test(text) ? "0o" : ""),
  ],
  ["aAeEfFgG", FLOAT, float],
  ["sS", /^\S+/, String],
];

/** The longest start of `field` made of the characters of a set such as `[^a-z]`. */
function matchSet(field: string, set: string): string {
  const negated = set[1] === "^";
  const ranges = [...set.slice(negated ? 2 : 1, -1).matchAll(/(.)(?:-(.))?/gsu)];
  const characters = [...field];
  const end = characters.findIndex(
    (one) => ranges.some(([, low, high = low]) => one >= low && one <= high) === negated,
  );
  return end < 0 ? field : characters.slice(0, end).join("");
}

/** C's `sscanf`: the values converted before the text ended or stopped matching. */
export function scanf(text: string, format: string): Scanned[] {
  const values: Scanned[] = [];
  let rest = text;
  for (const [directive, skip, width, conversion] of format.matchAll(DIRECTIVE)) {
    const keepsSpace = conversion === undefined ? directive.trim() !== "" : /^[cCn[]/.test(conversion);
    if (!keepsSpace) rest = rest.trimStart();
    if (conversion === undefined || conversion === "%") {
      const literal = conversion ?? directive.trim();
      if (!rest.startsWith(literal)) break;
      rest = rest.slice(literal.length);
    } else if (conversion === "n") {
      if (!skip) values.push(text.length - rest.length);
    } else {
      const single = /^c$/i.test(conversion);
      const field = [...rest].slice(0, Number(width) || (single ? 1 : undefined)).join("");
      const [, pattern, value = String] =
        CONVERSIONS.find(([letters]) => conversion && letters.includes(conversion)) ?? [];
      const matched = single ? field : conversion.length > 2 ? matchSet(field, conversion) : pattern?.exec(field)?.[0];
      if (!matched) break;
      rest = rest.slice(matched.length);
      if (!skip) values.push(value(matched));
    }
  }
  return values;
}
