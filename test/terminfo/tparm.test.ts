import fc from "fast-check";
import { expect, test } from "vitest";
import { createTparm, paddingDelay, stripPadding, tgoto, tparm } from "../../terminfo/index.js";
import { compileTparm } from "../../terminfo/tparm.js";
import { expandWithNcurses } from "./support.js";

test.each([
  ["\x1b[%i%p1%d;%p2%dH", [4, 9], "\x1b[5;10H"],
  ["%i%i%p1%d %p2%d %p3%d", [1, 1, 1], "2 2 1"],
  ["%p1%d %p9%d", [], "0 0"],
  ["%p1%d %p2%d %p3%d", [true, 2.9, Number.NaN], "1 2 0"],
  ["%p1%c%p2%c%p3%c", [0, 65, 255], "\x80A\xff"],
  ["%p1%5d|%p1%:-5d|%p1%05d|%p1%.3d|%p1%:+d|%p1% d", [42], "   42|42   |00042|042|+42| 42"],
  ["%p1%#x %p1%#X %p1%#o %p2%x", [255, -1], "0xff 0XFF 0377 ffffffff"],
  ["%p1%s %p1%l%d %p1%:-6s|%p1%6.2s", ["text"], "text 4 text  |    te"],
  ["%p1%s", ["%p1%d$<5>"], "%p1%d$<5>"],
  ["%p1%{0}%/%d %p1%{0}%m%d", [7], "0 0"],
  ["%p1%{2}%/%d %p1%{2}%m%d", [-7], "-3 -1"],
  ["%{2147483647}%{1}%+%d", [], "-2147483648"],
  ["%?%p1%t%?%p2%ta%eb%;%e%p2%tc%ed%;.", [1, 0], "b."],
  ["%?%p1%t%?%p2%ta%eb%;%e%p2%tc%ed%;.", [0, 1], "c."],
  ["%?%p1%t%'%'%c%e%';'%c%;", [0], ";"],
  ["%d;%d", [3, 4], "3;4"],
  ["100%%$<5*/>", [], "100%$<5*/>"],
  ["", [], ""],
])("%j of %j is %j", (string, parameters, expected) => {
  expect(tparm(string, ...parameters)).toBe(expected);
  expect(compileTparm(string)(...parameters)).toBe(expected);
});

test("static variables last only within one terminal's tparm, and dynamic ones for one call", () => {
  const [first, second] = [createTparm(), createTparm()];
  for (const expand of [first, tparm]) expect(expand("%p1%PA%p1%Pa%gA%d%ga%d", 7)).toBe("77");
  expect([first, second, tparm].map((expand) => expand("%gA%d%ga%d"))).toEqual(["70", "00", "00"]);
});

test("output is bounded", () => {
  expect(tparm("%p1%999999999d", 1)).toBe("1");
  expect(() => tparm("%p1%9999d".repeat(200), 1)).toThrow(/more than 1 MiB/);
});

test("an absent capability is named as the cause", () => {
  expect(() => tparm(undefined, 1)).toThrow(/needs a capability's string, but got undefined/);
  expect(() => tgoto(undefined, 1, 1)).toThrow(/needs a capability's string/);
});

test("random programs expand as in ncurses", (context) => {
  const words = `%p1 %p2 %p3 %p9 %{0} %{7} %{300} %'a' %'%' %d %d %2d %03d %:-4d %.0d %5.3d %#x %#o %04X %+ %- %* %/ %m
    %& %| %^ %= %< %> %A %O %! %~ %i %? %t %e %; %Pa %ga %PZ %gZ %% x ; %z`.split(/\s+/);
  const program = fc.array(fc.constantFrom(...words), { minLength: 1, maxLength: 18, size: "max" });
  const number = fc.integer({ min: -300, max: 300 });
  const calls = fc
    .sample(fc.tuple(program, number, number, number), { seed: 1, numRuns: 5000 })
    .map(([steps, ...parameters]) => [steps.join(""), ...parameters]);
  const expected = expandWithNcurses(context, calls);
  const results = calls.map((call, index) => ({ call, ours: tparm(...call), theirs: expected[index] }));
  expect(results.filter(({ ours, theirs }) => ours !== theirs).slice(0, 8)).toEqual([]);
});

test.each([
  ["\x1b[%i%p1%d;%p2%dH", "\x1b[26;13H"],
  ["\x1b[%i%d;%dH", "\x1b[26;13H"],
  ["5\x1b=%+ %+ ", "5\x1b=9,"],
  ["%r%2,%3", "12,025"],
  ["%02;%03", "25;012"],
  ["%.%.", "\x19\x0c"],
  ["%n%.%.", "yl"],
  ["%>\x14\x0a%d %>\x14\x0a%d", "35 12"],
  ["%B%d %D%d", "37 -12"],
  ["%+%%%%d", ">%12"],
])("tgoto(%j) to column 12, row 25", (string, expected) => {
  expect(tgoto(string, 12, 25)).toBe(expected);
});

test("padding marks are removed or counted, and look-alikes are text", () => {
  expect(stripPadding("a$<5>b$<2.5*/>c$<.1*>$<x>$<$5")).toBe("abc$<x>$<$5");
  expect(paddingDelay("a$<5>b$<2.5*/>", 4)).toBe(15);
});
