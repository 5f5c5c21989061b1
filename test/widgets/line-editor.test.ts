import { LineEditor } from "cursesd/widgets";
import { expect, test } from "vitest";
import { show } from "./harness.js";

test.each([
  [["Left", "Left", "X"], "one tXwo"],
  [["Home", "Delete", "Ctrl-d"], "e two"],
  [["Ctrl-a", "Alt-f", "Ctrl-k"], "one"],
  [["Ctrl-w"], "one "],
  [["Ctrl-Left", "Ctrl-u", "End", "Backspace"], "tw"],
  [["Home", "Backspace", "Left", "End", "Right", "Delete"], "one two"],
])("edits with %j", async (keys, expected) => {
  const editor = new LineEditor({ prompt: "> ", value: "one two" });
  const view = show(editor);
  await view.press(...keys);
  expect(editor.value).toBe(expected);
  expect(view.lines()[0]).toBe(`> ${expected}`.trimEnd());
});

test("moves, clicks and deletes by whole characters", async () => {
  const editor = new LineEditor();
  const view = show(editor);
  await view.type("日本e\u0301語");
  expect(view.emulator.cursor()).toEqual([0, 7]);
  await view.press("Left", "Backspace");
  expect(editor.value).toBe("日本語");
  await view.click(0, 3);
  expect(view.emulator.cursor()).toEqual([0, 2]);
});

test("scrolls to keep the cursor in view, and scrolls back when there is room", async () => {
  const view = show(new LineEditor({ prompt: "> " }), { cols: 10 });
  await view.type("0123456789日本");
  expect(view.lines()[0]).toBe("> 789日本");
  expect(view.emulator.cursor()).toEqual([0, 9]);
  view.resize(10, 30);
  expect(view.lines()[0]).toBe("> 0123456789日本");
});

test("recalls history and comes back to the draft", async () => {
  const editor = new LineEditor({ history: ["first"] });
  const view = show(editor);
  await view.type("second");
  expect(await view.press("Enter")).toBe("submit");
  expect(editor.take()).toBe("second");
  await view.type("dra");
  await view.press("Up", "Up", "Up");
  expect(editor.value).toBe("first");
  await view.press("Down", "Down");
  expect(editor.value).toBe("dra");
});

test("a password shows as stars and enters no history", async () => {
  const editor = new LineEditor({ password: true });
  const view = show(editor);
  await view.type("a 日");
  await view.press("Enter");
  expect(view.lines()[0]).toBe("***");
  expect([editor.value, editor.history]).toEqual(["a 日", []]);
});

test("a paste is one clean line that fits, and never submits", async () => {
  const editor = new LineEditor({ maxLength: 12 });
  const view = show(editor);
  expect(await view.send({ type: "paste", text: "a\r\nb\x1b[2J\u202ec\n" })).toBe("handled");
  expect(editor.value).toBe("a b[2Jc");
  await view.send({ type: "paste", text: "x".repeat(1 << 20) });
  expect(editor.value).toBe("a b[2Jcxxxxx");
});

test("marks that are typed one by one can't pile up", async () => {
  const editor = new LineEditor();
  await show(editor).type(`\u0301a${"\u0301".repeat(50)}`);
  expect(editor.value).toBe(`a${"\u0301".repeat(4)}`);
});
