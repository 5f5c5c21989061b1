// Whatever the input, a parser gives a description or a TerminfoError, and an expansion gives a string.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  nearestTerminfo,
  parseCompiledTerminfo,
  parseTermcap,
  parseTerminfoSource,
  stripPadding,
  Terminfo,
  TerminfoError,
  tgoto,
  tparm,
} from "../../terminfo/index.js";
import { compileWithTic } from "./support.js";

const RUNS = { seed: 7, numRuns: 2000 };

function textOf(pieces) {
  const piece = fc.oneof(
    { arbitrary: fc.constantFrom(...pieces), weight: 9 },
    fc.string({ unit: "binary", maxLength: 2 }),
  );
  return fc.array(piece, { maxLength: 30, size: "max" }).map((list) => list.join(""));
}

function readsOrRefuses(parse) {
  try {
    for (const entry of [parse()].flat()) expect(entry).toBeInstanceOf(Terminfo);
  } catch (error) {
    if (!(error instanceof TerminfoError)) throw error;
    expect(error.message).toMatch(/^file(:\d+)?: /);
  }
}

test("damaged compiled entries", (context) => {
  const folder = compileWithTic(context, "acme|a b, am, cols#99999, bel=^G, cr=^M, Xf, Xn#1, Xs=text, Xt@,\n");
  const original = readFileSync(join(folder, "a/acme"));
  const damage = fc.array(fc.tuple(fc.nat(original.length - 1), fc.nat(255)), { maxLength: 3 });
  const property = fc.property(damage, fc.nat(original.length * 3), (changes, length) => {
    const bytes = Uint8Array.from(original);
    for (const [index, byte] of changes) bytes[index] = byte;
    readsOrRefuses(() => parseCompiledTerminfo(bytes.subarray(0, length), "file"));
  });
  fc.assert(property, RUNS);
});

test.each([
  ["terminfo source", parseTerminfoSource, "a|b c,"],
  ["termcap", parseTermcap, "a|b c:"],
])("random %s", (_, parse, start) => {
  const text = textOf([
    ..."ab|,,::=#@\\^%.0 \t\n",
    "\\\n",
    "use=",
    "tc=",
    "cols#",
    "co#",
    "cm=",
    "am",
    "%>",
    "__proto__",
  ]);
  fc.assert(
    fc.property(text, (body) => readsOrRefuses(() => parse(start + body, "file"))),
    RUNS,
  );
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => readsOrRefuses(() => parse(bytes, "file"))),
    RUNS,
  );
});

test("random parameterized strings", () => {
  const text = textOf([..."%%%%%%%%pPg'{}?te;dscxl:-+#. 0129>BDnri", "$<"]);
  const parameter = fc.oneof(fc.integer(), fc.string(), fc.double());
  const property = fc.property(text, parameter, parameter, (string, first, second) => {
    expect(stripPadding(tparm(string, first, second))).not.toMatch(/undefined|NaN/);
    expect(tgoto(string, 3, 4)).not.toMatch(/undefined|NaN/);
  });
  fc.assert(property, RUNS);
});

test("random names", () => {
  const name = textOf(["xterm", "vt", "100", "-", ".", "+", "/", "..", "256color", "direct", "m"]);
  const property = fc.property(name, (text) => nearestTerminfo(text) instanceof Terminfo);
  fc.assert(property, { ...RUNS, numRuns: 500 });
});

test.each([" ", "\\", "\n", "a ", "0", "%:", "%0", "$<1", ", a b", "\n\ta", "\r"])("a long run of %j ends", (unit) => {
  const run = unit.repeat(10_000);
  readsOrRefuses(() => parseTerminfoSource(`a|b${run}x,\n\tcr${run}x=${run}x,`, "file"));
  readsOrRefuses(() => parseTermcap(`a|b${run}x:cm=${run}x:\n`, "file"));
  expect(stripPadding(tgoto(run, 1, 1)).length).toBeLessThanOrEqual(run.length);
});
