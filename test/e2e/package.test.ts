import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { callTcp, folderWith, runCli, startDaemon } from "../support/cli.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const entryPoints = Object.keys(manifest.exports).map((path) => `cursesd${path.slice(1)}`);

const APP = `${entryPoints.map((name, index) => `export * as part${index} from "${name}";`).join("\n")}
import { A_BOLD, type Session } from "cursesd";
export default async function app({ stdscr }: Session): Promise<void> {
  stdscr.addstr("typed", A_BOLD);
  // @ts-expect-error: real types refuse this
  if (!stdscr) stdscr.addstr({});
  await stdscr.getch();
}`;

/** Packs a copy with no scripts, since npm would rebuild the dist/ that other tests are running. */
function pack() {
  const copy = folderWith({ "package.json": JSON.stringify({ ...manifest, scripts: {} }) });
  for (const name of ["dist", "docs", "test", "LICENSE"])
    cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  const report = execFileSync("npm", ["pack", "--json", "--cache", join(copy, "cache")], { cwd: copy, stdio: "pipe" });
  const [{ filename, files }] = JSON.parse(`${report}`);
  return { tarball: join(copy, filename), files: files.map(({ path }) => path) };
}

/** Unpacks it beside its declared dependencies and no others, with no need of a registry. */
function install(tarball, project) {
  const installed = join(project, "node_modules/cursesd");
  mkdirSync(installed, { recursive: true });
  execFileSync("tar", ["-xf", tarball, "--strip-components=1", "-C", installed]);
  for (const name of Object.keys(manifest.dependencies)) {
    mkdirSync(dirname(join(project, "node_modules", name)), { recursive: true });
    symlinkSync(join(ROOT, "node_modules", name), join(project, "node_modules", name));
  }
  return join(installed, manifest.bin.cursesd);
}

test("the tarball ships no test, serves the lobby with its page, and has types that an app compiles against", async () => {
  const { tarball, files } = pack();
  expect(files.filter((path) => /(^|\/)(test|bench)\/|\.(test|bench)\.|tsbuildinfo/.test(path))).toEqual([]);
  const cwd = folderWith({ "package.json": '{ "type": "module" }', "app.ts": APP });
  const main = install(tarball, cwd);
  expect(readFileSync(main, "utf8")).toMatch(/^#!\/usr\/bin\/env node\n/);
  expect((await runCli(["--version"], { cwd, main })).stdout).toBe(`${manifest.version}\n`);

  const lobby = await startDaemon(["--tcp", "0", "--http", "0", "--title", "Packed BBS"], { cwd, main });
  await callTcp(lobby.addresses.tcp).waitFor(/handle/i);
  const site = `http://127.0.0.1:${lobby.addresses.http.port}/`;
  const assets = [...(await (await fetch(site)).text()).matchAll(/(?:src|href)="([^"]+)"/g)].map((match) => match[1]);
  expect(assets).toContain("page.js");
  for (const asset of assets) expect((await fetch(site + asset)).status, asset).toBe(200);

  const flags = "--strict --module nodenext --target es2022 --types node app.ts".split(" ");
  expect(spawnSync(join(ROOT, "node_modules/.bin/tsc"), flags, { cwd, encoding: "utf8" })).toMatchObject({
    stdout: "",
    status: 0,
  });
  const compiled = await startDaemon(["app.js", "--tcp", "0"], { cwd, main });
  await callTcp(compiled.addresses.tcp).waitFor("typed");
});
