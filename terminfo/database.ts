import { existsSync, readFileSync } from "node:fs";
import { parseCompiledTerminfo } from "./compiled.js";
import { type Terminfo, TerminfoError } from "./entry.js";

const entries = new Map<string, Terminfo>();

function pathOf(name: string): string | undefined {
  if (!/^\w[\w.+-]{0,127}$/.test(name)) return undefined;
  return ["/etc", "/lib", "/usr/share"].map((root) => `${root}/terminfo/${name[0]}/${name}`).find(existsSync);
}

/** Whether programs on this host can find a compiled entry of this name. */
export function isInstalled(name: string): boolean {
  return pathOf(name) !== undefined;
}

/** The description of exactly this name, in any letter case. */
export function findTerminfo(name: string): Terminfo | undefined {
  const path = pathOf(name) ?? pathOf(name.toLowerCase());
  if (path && !entries.has(path)) entries.set(path, parseCompiledTerminfo(readFileSync(path), path));
  return entries.get(path ?? "");
}

/** The description of this name. */
export function loadTerminfo(name: string): Terminfo {
  const entry = findTerminfo(name);
  if (!entry) throw new TerminfoError(`Unknown terminal type ${JSON.stringify(name)}`);
  return entry;
}

/** The description of this name, or else of the fallback. */
export function nearestTerminfo(name: string, fallback = "xterm-256color"): Terminfo {
  return findTerminfo(name) ?? loadTerminfo(fallback);
}
