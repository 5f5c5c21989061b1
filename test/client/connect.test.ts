import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ALL_MOUSE_EVENTS } from "cursesd";
import { expect, test } from "vitest";
import { CURSESD, runCli } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";
import { startTmux } from "../support/tmux.js";
import { authenticate, startLine, startMirror } from "./fixtures.js";

/** Turns on all that a shell would not want left on. */
function setUp({ screen }) {
  screen.mousemask(ALL_MOUSE_EVENTS);
  screen.curs_set(0);
}

/** Runs the command from a shell in tmux, which afterwards says how it ended and whether the tty is as it was. */
function dial(context, words, environment = "TERM=tmux-256color") {
  const pidFile = join(scratchFolder(), "pid");
  const connect = `sh -c "echo \\$\\$ >${pidFile}; ${environment} exec ${CURSESD} connect ${words}"`;
  const report = `echo "status $?, tty $([ "$was" = "$(stty -g)" ] && echo restored)"`;
  const tmux = startTmux(context, `was=$(stty -g); echo before; ${connect}; ${report}; exec cat`, { cols: 140 });
  return {
    ...tmux,
    kill: (signal) => process.kill(Number(readFileSync(pidFile, "utf8")), signal),
    /** Waits for the end, and gives the lines that the command left on the shell's screen. */
    async ends(status) {
      await tmux.waitFor(/status \d+/);
      const lines = tmux.text().split("\n");
      expect([lines[0], lines.at(-1)]).toEqual(["before", `status ${status}, tty restored`]);
      const modes =
        "#{alternate_on} #{mouse_any_flag} #{keypad_cursor_flag} #{keypad_flag} #{cursor_flag} #{wrap_flag}";
      expect(tmux.run("display-message", "-p", modes).trim()).toBe("0 0 0 0 1 1");
      return lines.slice(1, -1).filter((line) => line !== "" && !line.includes("to leave, type Enter ~ ."));
    },
  };
}

test.for(["ws", "tcp"])(
  "over %s it passes the size, keys and resizes, and restores the tty",
  async (scheme, context) => {
    const { daemon } = await startMirror({ setUp });
    const tmux = dial(context, `${scheme}://127.0.0.1:${daemon.addresses[scheme === "ws" ? "http" : "tcp"].port}`);
    await tmux.waitFor(scheme === "ws" ? "│size 140x24 on tmux-256color" : "│size 140x24");
    tmux.press("é", "Up", "C-c", "C-z", "Enter", "~", "~");
    await tmux.waitFor("seen [é Up ctrl-c ctrl-z Enter ~]");
    tmux.resize(15, 100);
    await tmux.waitFor(/size 100x15(.*\n){13}└─{98}┘$/);
    tmux.press("q");
    expect(await tmux.ends(scheme === "ws" ? 3 : 0)).toEqual(["Goodbye from the mirror"]);
  },
);

test("it says when it reconnects, and carries on", async (context) => {
  const line = await startLine((await startMirror({ setUp })).port);
  const tmux = dial(context, line.url);
  await tmux.waitFor("seen []");
  tmux.press("a");
  await tmux.waitFor("seen [a]");
  line.cut();
  await tmux.waitFor(/^ cursesd: connection lost, reconnecting/);
  line.mend();
  await tmux.waitFor(/^┌─+┐\n.*seen \[a\]/s);
  expect(tmux.variable("mouse_any_flag")).toBe("1");
  line.cut();
  await tmux.waitFor("reconnecting");
  tmux.press("C-c");
  expect(await tmux.ends(130)).toEqual(["cursesd: reconnected", expect.stringContaining("left the session")]);
});

test("the escape leaves, and the printed command comes back", async (context) => {
  const first = dial(context, (await startMirror({ setUp })).url);
  await first.waitFor("seen []");
  first.press("a", "Enter", "~", ".");
  const [advice] = await first.ends(0);
  const second = dial(context, advice.split("to come back: cursesd connect ")[1], "TERM=vt100 LC_ALL=C");
  await second.waitFor("seen [a Enter]");
  second.press("b");
  await second.waitFor(/on vt100.*seen \[a Enter b\]/s);
});

test.for([
  ["SIGTERM", 143],
  ["SIGHUP", 129],
])("%s restores the terminal", async ([signal, status], context) => {
  const tmux = dial(context, (await startMirror({ setUp })).url);
  await tmux.waitFor("seen []");
  tmux.kill(signal);
  expect(await tmux.ends(status)).toEqual([expect.stringContaining("left the session")]);
});

test("a TCP line that drops restores the terminal", async (context) => {
  const line = await startLine((await startMirror({ setUp })).daemon.addresses.tcp.port);
  const tmux = dial(context, `tcp://127.0.0.1:${line.port}`);
  await tmux.waitFor("seen []");
  line.cut();
  expect(await tmux.ends(1)).toEqual(["cursesd: connection lost"]);
});

test("it asks for a login, and never shows the password or the secret", async (context) => {
  const tmux = dial(context, (await startMirror({ authenticate })).url);
  await tmux.waitFor(/Login:$/);
  tmux.type("sysop\rwrong\r");
  await tmux.waitFor(/incorrect\.\nLogin:$/);
  tmux.type("sysx\x7fop\rno\x15pässword\r");
  await tmux.waitFor("user sysop");
  tmux.type("\r~.");
  expect(await tmux.ends(0)).toEqual([
    ...["Login: sysop", "Password:", "cursesd: Login incorrect.", "Login: sysop", "Password:"],
    "cursesd: left the session; log in again to come back",
  ]);
});

test("a share link watches, until it is revoked", async (context) => {
  let share;
  const { url } = await startMirror({ setUp: (session) => (share = session.share()) });
  const owner = dial(context, url);
  await owner.waitFor("seen []");
  const viewer = dial(context, `'${url}#share=${share.code}'`);
  await viewer.waitFor("seen []");
  viewer.press("x");
  owner.press("a");
  await viewer.waitFor("seen [a]");
  share.revoke();
  expect((await viewer.ends(1)).at(-1)).toMatch(/^cursesd: .*revoked/);
});

test("it works on pipes, with the password first and the keys after it", async () => {
  const { url } = await startMirror({ authenticate });
  const run = await runCli(["connect", url, "--user", "sysop"], { input: "pässword\nq" });
  expect(run).toMatchObject({ status: 3, stdout: expect.stringContaining("Goodbye from the mirror") });
});

test("a failure is one clear line", async () => {
  const { url, port, daemon } = await startMirror({ telnet: 0 });
  const failure = async (...words) => {
    const { status, stdout, stderr } = await runCli(["connect", ...words]);
    expect([stdout, stderr]).toEqual(["", expect.stringMatching(/^cursesd: .*\n$/)]);
    return `${status} ${stderr}`;
  };
  expect(await failure(`localhost:${port}`)).toMatch(/^2 .*expected an address such as ws:/);
  expect(await failure(url.replace("//", "//sysop:secret@"))).toMatch(/^2 (?!.*secret).*password/);
  expect(await failure(url, "--resume", "AAAA-BBBB")).toMatch(/^1 .*session has ended/);
  expect(await failure(`tcp://127.0.0.1:${daemon.addresses.telnet.port}`)).toMatch(/^1 .*that port speaks telnet/);
  await daemon.close();
  expect(await failure(`tcp://127.0.0.1:${port}`)).toMatch(/^1 .*can't reach tcp:.*connection refused/);
});
