import { expect, test } from "vitest";
import { BLANK, TAIL, textOfCodePoint } from "../../server/cells/cell.js";
import { MAX_CLUSTERS } from "../../server/cells/clusters.js";
import { Frame } from "../../server/cells/frame.js";
import { Grid } from "../../server/cells/grid.js";
import { Palette } from "../../server/cells/palette.js";

test.each([0, 5, 31, 32, 127, 128, 351, 352, 700, 999])("sameCells stops at a difference in cell %i", (index) => {
  const [one, other] = [new Grid(10, 110), new Grid(10, 110)];
  other.set(7 + index, BLANK, 1);
  expect(one.sameCells(3, other, 7, 1000)).toBe(index);
  expect(one.sameCells(3, other, 7, index)).toBe(index);
});

test.each([3, 50])("copyFrom copies just %i cells", (count) => {
  const [target, source] = [new Grid(1, 60), new Grid(1, 60)];
  source.fill(0, 60, 0x78, 0);
  target.copyFrom(source, 1, 2, count);
  const row = Array.from({ length: 60 }, (_, i) => String.fromCharCode(target.text(i))).join("");
  expect(row).toBe(`  ${"x".repeat(count)}`.padEnd(60));
});

test("a frame made narrower blanks the wide character that its edge cuts", () => {
  const frame = new Frame(1, 4);
  frame.grid.set(2, textOfCodePoint(0x6f22), 0);
  frame.grid.set(3, TAIL, 0);
  frame.resize(1, 3);
  expect(frame.grid.text(2)).toBe(BLANK);
});

test("clusters that no grid holds are reclaimed, and the others are kept", () => {
  const { grid, clusters } = new Frame(1, 2);
  grid.set(0, clusters.intern("e\u0301", false), 0);
  for (let i = 0; i <= MAX_CLUSTERS; i++) grid.set(1, clusters.intern(`${i}\u0301`, false), 0);
  expect([0, 1].map((i) => clusters.string(grid.text(i)))).toEqual(["e\u0301", `${MAX_CLUSTERS}\u0301`]);
});

test("a palette remembers the colours that a pair had when it was last shown", () => {
  const palette = new Palette();
  palette.define(1, 2, 3);
  const shown = palette.observe();
  palette.define(1, 4, 5);
  palette.define(1, 6, 7);
  expect([palette.changedSince(1, shown), palette.changedSince(2, shown)]).toEqual([true, false]);
  expect(palette.colorsAt(1, shown)).toEqual([2, 3]);
  palette.observe();
  palette.define(1, 0, 0);
  expect(palette.colorsAt(1, shown)).toBeUndefined();
});
