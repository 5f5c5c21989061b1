// Real client programs, in a real terminal, against a whole daemon.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import ssh2 from "ssh2";
import { expect, onTestFinished, test } from "vitest";
import { startDaemon } from "../support/daemon.js";
import { Emulator } from "../support/emulator.js";
import { need } from "../support/programs.js";
import { scratchFolder } from "../support/scratch.js";
import { startTmux } from "../support/tmux.js";
import { dial, makeCertificate, SSH_OPTIONS } from "./support.js";

/** Shows its terminal and every event, in a box. `q` ends it. */
async function viewer({ screen, stdscr }) {
  screen.raw();
  for (const seen = []; ; ) {
    stdscr.erase();
    stdscr.box();
    stdscr.mvaddstr(1, 2, `${screen.termname()} ${screen.COLS}x${screen.LINES}`);
    stdscr.mvaddstr(2, 2, `keys: ${seen.join(" ")};`);
    const event = await stdscr.getevent();
    if (event.key === "q") return;
    if (event.type === "key") seen.push(`${event.ctrl ? "^" : ""}${event.key}`);
    if (event.type === "mouse") seen.push(`${event.action}@${event.x},${event.y}`);
  }
}

const TERM = "screen-256color";
const DEFAULT_TERM = "xterm-256color";
const raw = (command) => `stty raw -echo; ${command}`;

/** How to run each client, and the type that the daemon learns. `resizes` marks those that report a new size. */
const CLIENTS = {
  "inetutils telnet": {
    program: ["inetutils-telnet", "inetutils-telnet"],
    command: (run, { telnet }) => `${run} 127.0.0.1 ${telnet.port}`,
    term: TERM,
    resizes: true,
  },
  "BusyBox telnet": {
    program: ["busybox", "busybox"],
    command: (run, { telnet }) => `${run} telnet 127.0.0.1 ${telnet.port}`,
    term: TERM,
  },
  "plink -telnet": {
    program: ["plink", "putty-tools"],
    command: (run, { telnet }) => `${run} -telnet -P ${telnet.port} 127.0.0.1`,
    term: "xterm",
    resizes: true,
  },
  "plink -raw": {
    program: ["plink", "putty-tools"],
    // plink makes the tty that it was given non-blocking, so cat opens its own.
    command: (run, { tcp }) => raw(`cat </dev/tty | ${run} -raw -P ${tcp.port} 127.0.0.1`),
  },
  "plink -ssh": {
    program: ["plink", "putty-tools"],
    command: (run, { ssh }, key) => `${run} -ssh -batch -no-antispoof -hostkey ${key} -P ${ssh.port} -l me 127.0.0.1`,
    term: "xterm",
    resizes: true,
  },
  nc: { program: ["nc", "netcat-openbsd"], command: (run, { tcp }) => raw(`${run} 127.0.0.1 ${tcp.port}`) },
  socat: { program: ["socat", "socat"], command: (run, { tcp }) => `${run} -,rawer TCP:127.0.0.1:${tcp.port}` },
  OpenSSH: {
    program: ["ssh", "openssh-client"],
    command: (run, { ssh }) => `${run} ${SSH_OPTIONS.join(" ")} -p ${ssh.port} 127.0.0.1`,
    term: TERM,
    resizes: true,
  },
};

function inTmux(context, command) {
  return startTmux(context, `export TERM=${TERM} HOME=${scratchFolder()}; ${command}; echo "status $?"; cat`, {
    rows: 30,
    cols: 100,
  });
}

test.for(Object.entries(CLIENTS))("%s draws, types, resizes and leaves", async ([, client], context) => {
  const program = need(context, ...client.program);
  const daemon = await startDaemon(viewer, { telnet: 0, ssh: 0 });
  const terminal = inTmux(context, client.command(program, daemon.addresses, daemon.hostKeyFingerprint));
  await terminal.waitFor(`${client.term ?? DEFAULT_TERM} 100x30`);
  await terminal.waitFor(/^┌─{98}┐\n(?:│.{98}│\n){28}└─{98}┘$/);
  terminal.press("a", "Enter", "Up", "Enter", "BSpace", "F5", "C-Right", "C-a", "é", "漢");
  await terminal.waitFor("keys: a Enter Up Enter Backspace F5 ^Right ^a é 漢;");
  if (client.resizes) {
    terminal.resize(50, 200);
    await terminal.waitFor(/^┌─{198}┐\n│ \S+ 200x50 /);
  }
  terminal.press("q");
  await expect.poll(() => terminal.variable("alternate_on")).toBe("0");
  expect(terminal.text()).not.toMatch(/keys:|\^\[/);
});

test("socat reaches a TLS port", async (context) => {
  const [tlsCert, tlsKey] = ["cert", "key"].map((name) => join(scratchFolder(), name));
  const { cert, key } = makeCertificate(context);
  writeFileSync(tlsCert, cert);
  writeFileSync(tlsKey, key);
  const { addresses } = await startDaemon(viewer, { tlsCert, tlsKey });
  const socat = need(context, "socat");
  const terminal = inTmux(context, `${socat} -,rawer OPENSSL:127.0.0.1:${addresses.tcp.port},cafile=${tlsCert}`);
  await terminal.waitFor("100x30");
  terminal.press("q");
  await terminal.waitFor("status 0");
});

test("OpenSSH asks for a password, again after a wrong one", async (context) => {
  const authenticate = async ({ user, password }) => (password === "secret" ? { name: user, admin: false } : undefined);
  const { addresses } = await startDaemon(viewer, { ssh: 0, authenticate });
  const terminal = inTmux(context, CLIENTS.OpenSSH.command(need(context, "ssh", "openssh-client"), addresses));
  await terminal.waitFor("password:");
  terminal.type("wrong\r");
  await terminal.waitFor(/password:.*password:/s);
  terminal.type("secret\r");
  await terminal.waitFor("100x30");
  terminal.press("q");
  await terminal.waitFor("status 0");
});

/** Sends bytes to the telnet port, and answers nothing. */
async function scriptedTelnet(opening, size = {}) {
  const { addresses } = await startDaemon(viewer, { telnet: 0, escapeDelay: 300 });
  const client = dial(addresses.telnet.port);
  const screen = new Emulator(size);
  client.socket.on("data", (bytes) =>
    screen.write(Buffer.from(bytes.toString("latin1").replace(/\xff\xfa.*?\xff\xf0|\xff../gs, ""), "latin1")),
  );
  client.send(opening);
  return { screen, send: client.send };
}

test.for([
  ["", `${DEFAULT_TERM} 80x24`],
  ["\xff\xfb\x18\xff\xfc\x1f\xff\xfa\x18\0VT220\xff\xf0", "vt220 80x24"],
  ["\xff\xfb\x1f\xff\xfa\x1f\0\xff\xff\0\x1e\xff\xf0", " 255x30"],
  ["\xff\xfb\x1f\xff\xfa\x1f\0\0\0\0\xff\xf0", " 80x24"],
  [`\xff\xfb\x1f\xff\xfa\x1f${"\xff".repeat(8)}\xff\xf0`, " 1000x300"],
  ["\xff\xfb\x18\xff\xfa\x18\0../../etc/passwd\xff\xf0", `${DEFAULT_TERM} 80x24`],
])("a telnet client that says %j and no more gets %s", async ([opening, expected]) => {
  const { screen } = await scriptedTelnet(opening, { rows: 300, cols: 1000 });
  await screen.waitFor(expected);
});

test("keys that are split across packets arrive whole, and a lone ESC after its delay", async () => {
  const { screen, send } = await scriptedTelnet("ls\r\0\x1b");
  send("[<0;250;4M\xed");
  await screen.waitFor("keys: l s Enter press@249,3;");
  send("\x95\x9c\b\x7f\x1b");
  await screen.waitFor("press@249,3 한 Backspace Backspace Escape;");
});

test("an SSH terminal of no size and an unknown type gets the defaults, then follows its window", async () => {
  const { addresses } = await startDaemon(viewer, { ssh: 0 });
  const screen = new Emulator({ rows: 50, cols: 200 });
  const client = new ssh2.Client().on("error", () => {}).connect({ ...addresses.ssh, username: "me" });
  onTestFinished(() => void client.destroy());
  const channel = await new Promise((resolve) =>
    client.on("ready", () => client.shell({ term: "xterm-ghostty", rows: 0, cols: 0 }, (_, opened) => resolve(opened))),
  );
  channel.on("data", screen.write);
  await screen.waitFor(/xterm-\S+ 80x24/);
  channel.setWindow(50, 200, 0, 0);
  await screen.waitFor(/^┌─{198}┐\n│ \S+ 200x50 /);
});
