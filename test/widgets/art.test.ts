import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { rgb } from "cursesd";
import { artToPad, parseArt } from "cursesd/widgets";
import fc from "fast-check";
import { expect, test } from "vitest";
import { need } from "../support/programs.js";
import { scratchFolder } from "../support/scratch.js";
import { bytes, sauce } from "./art-files.js";
import { terminal } from "./harness.js";

const read = (text, options) => parseArt(bytes(text), options);
const rowsOf = (art) =>
  Array.from({ length: art.rows }, (_, y) =>
    Array.from({ length: art.cols }, (_, x) => art.cell(y, x).glyph)
      .join("")
      .trimEnd(),
  );

test.each([
  ["CP437, with its pictures", "\xdb\xb0\x03\x01\xe1", ["█░♥☺ß"]],
  ["CR LF and a bare LF", "a\r\nb\nc", ["a", "b", "c"]],
  ["motion", "\x1b[2;3Ha\x1b[s\x1b[A\x1b[2Cb\x1b[u\x1b[3Dc\x1b[Bd", ["     b", "c a", " d"]],
  ["clearing", "gone\r\n\x1b[2Jabc\x1b[2D\x1b[K", ["a"]],
  ["unknown sequences", "\x1b[?7h\x1b[=7l\x1b[0;40 Da\x1b[6nb", ["ab"]],
  ["the end-of-file mark", "a\x1ab", ["a"]],
  ["a cut in a sequence", "a\x1b[1;3", ["a"]],
  ["a cut in the SAUCE record", `a${sauce().slice(0, 60)}`, ["a"]],
  ["SAUCE with no end-of-file mark", `a${sauce().slice(1)}`, ["a"]],
  ["the width from SAUCE, wrapping at once", `abcde\r\nfgh\r\ni${sauce({ cols: 3 })}`, ["abc", "de", "fgh", "", "i"]],
  ["an Amiga font", `\xaf\xf8${sauce({ font: "Amiga Topaz 2" })}`, ["¯ø"]],
  ["UTF-8", Buffer.from("\x1b[31m█▄").toString("latin1"), ["█▄"]],
  ["UTF-16", Buffer.from("\ufeff█▄\r\nb", "utf16le").toString("latin1"), ["█▄", "b"]],
])("reads %s", (_, text, expected) => {
  expect(rowsOf(read(text))).toEqual(expected);
});

test("reads SAUCE's fields and comments", () => {
  const art = read(`a${sauce({ title: "Caf\x82", author: "artist", cols: 160, flags: 1, comments: ["one", "two"] })}`);
  expect(art.cols).toBe(160);
  expect(art.sauce).toMatchObject({
    title: "Café",
    author: "artist",
    date: "1996-04-12",
    comments: ["one", "two"],
    iceColors: true,
  });
});

test.each([
  ["\x1b[1;31;44m", {}, { fg: 9, bg: 4, blink: false }],
  ["\x1b[5;44m", {}, { fg: 7, bg: 4, blink: true }],
  ["\x1b[5;44m", { iceColors: true }, { fg: 7, bg: 12, blink: false }],
  ["\x1b[1;7;32;41m", {}, { fg: 9, bg: 2 }],
  ["\x1b[1;31m\x1b[m", {}, { fg: 7, bg: 0 }],
  ["\x1b[38;5;200;48;2;1;2;3m", {}, { fg: 200, bg: rgb(1, 2, 3) }],
  ["\x1b[1;10;20;30t", {}, { fg: rgb(10, 20, 30), bg: 0 }],
])("colours after %j with %j", (sequence, options, expected) => {
  expect(read(`${sequence}a`, options).cell(0, 0)).toMatchObject(expected);
});

test.each([
  ["", /empty/],
  ["\x89PNG\r\n\x1a\n", /PNG image/],
  [`a${sauce({ dataType: 5 })}`, /SAUCE record says/],
  ["a".repeat(3 << 20), /larger than 2 MiB/],
])("refuses what is not art, case %#", (text, reason) => {
  expect(() => read(text)).toThrow(reason);
});

test("a picture that goes on too far is cut off", () => {
  expect(read(`a\x1b[${"9".repeat(400)}Bb`)).toMatchObject({ rows: 1, truncated: true });
});

test("any bytes give a picture, or say that there is none", () => {
  const piece = fc.constantFrom("\x1b[", "\x1b", ";", "38", "5", "2", "999", ..."mHABCDJKtsu\r\n\t\0\xff\xdb");
  const property = fc.property(fc.array(piece, { maxLength: 60, size: "max" }), (pieces) => {
    const art = read(`${pieces.join("")}m\x1b[Hx`);
    expect(art.cell(0, 0).glyph).toMatch(/[x ]/);
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  ["xterm-256color", { trueColor: true }, 0xaa5500],
  ["xterm-256color", {}, 130],
  ["xterm", {}, 3],
])("brown on %s with %j", (term, features, expected) => {
  const { screen, emulator } = terminal({ term, features });
  artToPad(screen, read("\x1b[33m\xdb\xb1")).prefresh(0, 0, 0, 0, 0, 9);
  expect([emulator.lines()[0], emulator.cell(0, 0).getFgColor()]).toEqual(["█▒", expected]);
});

test("dark grey is bold black on a terminal of eight colours", () => {
  const { screen, emulator } = terminal({ term: "linux" });
  artToPad(screen, read("\x1b[1;30ma")).prefresh(0, 0, 0, 0, 0, 9);
  expect([emulator.cell(0, 0).getFgColor(), Boolean(emulator.cell(0, 0).isBold())]).toEqual([0, true]);
});

test("ansilove draws the same picture from a file and from what was read of it", (context) => {
  const ansilove = need(context, "ansilove");
  const GLYPHS = { " ": " ", "█": "\xdb", "▄": "\xdc", "░": "\xb0", x: "x" };
  const piece = fc.oneof(
    { weight: 6, arbitrary: fc.constantFrom(...Object.values(GLYPHS)).map((glyph) => glyph.repeat(7)) },
    { weight: 4, arbitrary: fc.constantFrom(0, "0;1", "0;5", "0;1;5", 31, 33, 41, 44).map((code) => `\x1b[${code}m`) },
    fc.constantFrom("\r\n", "\x1b[9C", "\x1b[A", "\x1b[2B", "\x1b[3D", "\x1b[s", "\x1b[u"),
  );
  const original = `${fc.sample(piece, { seed: 1, numRuns: 1500 }).join("")}x`;
  const art = read(original, { iceColors: true });
  let cellByCell = "";
  for (let y = 0; y < art.rows; y++) {
    for (let x = 0; x < art.cols; x++) {
      const { glyph, fg, bg } = art.cell(y, x);
      cellByCell += `\x1b[0;${fg > 7 ? "1;" : ""}${bg > 7 ? "5;" : ""}3${fg & 7};4${bg & 7}m${GLYPHS[glyph]}`;
    }
  }
  const path = join(scratchFolder(), "art.ans");
  const render = (text) => {
    writeFileSync(path, bytes(text));
    execFileSync(ansilove, ["-q", "-i", "-o", `${path}.png`, path]);
    return readFileSync(`${path}.png`);
  };
  expect(render(cellByCell).equals(render(original))).toBe(true);
});
