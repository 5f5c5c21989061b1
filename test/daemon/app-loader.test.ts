// Module hooks belong to a whole process, so these tests go through the command.
import { renameSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { callTcp, folderWith, runCli, startDaemon } from "../support/cli.js";

const showing = (text) => `async ({ stdscr }) => { for (;;) { stdscr.addstr(${text}); await stdscr.getch(); } }`;
const DECOY = {
  "node_modules/cursesd/package.json": '{ "name": "cursesd", "main": "index.js" }',
  "node_modules/cursesd/index.js": 'throw new Error("a second copy was loaded");',
};

test.each([
  ["app.mjs", 'import { Window } from "cursesd"; import "cursesd/widgets"; export default'],
  ["app.cjs", 'const { Window } = require("cursesd"); require("cursesd/terminfo"); module.exports ='],
])("%s, in an odd folder, gets the running copy of cursesd", async (name, start) => {
  const source = `${start} ${showing('"same: " + (stdscr instanceof Window)')}`;
  const cwd = folderWith({ ...DECOY, [`my #1 100%/${name}`]: source });
  const daemon = await startDaemon([`my #1 100%/${name}`, "--tcp", "0"], { cwd });
  await callTcp(daemon.addresses.tcp).waitFor("same: true");
});

test.each([
  ["ts", 'import { word } from "./lib/word.js"; import { OK } from "cursesd"; await (OK as number);'],
  ["mjs", 'import { word } from "./lib/word.mjs";'],
])("--watch gives new sessions the new %s code, while old ones go on", async (type, imports) => {
  const word = (text) => `export const word = "${text} ";`;
  const file = `lib/word.${type}`;
  const cwd = folderWith({ [`app.${type}`]: `${imports} export default ${showing("word")}`, [file]: word("one") });
  const daemon = await startDaemon([`app.${type}`, "--watch", "--tcp", "0"], { cwd });
  const first = callTcp(daemon.addresses.tcp);
  await first.waitFor("one");

  folderWith({ [file]: "\nexport const = ;" }, cwd);
  await daemon.waitForLog(`${file}:2`);
  await callTcp(daemon.addresses.tcp).waitFor("one");

  // As editors save.
  renameSync(join(folderWith({ saved: word("two") }, cwd), "saved"), join(cwd, file));
  await daemon.waitForLog("new sessions get");
  await callTcp(daemon.addresses.tcp).waitFor("two");
  first.type("x");
  await first.waitFor("one one");
});

test.each([
  ["export const app = 1;", "app.js is not an app: it needs export default"],
  ['\nthrow new Error("boom");', "cannot load the app app.js: boom (app.js:2)"],
  ["export default 1;\n\nlet = = 2;", "(app.js:3)"],
])("a broken app gets one line: %j", async (source, message) => {
  const { status, stderr } = await runCli(["serve", "app.js", "--check"], { cwd: folderWith({ "app.js": source }) });
  expect([status, stderr.split("\n").length]).toEqual([1, 2]);
  expect(stderr).toContain(message);
});

test("the module's authenticate guards the app, and a watched edit can't take it away", async () => {
  const app = `export default ${showing('"inside"')};`;
  const guard = 'export const authenticate = ({ password }) => password === "sesame";';
  const cwd = folderWith({ "app.mjs": app + guard });
  const daemon = await startDaemon(["app.mjs", "--watch", "--tcp", "0"], { cwd });
  folderWith({ "app.mjs": app }, cwd);
  await daemon.waitForLog("needs a restart");
  const caller = callTcp(daemon.addresses.tcp);
  await caller.waitFor(/name|login/i);
  caller.type("sysop\rsesame\r");
  await caller.waitFor("inside");
});
