import { Pager, ProgressBar, ScrollingLog, Sparkline } from "cursesd/widgets";
import { describe, expect, test } from "vitest";
import { mouse, show } from "./harness.js";

const numbered = (count) => Array.from({ length: count }, (_, index) => `line ${index}`);

describe("ScrollingLog", () => {
  test("keeps the last entries, and holds still while the reader is scrolled back", async () => {
    const log = new ScrollingLog({ limit: 20 });
    log.replace(numbered(30));
    const view = show(log, { rows: 4 });
    await view.press("PageUp");
    log.add("new");
    view.draw();
    expect(view.lines()[0]).toBe("line 23");
    await view.press("Home");
    expect(view.lines()[0]).toBe("line 11");
    await view.press("End");
    expect(view.lines()[3]).toBe("new");
  });

  test("logs that share an entry each wrap it their own way", () => {
    const entry = ["one two ", "three four"];
    const wrapped = (cols, indent) => {
      const log = new ScrollingLog({ indent });
      log.add(entry);
      return show(log, { rows: 2, cols }).lines();
    };
    expect(wrapped(14, 0)).toEqual(["one two three", "four"]);
    expect(wrapped(14, 0)).toEqual(["one two three", "four"]);
    expect(wrapped(14, 2)).toEqual(["one two three", "  four"]);
    expect(wrapped(12, 2)).toEqual(["one two", "  three four"]);
  });

  test.each([
    ["the full width", 0],
    ["a part of the width", 3],
  ])("drawing what was added equals drawing all, in %s", (_, margin) => {
    const log = new ScrollingLog({ indent: 2 });
    const draw = (area) => log.draw(margin ? area.box().inset(0, margin) : area.inset(1, 0));
    const view = show({ draw }, { rows: 8, cols: 24 });
    for (const words of [1, 2, 9, 1, 40, 3, 1]) {
      log.add("日本 word ".repeat(words).trim());
      log.drawAdded();
      view.screen.stdscr.refresh();
      const scrolled = view.lines();
      view.draw();
      expect(scrolled).toEqual(view.lines());
    }
  });
});

describe("Pager", () => {
  test("pages, searches and says where it is", async () => {
    const view = show(new Pager(numbered(100).join("\r\n"), { title: "Lines" }), { rows: 6, cols: 20 });
    await view.press(" ", "j");
    await view.send(mouse(0, 0, "wheelDown"));
    expect([view.lines()[0], view.lines()[5]]).toEqual(["line 9", " Lines          14%"]);
    await view.press("/", "E", " ", "7", "Enter", "n");
    expect(view.lines()[0]).toBe("line 71");
    await view.press("/", "z", "Enter");
    expect(view.lines()[5]).toContain("Not found");
    await view.press("G");
    expect(view.lines().slice(4)).toEqual(["line 99", " Lines         100%"]);
    expect(await view.press("q")).toBe("cancel");
  });

  test("keeps its place when the width changes, and expands tabs", async () => {
    const text = numbered(50).map((line) => `${line}\tand more`);
    const view = show(new Pager(text.join("\n")), { rows: 6 });
    await view.press("PageDown");
    expect(view.lines()[0]).toBe("line 5  and more");
    view.resize(6, 8);
    expect(view.lines().slice(0, 2)).toEqual(["line 5", "and more"]);
  });

  test("moves over a pad both ways", async () => {
    let pager;
    const widget = {
      draw(area) {
        if (!pager) {
          const pad = area.screen.newpad(20, 30);
          pad.mvaddstr(19, 20, "corner");
          pager = new Pager(pad);
        }
        pager.draw(area);
      },
      handle: (event) => pager.handle(event),
    };
    const view = show(widget, { rows: 4, cols: 12 });
    await view.press("End", "Right", "Right", "Right");
    expect(view.lines()[2]).toBe("  corner");
  });
});

test.each([
  [0.5, "Copy █████·····  50%"],
  [7, "Copy ██████████ 100%"],
  [Number.NaN, "Copy ··········   0%"],
])("a progress bar at %d", (value, expected) => {
  expect(show(new ProgressBar({ label: "Copy", value }), { cols: 20 }).lines()[0]).toBe(expected);
});

test("a sparkline scales its newest values to its rows", () => {
  const view = show(new Sparkline({ values: [999, 0, 4, 8, 12, 16] }), { rows: 2, cols: 5 });
  expect(view.lines()).toEqual(["   ▄█", "▁▄███"]);
});
