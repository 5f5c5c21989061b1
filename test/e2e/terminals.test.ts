import { expect, test } from "vitest";
import { openPage } from "../support/browser.js";
import { CURSESD, startDaemon as startCommand } from "../support/cli.js";
import { notepad, startDaemon } from "../support/daemon.js";
import { need } from "../support/programs.js";
import { startTmux } from "../support/tmux.js";

test("socat in tmux gets its size, and a new one at the next key", async (context) => {
  const { port } = (await startDaemon(notepad)).addresses.tcp;
  const pane = startTmux(context, `${need(context, "socat")} -,rawer tcp:127.0.0.1:${port}`, { rows: 20, cols: 100 });
  await pane.waitFor("100x20");
  pane.resize(30, 70);
  pane.type("k");
  await pane.waitFor("70x30\n> k");
});

test("telnet, socat, cursesd connect and a browser use the demos at once, and Ctrl-C restores them all", async (context) => {
  const daemon = await startCommand(["demos", "--telnet", "0", "--tcp", "0", "--http", "0"]);
  const { telnet, tcp, http } = daemon.addresses;
  const commands = [
    `TERM=vt220 ${need(context, "telnet", "inetutils-telnet")} 127.0.0.1 ${telnet.port}`,
    `${need(context, "socat")} -,rawer tcp:127.0.0.1:${tcp.port}`,
    `${CURSESD} connect ws://127.0.0.1:${http.port}`,
  ];
  const panes = commands.map((command, index) => startTmux(context, `${command}; cat`, { cols: 70 + 10 * index }));
  const tab = await openPage(context, `http://127.0.0.1:${http.port}/`);
  for (const client of [...panes, tab]) await client.waitFor(/pager/i);
  const sizes = daemon
    .logs()
    .flatMap(({ msg, term, cols }) => (msg === "terminal attached" ? [`${term} ${cols}`] : []));
  expect(sizes).toEqual(
    expect.arrayContaining(["vt220 70", "xterm-256color 80", expect.stringMatching(/^(tmux|screen).* 90$/)]),
  );

  for (const pane of panes) pane.press("Down", "Down", "Down", "Enter", "F5");
  await tab.press("ArrowDown", "ArrowDown", "ArrowDown", "Enter", "F5");
  for (const client of [...panes, tab]) await client.waitFor("F5");

  daemon.child.kill("SIGINT");
  expect(await daemon.exited).toBe(0);
  for (const pane of panes) {
    await pane.waitFor("shutting down");
    expect(["alternate_on", "mouse_any_flag", "cursor_flag"].map(pane.variable)).toEqual(["0", "0", "1"]);
  }
});
