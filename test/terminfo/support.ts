import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished, vi } from "vitest";
import { need } from "../support/programs.js";
import { scratchFolder } from "../support/scratch.js";

const OUTPUT = { encoding: "latin1", maxBuffer: 1 << 28, stdio: "pipe" } as const;

/** Sets environment variables until the test ends, and clears the others that steer the search. */
export function useEnvironment(variables) {
  const cleared = {
    TERMINFO: undefined,
    TERMINFO_DIRS: undefined,
    TERMCAP: undefined,
    TERMPATH: undefined,
    HOME: undefined,
  };
  for (const [name, value] of Object.entries({ ...cleared, ...variables })) vi.stubEnv(name, value as string);
  onTestFinished(() => void vi.unstubAllEnvs());
}

/** A scratch folder that holds these files. */
export function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content as string);
  }
  return folder;
}

/** A terminfo folder that tic made from this source. */
export function compileWithTic(context, source) {
  const folder = scratchFolder();
  execFileSync(need(context, "tic", "ncurses-bin"), ["-x", "-o", folder, "-"], { ...OUTPUT, input: source });
  return folder;
}

/** Runs one of ncurses' tools, and gives its output. */
export function ncursesTool(context, tool, args, input = "") {
  return execFileSync(need(context, tool, "ncurses-bin"), args, { ...OUTPUT, input });
}

/** What infocmp prints for each of these terminals. */
export function infocmpEach(context, options, names) {
  const infocmp = need(context, "infocmp", "ncurses-bin");
  return execFileSync("xargs", ["-n1", infocmp, ...options], { ...OUTPUT, input: names.join("\n") });
}

/** What ncurses' own tparm makes of each `[string, ...parameters]`. */
export function expandWithNcurses(context, calls) {
  need(context, "/usr/include/term.h", "libncurses-dev");
  const program = join(scratchFolder(), "expand");
  const source = fileURLToPath(new URL("expand.c", import.meta.url));
  execFileSync(need(context, "gcc"), [source, "-o", program, "-ltinfo"]);
  const lines = calls.map(([string, ...parameters]) => {
    const words = Array.from({ length: 9 }, (_, index) => parameters[index] ?? 0);
    const hex = Buffer.from(string, "latin1").toString("hex");
    return `${hex} ${words.map((word) => (typeof word === "string" ? `=${word}` : word)).join(" ")}\n`;
  });
  const results = execFileSync(program, { ...OUTPUT, input: lines.join("") }).split("\n");
  return results.slice(0, -1).map((hex) => Buffer.from(hex, "hex").toString("latin1"));
}

/** An entry's capabilities of every type, in one object. */
export function valuesOf(entry) {
  return Object.fromEntries(entry.values());
}
