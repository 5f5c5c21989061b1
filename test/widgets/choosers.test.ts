import { Dialog, Form, Menu, Table } from "cursesd/widgets";
import { describe, expect, test } from "vitest";
import { mouse, show } from "./harness.js";

const numbered = (count) => Array.from({ length: count }, (_, index) => ({ label: `item ${index}` }));

describe("Menu", () => {
  test("scrolls, wraps around and submits", async () => {
    const menu = new Menu(numbered(30));
    const view = show(menu, { rows: 5 });
    await view.press("Up");
    expect(view.lines()[4]).toBe("> item 29");
    await view.press("PageUp");
    await view.send(mouse(0, 0, "wheelUp"));
    expect(await view.press("Enter")).toBe("submit");
    expect(menu.selected.label).toBe("item 23");
    expect(await view.press("Escape")).toBe("cancel");
  });

  test("takes hot keys, sideways keys and clicks in columns", async () => {
    const menu = new Menu(
      [..."abcde"].map((key) => ({ key, label: key.repeat(3) })),
      { columns: 2 },
    );
    const view = show(menu, { cols: 24 });
    expect(view.lines().slice(0, 3)).toEqual(["> a  aaa      d  ddd", "  b  bbb      e  eee", "  c  ccc"]);
    await view.press("Right");
    expect(menu.selected.key).toBe("d");
    expect([await view.press("B"), menu.selected.key]).toEqual(["submit", "b"]);
    expect([await view.click(1, 15), menu.selected.key]).toEqual(["submit", "e"]);
    expect(await view.click(2, 15)).toBe("ignored");
  });

  test("shows the current item on a monochrome VT100", async () => {
    const view = show(new Menu(numbered(3)), { term: "vt100", charset: "ascii" });
    await view.press("Down");
    expect([0, 1].map((y) => Boolean(view.emulator.cell(y, 3).isInverse()))).toEqual([false, true]);
  });
});

describe("Form", () => {
  const make = () =>
    new Form([
      { name: "user", label: "User", validate: (value) => (value ? undefined : "Needed.") },
      { name: "secret", label: "Password", password: true },
      { name: "size", label: "Size", choices: ["small", "large"] },
    ]);

  test("goes back to a field that is not valid, and submits once it is", async () => {
    const form = make();
    const view = show(form);
    expect(await view.press("Enter", "x", "Tab", "Left", "Enter")).toBe("handled");
    expect(view.lines().slice(0, 4)).toEqual(["User", "Password  *", "Size      < large >", "Needed."]);
    expect(await view.press("u", "Shift-Tab", "Enter")).toBe("submit");
    expect(form.values).toEqual({ user: "u", secret: "x", size: "large" });
  });

  test("a click picks a field or the next choice", async () => {
    const form = make();
    const view = show(form);
    await view.click(2, 12);
    await view.click(1, 0);
    await view.type("pw");
    expect(form.values).toEqual({ user: "", secret: "pw", size: "large" });
  });
});

describe("Table", () => {
  const rows = [
    { name: "b10", size: 5 },
    { name: "b9", size: 100 },
    { name: "a", size: 20 },
  ];
  const make = () =>
    new Table({
      rows,
      key: (row) => row.name,
      columns: [
        { title: "Name", width: 6, value: (row) => row.name },
        { title: "Size", width: 5, align: "right", priority: 1, value: (row) => row.size },
      ],
    });
  const names = (table) => table.rows.map((row) => row.name);

  test("sorts by key and by click, and the selection stays on its row", async () => {
    const table = make();
    const view = show(table);
    await view.press("Right");
    expect(view.lines().slice(0, 4)).toEqual([" Name↑   Size", " a         20", " b9       100", ">b10        5"]);
    await view.click(0, 10);
    expect(names(table)).toEqual(["b10", "a", "b9"]);
    await view.click(0, 10);
    expect(names(table)).toEqual(["b9", "a", "b10"]);
    table.rows = [{ name: "b10", size: 500 }, ...rows.slice(1)];
    expect(table.selected).toEqual({ name: "b10", size: 500 });
  });

  test("a click selects, and a second submits", async () => {
    const table = make();
    const view = show(table);
    expect([await view.click(2, 2), await view.click(2, 2), table.selected.name]).toEqual(["handled", "submit", "b9"]);
  });

  test("drops the column of lowest priority when narrow", () => {
    expect(show(make(), { cols: 9 }).lines().slice(0, 2)).toEqual(["  Size", ">    5"]);
  });
});

describe("Dialog", () => {
  const make = () => new Dialog({ title: "Sure?", text: "It can't be undone.", buttons: ["Yes", "No"], cols: 26 });

  test("is centred, and follows a resize", () => {
    const view = show(make(), { rows: 5, cols: 30 });
    expect(view.lines()).toEqual([
      "  ┌─ Sure? ────────────────┐",
      "  │ It can't be undone.    │",
      "  │     [ Yes ]   No       │",
      "  └────────────────────────┘",
      "",
    ]);
    view.resize(5, 16);
    expect(view.lines().slice(1, 3)).toEqual(["│ It can't be  │", "│ undone.      │"]);
  });

  test.each([
    ["arrows", (view) => view.press("Right", "Enter")],
    ["its letter", (view) => view.press("n")],
    ["a click", (view) => view.click(2, 18)],
  ])("a button is pressed by %s", async (_, act) => {
    const dialog = make();
    expect([await act(show(dialog, { rows: 5, cols: 30 })), dialog.button]).toEqual(["submit", "No"]);
  });

  test("text that doesn't fit scrolls", async () => {
    const view = show(new Dialog({ text: "one\ntwo\nthree\nfour" }), { rows: 5 });
    await view.press("End");
    expect(view.emulator.text()).toMatch(/three.*four.*OK/s);
  });
});
