import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { folderWith, startDaemon } from "../support/cli.js";
import { rawClient } from "../support/daemon.js";
import { codeBlocks } from "../support/docs.js";
import { need } from "../support/programs.js";
import { scratchFolder } from "../support/scratch.js";
import { startTmux } from "../support/tmux.js";

const ROOT = new URL("../../", import.meta.url);
const PAGES = [
  "README.md",
  ...readdirSync(new URL("docs", ROOT)).flatMap((name) => (name.endsWith(".md") ? [`docs/${name}`] : [])),
];

test("the README's app runs as written, for a real telnet", async (context) => {
  const cwd = folderWith({ "hello.mjs": codeBlocks("README.md", "js")[0] });
  const { port } = (await startDaemon(["hello.mjs", "--telnet", "0"], { cwd })).addresses.telnet;
  const pane = startTmux(context, `${need(context, "telnet", "inetutils-telnet")} 127.0.0.1 ${port}; cat`);
  await pane.waitFor("Hello! Press q to leave.");
  pane.type("x");
  await pane.waitFor("Hello! Press q to leave. That was not q.");
  pane.type("q");
  await pane.waitFor("Connection closed");
});

test("the daemon that docs/sessions.md starts from code logs a user in, and drains", async () => {
  const env = { ...process.env, GUEST_PASSWORD: "open sesame", XDG_STATE_HOME: scratchFolder(), FORCE_COLOR: "0" };
  const words = ["--input-type=module", "--eval", codeBlocks("docs/sessions.md", "js")[0]];
  const child = spawn(process.execPath, words, { cwd: fileURLToPath(ROOT), env, stdio: ["ignore", "pipe", "ignore"] });
  onTestFinished(() => void child.kill("SIGKILL"));
  const [port] = await once(child.stdout, "data");
  const client = await rawClient({ host: "127.0.0.1", port: Number(port) });
  client.type("guest\ropen sesame\r");
  await client.waitFor(/Hello, guest. Your resume code is (\w{4}-){3}\w{4}\./);
  child.kill("SIGTERM");
  await client.waitFor("shutting down");
  client.type("x");
  expect((await once(child, "exit"))[0]).toBe(0);
});

test.for(PAGES)("every link in %s leads somewhere", (page) => {
  const anchorsOf = (url) =>
    [...readFileSync(url, "utf8").matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const here = new URL(page, ROOT);
  const prose = readFileSync(here, "utf8").replace(/^```.*?^```$|`[^`\n]*`/gms, "");
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)]+)\)/g)].flatMap(([, link]) => {
    const url = new URL(link, here);
    return existsSync(url) && (!url.hash || anchorsOf(url).includes(url.hash.slice(1))) ? [] : [link];
  });
  expect(broken).toEqual([]);
});
