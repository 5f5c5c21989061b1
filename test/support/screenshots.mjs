// Makes docs/images/lobby.png and console.png: a real daemon with real callers, seen in Chromium. Build first.
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { serve } from "cursesd";
import { chromium } from "playwright-core";
import ssh2 from "ssh2";
import WebSocket from "ws";
import { bundledApps } from "../../dist/server/apps/index.js";

const IMAGES = fileURLToPath(new URL("../../docs/images/", import.meta.url));
const PASSWORD = "placeholder";
const GRAPH_SECONDS = 24;

const stateDir = mkdtempSync(join(tmpdir(), "cursesd-"));
const daemon = await serve(await bundledApps.lobby({ title: "cursesd", doors: [] }), {
  ...{ telnet: 0, tcp: 0, http: 0, ssh: 0, stateDir },
  logDestination: { write() {} },
  authenticate: ({ user, password }) => password === PASSWORD && { name: user, admin: user === "sysop" },
});
const { addresses } = daemon;

async function overSocket(address, user) {
  const socket = connect(address).on("error", () => {});
  let seen = "";
  socket.on("data", (bytes) => (seen = (seen + bytes).slice(-2000)));
  for (const [prompt, answer] of [
    [/login:|name:/i, user],
    [/password:/i, PASSWORD],
  ]) {
    while (!prompt.test(seen)) await once(socket, "data");
    socket.write(`${answer}\r`);
  }
  return (keys) => socket.write(keys);
}

async function overSsh(user, term) {
  const client = new ssh2.Client().on("error", () => {});
  await once(client.connect({ ...addresses.ssh, username: user, password: PASSWORD }), "ready");
  const shell = await new Promise((resolve) =>
    client.shell({ term, rows: 40, cols: 120 }, (_, stream) => resolve(stream)),
  );
  shell.resume();
  return (keys) => shell.write(keys);
}

async function overWebSocket(user, term) {
  const socket = new WebSocket(`ws://127.0.0.1:${addresses.http.port}/ws`, "cursesd.v1");
  await once(socket, "open");
  socket.send(JSON.stringify({ type: "hello", term, rows: 24, cols: 80 }));
  await once(socket, "message");
  socket.send(JSON.stringify({ type: "login", user, password: PASSWORD }));
  return (keys) => socket.send(Buffer.from(keys));
}

/** Sizes the window so that the terminal has just so many cells. */
async function fit(page, rows, cols) {
  for (let attempt = 0; attempt < 5; attempt++) {
    await sleep(400);
    const [nowCols, nowRows] = (await page.locator("#size").textContent()).split("×").map(Number);
    if (nowCols === cols && nowRows === rows) return;
    const cells = await page.locator(".xterm-screen").boundingBox();
    const { width, height } = page.viewportSize();
    await page.setViewportSize({
      width: Math.round(width + ((cols - nowCols) * cells.width) / nowCols),
      height: Math.round(height + ((rows - nowRows) * cells.height) / nowRows),
    });
  }
  throw new Error(`The terminal would not become ${cols}x${rows}.`);
}

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
try {
  const page = await browser.newPage({ viewport: { width: 800, height: 520 }, deviceScaleFactor: 2 });
  await page.goto(`http://127.0.0.1:${addresses.http.port}/`);
  await page.getByLabel("User name").fill("sysop");
  await page.getByLabel("Password").fill(PASSWORD);
  await page.getByRole("button", { name: "Log in" }).click();
  const callers = [
    await overSocket(addresses.telnet, "caller-1"),
    await overSsh("caller-2", "tmux-256color"),
    await overWebSocket("caller-3", "xterm-256color"),
    await overSsh("caller-4", "vt220"),
    await overSocket(addresses.tcp, "caller-5"),
    await overSsh("caller-6", "linux"),
  ];
  await fit(page, 24, 80);
  await page.getByText("7 online").waitFor();
  mkdirSync(IMAGES, { recursive: true });
  await page.screenshot({ path: join(IMAGES, "lobby.png") });

  await fit(page, 28, 96);
  await page.keyboard.press("a");
  for (const [index, keys] of ["c", "c", "ep", "c", "t"].entries()) callers[index](keys);
  for (let second = 0; second < GRAPH_SECONDS; second++) {
    // Traffic that swells and ebbs, so that the graphs have something to show.
    for (let beat = 0; beat < 10; beat++) {
      if (beat < 5 + 5 * Math.sin(second / 2)) callers[2](beat % 2 ? "b" : " ");
      await sleep(100);
    }
    if (second === 8) await overSsh("caller-7", "xterm-256color");
    if (second === 14) (await overSsh("caller-8", "screen-256color"))("d\r");
    if (second === 20) await overWebSocket("caller-9", "xterm-256color");
    if (second < 20) callers[[0, 1, 3][second % 3]](`message ${second}\r`);
  }
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("ArrowDown");
  await sleep(300);
  await page.screenshot({ path: join(IMAGES, "console.png") });
} finally {
  await browser.close();
  await daemon.close();
  rmSync(stateDir, { recursive: true });
}
