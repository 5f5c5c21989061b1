import { textWidth } from "cursesd";
import * as widgets from "cursesd/widgets";
import fc from "fast-check";
import { expect, test } from "vitest";
import { key, mouse, terminal } from "./harness.js";

const {
  Area,
  cleanText,
  Dialog,
  Form,
  LineEditor,
  Menu,
  Pager,
  ProgressBar,
  ScrollingLog,
  Sparkline,
  Table,
  wrapText,
} = widgets;

const text = fc.string({ unit: fc.constantFrom("a", "b", " ", "日", "e\u0301", "😀"), maxLength: 60, size: "max" });
const KEYS = "Up Down Left Right Home End PageUp PageDown Tab Enter Backspace Delete / n r x 日".split(" ");
const event = fc.oneof(
  fc.constantFrom(...KEYS).map(key),
  fc.tuple(fc.nat(12), fc.nat(30), fc.constantFrom("left", "wheelUp", "wheelDown")).map((where) => mouse(...where)),
);
const form = (texts) =>
  new Form([
    { name: "a", label: texts[0] ?? "", validate: () => texts[1] },
    { name: "b", label: "b", choices: texts },
  ]);

const MAKERS = {
  LineEditor: (texts) => new LineEditor({ prompt: texts[0], value: texts[1], history: texts }),
  Menu: (texts) =>
    new Menu(
      texts.map((label) => ({ label, note: label })),
      { columns: 2 },
    ),
  Form: form,
  ScrollingLog(texts) {
    const log = new ScrollingLog({ indent: 3 });
    log.replace(texts);
    return log;
  },
  Pager: (texts) => new Pager(texts, { title: texts[0] }),
  Table: (texts) =>
    new Table({
      rows: texts,
      columns: [1, 9].map((width) => ({ title: "T", width, grow: true, value: (row) => row })),
    }),
  Dialog: (texts) =>
    new Dialog({ title: texts[0], text: texts[1], buttons: texts, body: texts[2] ? form(texts) : undefined }),
  ProgressBar: (texts) => new ProgressBar({ label: texts[0], value: texts.length / 3 }),
  Sparkline: (texts) => new Sparkline({ values: texts.map((one) => one.length) }),
};

test.each(Object.keys(MAKERS))("%s stays inside an area of any size, whatever happens", async (name) => {
  const { screen } = terminal({ rows: 12, cols: 30 });
  const step = fc.record({ event, rows: fc.nat(8), cols: fc.nat(24) });
  const property = fc.asyncProperty(fc.array(text, { maxLength: 6 }), fc.array(step), async (texts, steps) => {
    const widget = MAKERS[name](texts);
    for (const { event, rows, cols } of steps) {
      await widget.handle(event);
      const whole = Area.of(screen);
      for (let y = 0; y < 12; y++) whole.write(y, 0, "#".repeat(30));
      const area = whole.part(2, 3, rows, cols);
      widget.draw(area);
      for (let y = 0; y < rows; y++) area.write(y, 0, "#".repeat(cols));
      expect(Array.from({ length: 12 }, (_, y) => screen.stdscr.mvinstr(y, 0)).join("")).toBe("#".repeat(360));
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test("wrapping fits every row, and loses nothing but spaces", () => {
  const property = fc.property(text, fc.integer({ min: 2, max: 20 }), fc.nat(8), (line, cols, indent) => {
    const rows = wrapText(line, cols, indent).map((row) =>
      [row]
        .flat()
        .map((part) => part.text ?? part)
        .join(""),
    );
    for (const row of rows) expect(textWidth(row)).toBeLessThanOrEqual(cols);
    expect(rows.join("").replaceAll(" ", "")).toBe(line.replaceAll(" ", ""));
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  ["\x1b]0;title\x07\x9b2J", "]0;title2J"],
  ["a\u202eb\u2066c\u200fd", "abcd"],
  ["a\tb\r\nc\u2028d", "a b c d"],
  [`z${"\u0336\u200b".repeat(99)}`, "z\u0336\u0336\u0336\u0336"],
  ["हिन्दी می\u200cخواهم ไทยที่", "हिन्दी می\u200cخواهم ไทยที่"],
])("cleanText(%j)", (dirty, clean) => {
  expect(cleanText(dirty)).toBe(clean);
});
