import { once } from "node:events";
import { connect, createServer } from "node:net";
import { onTestFinished } from "vitest";
import { startDaemon } from "../support/daemon.js";

function describeEvent(event) {
  const held = ["ctrl", "alt", "shift"].filter((name) => event[name]).map((name) => `${name}-`);
  if (event.type === "key") return held.join("") + event.key;
  if (event.type === "mouse") return `${event.action}-${event.button}@${event.y},${event.x}`;
  return event.type === "paste" ? `paste(${event.text.length > 30 ? event.text.length : event.text})` : undefined;
}

/** Shows its terminal, its size and all its input so far. `q` ends it with exit code 3, and `D` detaches. */
async function mirror(session, { events, setUp }) {
  const { screen, stdscr } = session;
  const seen = [];
  screen.raw();
  screen.bracketedPaste(true);
  screen.setTitle("The mirror");
  setUp?.(session);
  for (;;) {
    stdscr.erase();
    stdscr.box();
    stdscr.mvaddstr(1, 1, `size ${screen.COLS}x${screen.LINES} on ${screen.termname()}`);
    stdscr.mvaddstr(2, 1, `user ${session.user ?? "nobody"} 漢😀e\u0301`);
    stdscr.mvaddstr(3, 1, `seen [${seen.join(" ")}]`);
    const event = await stdscr.getevent();
    events.push(event);
    if (event.key === "q") break;
    if (event.key === "D") session.detach();
    else if (describeEvent(event)) seen.push(describeEvent(event));
  }
  session.exitCode = 3;
  session.farewell("Goodbye from the mirror\n");
}

/** Lets in `sysop`, whose password is `pässword`. */
export const authenticate = async ({ user, password }) =>
  user === "sysop" && password === "pässword" ? { name: user, admin: false } : undefined;

/** Serves the mirror, or another app, until the test ends. `events` gathers the mirror's input. */
export async function startMirror({ app = undefined, setUp = undefined, ...options } = {}) {
  const events = [];
  const daemon = await startDaemon(app ?? ((session) => mirror(session, { events, setUp })), options);
  const { port } = daemon.addresses.http;
  return { daemon, events, port, url: `http://127.0.0.1:${port}/` };
}

/** A line to a port that the test can cut and mend, or make silent as a dead route is. */
export async function startLine(port) {
  const sockets = new Set();
  let up = true;
  const server = createServer((near) => {
    if (!up) return void near.destroy();
    const far = connect(port, "127.0.0.1");
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from.on("error", () => to.destroy()).on("close", () => sockets.delete(from));
      from.setNoDelay().pipe(to);
    }
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const cut = () => {
    up = false;
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => {
    cut();
    server.close();
  });
  return {
    port: server.address().port,
    url: `http://127.0.0.1:${server.address().port}/`,
    cut,
    mend: () => {
      up = true;
    },
    /** The open connections pass nothing more. New ones work. */
    silence: () => {
      for (const socket of sockets) socket.unpipe();
    },
  };
}
