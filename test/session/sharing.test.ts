import { expect, test } from "vitest";
import { notepad, rawClient, startDaemon, webClient } from "../support/daemon.js";

async function shared(app, readOnly, viewer = {}) {
  const daemon = await startDaemon(app);
  const owner = await webClient(daemon.addresses.http);
  const { resume } = await owner.take("welcome");
  owner.send({ type: "share", readOnly });
  const { code } = await owner.take("shared");
  const guest = await webClient(daemon.addresses.http, { share: code, ...viewer });
  return { daemon, owner, guest, code, resume };
}

test("a read-only viewer sees everything and changes nothing", async () => {
  const { daemon, owner, guest } = await shared(notepad, true);
  expect(await guest.take("welcome")).toEqual({ type: "welcome", session: daemon.sessions[0].id, readOnly: true });
  guest.type("q\x03");
  guest.send({ type: "key", key: "q" });
  guest.send({ type: "paste", text: "q" });
  guest.send({ type: "resize", rows: 24, cols: 60 });
  guest.send({ type: "share", readOnly: false });
  guest.send({ type: "end" });
  expect((await guest.take("error")).code).toBe("forbidden");
  expect((await guest.take("error")).code).toBe("forbidden");
  owner.type("mine");
  for (const client of [owner, guest]) await client.waitFor(/80x24\n> mine$/);
});

test("a share code never makes an owner, even when it is given as a token", async () => {
  const { daemon, code } = await shared(notepad, true);
  const sly = await webClient(daemon.addresses.http, { resume: code });
  const welcome = await sly.take("welcome");
  expect([welcome.readOnly, welcome.resume]).toEqual([true, undefined]);
});

test("a guest types too, and leaving detaches nothing", async () => {
  const { daemon, owner, guest } = await shared(notepad, false, { term: "vt100" });
  guest.type("hi");
  await owner.waitFor("> hi");
  guest.socket.terminate();
  await expect.poll(() => daemon.admin.sessions()).toMatchObject([{ state: "attached", viewers: 0 }]);
});

test("revoking puts the guests out and spends the code, and the token still works", async () => {
  const { daemon, owner, guest, code, resume } = await shared(notepad, false);
  await guest.waitFor(">");
  owner.send({ type: "unshare" });
  expect((await guest.take("error")).code).toBe("revoked");
  expect(guest.buffer.type).toBe("normal");
  const late = await webClient(daemon.addresses.http, { share: code });
  expect((await late.take("error")).code).toBe("unknown-session");
  await (await webClient(daemon.addresses.http, { resume })).waitFor(">");
});

test("a smaller viewer sees the part around the cursor, and its clicks land where it points", async () => {
  const app = async ({ stdscr }) => {
    stdscr.mvaddstr(0, 0, "top left");
    stdscr.mvaddstr(20, 52, "漢字 far corner");
    for (;;) {
      const event = await stdscr.getevent();
      if (event.type === "mouse") stdscr.mvaddstr(0, 0, `at ${event.y},${event.x} `);
    }
  };
  const { owner, guest } = await shared(app, false, { rows: 5, cols: 15 });
  await guest.waitFor("far corner");
  expect(guest.lines()).toEqual(["", "", "", "", " 字 far corner"]);
  expect(guest.cursor()).toEqual([4, 14]);
  guest.type("\x1b[<0;2;5M");
  await owner.waitFor("at 20,54");
});

test("a raw caller joins with Ctrl-R and a share code, and leaves with q", async () => {
  const daemon = await startDaemon(notepad);
  const owner = await webClient(daemon.addresses.http);
  owner.type("on air");
  await owner.waitFor("on air");
  const { code, url } = daemon.sessions[0].share();
  expect(url).toBe(`http://127.0.0.1:${daemon.addresses.http.port}/#share=${code}`);
  const viewer = await rawClient(daemon.addresses.tcp, { rows: 30, cols: 100 });
  viewer.type(`\x12${code}\r`);
  await viewer.waitFor("80x24\n> on air");
  viewer.type("q");
  await viewer.closed;
  expect(await daemon.admin.sessions()).toMatchObject([{ state: "attached", viewers: 0 }]);
});

test("a larger viewer keeps nothing of a screen that has shrunk, or of a notice that has gone", async () => {
  const app = async ({ screen, stdscr }) => {
    for (;;) {
      stdscr.erase();
      stdscr.mvaddstr(screen.LINES - 1, 0, `last of ${screen.LINES}`);
      await stdscr.getch();
    }
  };
  const { daemon, owner, guest } = await shared(app, true, { rows: 40, cols: 90 });
  await guest.waitFor("last of 24");
  owner.send({ type: "resize", rows: 2, cols: 80 });
  await guest.waitFor(/^\nlast of 2$/);
  await daemon.admin.broadcast(`${"long ".repeat(80)}notice`);
  await guest.waitFor("notice");
  guest.type("x");
  await guest.waitFor(/^\nlast of 2$/);
});
