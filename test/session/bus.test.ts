import { runApp } from "cursesd/testing";
import { expect, onTestFinished, test } from "vitest";

const idle = async ({ stdscr }) => void (await stdscr.getch());

async function sessions(count, app = idle) {
  const runs = [];
  while (runs.length < count) runs.push(await runApp(app, { bus: runs[0]?.bus }));
  onTestFinished(() => Promise.all(runs.map((run) => run.close())));
  return runs;
}

test("a message reaches every subscriber in order, as a copy that none can change", async () => {
  const [one, two] = await sessions(2);
  const heard = [[], []];
  [one, two].forEach((run, index) => void run.bus.subscribe("room", (data) => heard[index].push(data)));
  const message = { text: "first" };
  one.bus.publish("room", message);
  message.text = "changed";
  two.bus.publish("room", "second");
  two.bus.publish("elsewhere", "third");
  await expect.poll(() => heard).toEqual(Array(2).fill([{ text: "first" }, "second"]));
  expect(Object.isFrozen(heard[0][0])).toBe(true);
});

test("history keeps the last few, and a newcomer gets each message once", async () => {
  const [one, two] = await sessions(2);
  one.bus.subscribe("room", () => {});
  for (const number of [1, 2, 3]) one.bus.publish("room", number, { keep: 2 });
  const live = [];
  two.bus.subscribe("room", (number) => live.push(number));
  expect(await two.bus.history("room")).toEqual([2, 3]);
  one.bus.publish("room", 4);
  await expect.poll(() => live).toEqual([4]);
});

test("subscriptions and presence end with the session", async () => {
  const [stays, leaves] = await sessions(2);
  const heard = [];
  let present;
  stays.bus.watch("room", (members) => (present = members.map((member) => member.info)));
  leaves.bus.enter("room", "first");
  stays.bus.enter("room", "second");
  leaves.bus.enter("room", "renamed");
  for (const run of [stays, leaves]) run.bus.subscribe("room", () => heard.push(run));
  await expect.poll(() => present).toEqual(["renamed", "second"]);
  await leaves.close();
  stays.bus.publish("room", 1);
  await expect.poll(() => present).toEqual(["second"]);
  expect(heard.map((run) => run === stays)).toEqual([true]);
});

test("next() gives keys, messages and timeouts, and loses none", async () => {
  const seen = { key: "", message: [], timeout: 0 };
  const [run] = await sessions(1, async (session) => {
    session.bus.subscribe("numbers");
    for (;;) {
      const event = await session.next(1);
      if (event.type === "key") seen.key += event.key;
      else if (event.type === "message") seen.message.push(event.data);
      else seen.timeout++;
    }
  });
  const numbers = Array.from({ length: 200 }, (_, index) => index);
  for (const number of numbers) {
    run.bus.publish("numbers", number);
    run.press(`${number % 10}`);
    if (number % 3 === 0) await new Promise(setImmediate);
  }
  await expect.poll(() => seen).toMatchObject({ key: "0123456789".repeat(20), message: numbers });
  await expect.poll(() => seen.timeout).toBeGreaterThan(0);
});

test("a key is left for getch when a message wins", async () => {
  const [run] = await sessions(1, async (session) => {
    session.bus.subscribe("go");
    session.stdscr.addstr((await session.next()).type);
    session.stdscr.addstr(` then ${await session.stdscr.getch()}`);
    await session.stdscr.getch();
  });
  run.bus.publish("go", null);
  await run.waitFor("message");
  run.press("k");
  await run.waitFor("message then k");
});

test("what is past a limit is refused, with the limit named", async () => {
  const [{ bus }] = await sessions(1);
  expect(() => bus.publish("", 1)).toThrow("1 to 256 characters");
  expect(() => bus.publish("room", "x".repeat(70_000))).toThrow("at most 65536");
  expect(() => bus.publish("room", 1, { keep: 1001 })).toThrow("0 to 1000");
  expect(() => Array.from({ length: 1025 }, (_, index) => bus.subscribe(`${index}`))).toThrow("1024 subscriptions");
});
