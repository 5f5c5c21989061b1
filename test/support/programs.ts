import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** The full path of a program on PATH or in the system's sbin folders. */
export function findProgram(name) {
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin", "/sbin"];
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

/**
 * Skips the test, naming the Debian package, unless a program (or an absolute path) is there.
 * Under CI the test fails instead. Returns the full path.
 */
export function need(context, program, debianPackage = program) {
  const path = program.startsWith("/") ? existsSync(program) && program : findProgram(program);
  if (path) return path;
  const message = `${program} is missing: install the package ${debianPackage}`;
  if (process.env.CI === "true") throw new Error(message);
  console.warn(`skipped: ${message}`);
  return context.skip(message);
}
