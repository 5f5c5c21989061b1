// Every entry of Debian's ncurses-term, with ncurses' own tools as the judge.

import { expect, test } from "vitest";
import { findTerminfo, parseTermcap, parseTerminfoSource, stripPadding, tparm } from "../../terminfo/index.js";
import { need } from "../support/programs.js";
import { expandWithNcurses, infocmpEach, ncursesTool, useEnvironment, valuesOf } from "./support.js";

const SLOW = { timeout: 120_000 };
const MANY_PARAMETERS = [
  [0, 0, 0, 0, 0, 0, 0, 0, 0],
  [1, 1, 1, 1, 1, 1, 1, 1, 1],
  [1, 0, 1, 0, 1, 0, 1, 0, 1],
  [0, 1, 0, 1, 0, 1, 0, 1, 0],
  [5, 12, 3, 4, 0, 6, 7, 0, 9],
  [9, 31, 500, 1000, 20, 0, 0, 1, 0],
  [23, 79, 10, 0, 0, 1, 0, 0, 0],
  [100, 131, 999, 333, 1, 0, 0, 0, 1],
  [0x123457, 7, 2, 3, 4, 5, 6, 7, 8],
];

function installed(context) {
  need(context, "/usr/share/terminfo/w/wy350", "ncurses-term");
  useEnvironment({});
  const names = [...new Set(ncursesTool(context, "toe", ["-a"]).match(/^\S+/gm))];
  expect(names.length).toBeGreaterThan(1700);
  return names;
}

let source: string | undefined;
function infocmpSource(context) {
  const names = installed(context);
  source ??= infocmpEach(context, ["-x", "-q"], names);
  return source;
}

/** infocmp sorts the pairs of acsc, and keeps the last for each letter. */
function comparable(entry) {
  const values = valuesOf(entry);
  const pairs = values.acsc?.match(/../gs) ?? [];
  return {
    ...values,
    acsc: Object.fromEntries(pairs.map((pair) => [...pair])),
    names: entry.names,
    description: entry.description,
  };
}

test("every compiled entry reads as infocmp prints it", SLOW, (context) => {
  const entries = parseTerminfoSource(infocmpSource(context));
  expect(entries.length).toBe(installed(context).length);
  for (const entry of entries) expect.soft(comparable(findTerminfo(entry.name)), entry.name).toEqual(comparable(entry));
});

test("every parameterized string expands as ncurses expands it", SLOW, (context) => {
  const strings = installed(context).flatMap((name) => Object.values(findTerminfo(name).capabilities().strings));
  const calls = [...new Set(strings.filter((string) => string.includes("%")))].flatMap((string) =>
    MANY_PARAMETERS.map((numbers) => [
      string,
      ...numbers.map((number, index) =>
        new RegExp(`%p${index + 1}"?%[-:.\\d]*[sl]`).test(string) ? `w${number}` : number,
      ),
    ]),
  );
  const expected = expandWithNcurses(context, calls);
  expect(calls.length).toBeGreaterThan(5000);
  const wrong = calls
    .map((call, index) => [call, tparm(...call), expected[index]])
    .filter(([, ours, theirs]) => ours !== theirs);
  expect(wrong).toEqual([]);
});

/** Whether tic can put a value into termcap without changing what it does. */
function survivesInTermcap(name, value) {
  if (["sgr0", "acsc", "u6", "u8"].includes(name)) return false; // tic rewrites these
  return !/^\d|%p1.*%p1|%\{16\}%<%t/s.test(value) || typeof value !== "string";
}

test("every entry, turned to termcap by tic, reads back with the same meaning", SLOW, (context) => {
  const entries = parseTermcap(ncursesTool(context, "tic", ["-C", "-r", "-T", "-"], infocmpSource(context)));
  expect(entries.length).toBe(installed(context).length);
  // termcap has only %2 and %3 for a field of fixed width, and fills it with zeros.
  const meaning = (value) =>
    typeof value === "string" ? tparm(stripPadding(value).replace(/%([23]d)/g, "%0$1"), 5, 12, 3, 4) : value;
  const compared = entries.flatMap((entry) => {
    const original = valuesOf(findTerminfo(entry.name));
    return [...entry.values()]
      .filter(([name]) => name in original && survivesInTermcap(name, original[name]))
      .map(([name, value]) => ({ terminal: entry.name, name, value, original: original[name] }));
  });
  expect(compared.length).toBeGreaterThan(100_000);
  expect(compared.filter(({ value, original }) => meaning(value) !== meaning(original))).toEqual([]);
});
