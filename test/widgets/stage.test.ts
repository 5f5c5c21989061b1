import { PassThrough } from "node:stream";
import { runApp } from "cursesd/testing";
import { Dialog, keyName, LineEditor, Menu, Stage } from "cursesd/widgets";
import { expect, onTestFinished, test } from "vitest";
import { terminal } from "./harness.js";

async function runWidget(make, options) {
  const run = await runApp(async (session) => {
    const stage = new Stage(session);
    await stage.run(make(stage, session), options);
  });
  onTestFinished(() => run.close());
  return run;
}

test("keys, messages and ticks reach one widget, and a burst of keys shares its drawings", async () => {
  const seen = { key: 0, message: 0, timeout: 0 };
  let drawings = 0;
  const run = await runWidget(
    (_, { bus }) => {
      bus.subscribe("news");
      return {
        draw(area) {
          drawings++;
          area.write(0, 0, `${seen.key} keys, ${seen.message} messages, ticking: ${seen.timeout > 1}`);
        },
        handle(event) {
          seen[event.type]++;
          return "handled";
        },
      };
    },
    { tick: 50 },
  );
  run.bus.publish("news", 1);
  run.type("x".repeat(1000));
  await run.waitFor("1000 keys, 1 messages, ticking: true");
  expect(drawings).toBeLessThan(500);
});

test("a dialog floats over the widget that opened it, and both follow a resize", async () => {
  const run = await runWidget((stage) => ({
    draw: (area) => area.write(area.rows - 1, 0, `under ${area.cols}`),
    async handle(event) {
      if (keyName(event) === "d") await stage.run(new Dialog({ text: "over" }));
      return "handled";
    },
  }));
  run.press("d");
  run.resize(12, 40);
  await run.waitFor(/over.*under 40/s);
  run.press("Enter");
  await run.waitFor(/^\s*under 40$/);
});

test("a click right after a scroll lands on what the scroll brought there", async () => {
  const menu = new Menu(Array.from({ length: 100 }, (_, index) => ({ label: `${index}` })));
  const run = await runWidget(() => menu);
  run.press("End");
  run.click(0, 3);
  await run.waitForExit();
  expect(menu.selected.label).toBe("76");
});

test("a stage runs on a screen that has no session", async () => {
  const input = new PassThrough();
  const { screen, emulator } = terminal({ input });
  const editor = new LineEditor({ prompt: "Name: " });
  const submitted = new Stage(screen).run(editor);
  input.write("abc");
  await emulator.waitFor("Name: abc");
  input.write("\r");
  expect([await submitted, editor.value]).toEqual([true, "abc"]);
});
