import { A_BOLD, COLOR_PAIR, rgb } from "cursesd";
import { runApp } from "cursesd/testing";
import { expect, test } from "vitest";

async function viewer({ screen, stdscr, user, admin }) {
  screen.init_pair(1, 2, rgb(0, 0, 0));
  stdscr.addstr(`${user}${admin ? "!" : ""}`, COLOR_PAIR(1) | A_BOLD);
  for (;;) {
    const event = await stdscr.getevent();
    if (event.key === "q") return;
    if (event.key === "!") throw new Error("the app's own fault");
    stdscr.mvaddstr(
      1,
      0,
      `${event.ctrl ? "^" : ""}${event.key ?? event.text ?? event.cols ?? `${event.y},${event.x}`}\n`,
    );
  }
}

test("keys, text, pastes, clicks and sizes reach the app, and its screen can be read", async () => {
  const run = await runApp(viewer, { user: "sysop", admin: true, cols: 40 });
  expect(run.cell(0, 0)).toMatchObject({ text: "s", foreground: 2, bold: true, reverse: false });
  for (const [act, shown] of [
    [() => run.press("down"), "Down"],
    [() => run.press("Ctrl+A"), "^a"],
    [() => run.press("+"), "+"],
    [() => run.type("漢"), "漢"],
    [() => run.paste("two words"), "two words"],
    [() => run.click(3, 7), "3,7"],
    [() => run.resize(10, 33), "33"],
  ]) {
    act();
    await run.waitFor((text) => text === `sysop!\n${shown}`);
  }
  expect([run.lines().length, run.cursor()]).toEqual([10, [2, 0]]);
  run.press("q");
  expect(await run.waitForExit()).toBe(0);
});

test("a wait that fails shows the screen, or what the app threw", async () => {
  const run = await runApp(viewer, { user: "guest" });
  await expect(run.waitFor("absent", 10)).rejects.toThrow(/absent. The screen shows:\nguest/);
  expect(() => run.press("hello")).toThrow("type() takes text");
  run.press("!");
  await expect(run.waitFor("anything")).rejects.toThrow("the app's own fault");
});

test("each resize takes effect before whatever is done next", async () => {
  const run = await runApp(viewer);
  for (const cols of [70, 60, 50]) {
    run.resize(24, cols);
    expect(run.session.screen.COLS).toBe(cols);
  }
  await run.close();
});

test("a check that throws rejects its wait", async () => {
  const run = await runApp(viewer);
  const wait = run.waitFor((text) => text.includes("{") && JSON.parse(text));
  run.press("{");
  await expect(wait).rejects.toThrow(SyntaxError);
  await run.close();
});
