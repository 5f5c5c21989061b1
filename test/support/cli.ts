// Runs the built command line, as users do.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished } from "vitest";
import { Emulator } from "./emulator.js";
import { scratchFolder } from "./scratch.js";

export const MAIN = fileURLToPath(new URL("../../dist/server/cli/main.js", import.meta.url));
/** The command, for a shell. */
export const CURSESD = `'${process.execPath}' '${MAIN}'`;

/** A scratch folder that holds files, given as `{ name: content }`. */
export function folderWith(files, folder = scratchFolder()) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Starts `cursesd`, which ends with the test. `stdout` and `stderr` grow, and `exited` gives the status. */
export function spawnCli(words, { env = {}, cwd = undefined, input = "", main = MAIN } = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("CURSESD_"));
  const environment = { ...Object.fromEntries(inherited), XDG_STATE_HOME: scratchFolder(), ...env };
  const child = spawn(process.execPath, [main, ...words], { cwd, env: environment });
  const run = { child, stdout: "", stderr: "", exited: once(child, "close").then(([code, signal]) => code ?? signal) };
  for (const name of ["stdout", "stderr"]) child[name].setEncoding("utf8").on("data", (text) => (run[name] += text));
  child.stdin.on("error", () => {}).end(input);
  onTestFinished(async () => {
    child.kill("SIGINT");
    const force = setTimeout(() => child.kill("SIGKILL"), 5000);
    await run.exited;
    clearTimeout(force);
  });
  return run;
}

/** Runs `cursesd` to its end, and gives `{ status, stdout, stderr }`. */
export async function runCli(words, options = {}) {
  const run = spawnCli(words, options);
  const status = await run.exited;
  return { status, stdout: run.stdout, stderr: run.stderr };
}

/**
 * Runs `cursesd serve` with a state folder of its own, until it has said where it listens. Name listeners with port 0:
 * `startDaemon(["--tcp", "0"])`. Adds `addresses` (as `serve()` gives them), `stateDir`, `logs()` and `waitForLog()`.
 */
export async function startDaemon(words, options = {}) {
  const stateDir = options.stateDir ?? join(scratchFolder(), "state");
  const run = spawnCli(["serve", "--state-dir", stateDir, ...words], options);
  await expect.poll(() => run.stdout.includes("Connect with:") || run.child.exitCode !== null).toBe(true);
  if (run.child.exitCode !== null) throw new Error(`cursesd exited with ${await run.exited}: ${run.stderr}`);
  const addresses = {};
  for (const [, kind, way] of run.stdout.matchAll(/^ {2}(\w+) +(.*)$/gm)) {
    const [, port] = /(?:-p |[: ])(\d+)(?![\d.\]])/.exec(way);
    addresses[kind] = { host: way.includes("::1") ? "::1" : "127.0.0.1", port: Number(port) };
  }
  const logs = () => (run.stderr.match(/^\{.*\}$/gm) ?? []).map((line) => JSON.parse(line));
  const waitForLog = (pattern) => expect.poll(() => run.stderr).toMatch(pattern);
  return Object.assign(run, { addresses, stateDir, logs, waitForLog });
}

/** An emulator on a raw TCP listener, with `socket`, `type(text)` and the promise `closed`. If `silent`, it answers no query. */
export function callTcp(address, { silent = false, ...size } = {}) {
  const socket = connect({ ...address, noDelay: true }).on("error", () => {});
  const emulator = new Emulator({ ...size, onReply: silent ? undefined : (reply) => socket.write(reply) });
  socket.on("data", emulator.write);
  onTestFinished(() => void socket.destroy());
  const closed = new Promise((resolve) => socket.once("close", resolve));
  return Object.assign(emulator, { socket, closed, type: (text) => socket.write(text) });
}
