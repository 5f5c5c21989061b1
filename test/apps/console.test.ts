import { runApp } from "cursesd/testing";
import { expect, test } from "vitest";
import { adminConsole } from "../../server/apps/console/index.js";
import { byteSize, duration, headCount } from "../../server/apps/format.js";
import { startLobby } from "./callers.js";

test("the console turns away those who are not admins, and the lobby doesn't offer it", async () => {
  const run = await runApp(adminConsole, { user: "user-a" });
  expect(await run.waitForExit()).toBe(1);
  expect(run.text()).toContain("for admins only");
  expect((await (await startLobby())({ user: "user-a" })).text()).not.toContain("console");
});

test("an admin finds a session, messages it, broadcasts and kicks", async () => {
  const call = await startLobby();
  const admin = await call({ user: "sysop", admin: true });
  const [target, other] = [await call({ user: "user-a", term: "vt100" }), await call()];
  admin.press("a");
  await admin.waitFor(/3 sessions.*CPU.*Memory.*Delay.*user-a .*vt100.*guest-\d+.*session started/s);
  admin.type("/VT100\nmbehave\n");
  await target.waitFor("behave");
  expect(other.text()).not.toContain("behave");
  admin.type("bclosing soon\n");
  await other.waitFor("closing soon");
  await admin.waitFor("closing soon");
  admin.type("kenough\n");
  await target.waitForExit();
  expect(target.text()).toContain("enough");
  await admin.waitFor(/2 sessions.*No session matches/s);
});

test("figures fit their columns", () => {
  expect([0, 999, 1000, 10_200, 5 << 20, 2 ** 40].map(byteSize)).toEqual(["0B", "999B", "1.0K", "10K", "5.0M", "1.0T"]);
  expect([59.9, 60, 3900, 200_000].map(duration)).toEqual(["59s", "1m", "1h05", "2d"]);
  expect([99, 100, 999, 1000, 12_345].map(headCount)).toEqual(["99", "100+", "900+", "1000+", "10000+"]);
});
