import { expect, test } from "vitest";
import { CURSESD, callTcp, folderWith, runCli, startDaemon } from "../support/cli.js";
import { startTmux } from "../support/tmux.js";

const ECHO = `export default async ({ stdscr }) => {
  stdscr.addstr("keys:");
  for (;;) stdscr.addstr(String(await stdscr.getch()));
};`;

test("the daemon's owner lists, watches, joins and kicks a session, and opens the console", async (context) => {
  const cwd = folderWith({ "app.mjs": ECHO });
  const { addresses, stateDir } = await startDaemon(["app.mjs", "--tcp", "0"], { cwd });
  const caller = callTcp(addresses.tcp, { rows: 20, cols: 60 });
  await caller.waitFor("keys:");

  const [{ id }] = JSON.parse((await runCli(["sessions", "--json", "--state-dir", stateDir])).stdout);
  const table = await runCli(["sessions"], { env: { CURSESD_STATE_DIR: stateDir } });
  expect(table.stdout).toMatch(new RegExp(`^ID +USER.*\n${id} +- +127.0.0.1 +tcp .* attached `));

  const inTmux = (words) => startTmux(context, `${CURSESD} ${words} --state-dir ${stateDir}`, { cols: 120 });
  const [viewer, guest, dashboard] = [`attach ${id} --read-only`, `attach ${id}`, "console"].map(inTmux);
  await Promise.all([viewer.waitFor("keys:"), guest.waitFor("keys:"), dashboard.waitFor("127.0.0.1")]);
  viewer.type("v");
  guest.type("g");
  await viewer.waitFor("keys:g");
  await caller.waitFor(/keys:g$/);

  folderWith({ "c.toml": `state-dir = "${stateDir}"` }, cwd);
  const kick = () => runCli(["kick", id, "--reason", "time is up", "--config", "c.toml"], { cwd });
  expect((await kick()).status).toBe(0);
  await caller.waitFor("time is up");
  expect(await kick()).toMatchObject({ status: 1, stderr: `cursesd: there is no session ${id}\n` });
});
