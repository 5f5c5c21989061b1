import { readdirSync, readFileSync, readlinkSync } from "node:fs";

function attempt(read) {
  try {
    return read();
  } catch {
    return "";
  }
}

function statOf(pid) {
  const stat = attempt(() => readFileSync(`/proc/${pid}/stat`, "latin1"));
  const [state, parent] = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  return { state, parent: Number(parent) };
}

/** An orphan that only waits for init to reap it is not running. */
export function isRunning(pid) {
  return !["", "Z"].includes(statOf(pid).state);
}

/** This process's children, zombies included. */
export function children() {
  return readdirSync("/proc").filter((name) => /^\d+$/.test(name) && statOf(name).parent === process.pid);
}

/** The ptys that this process holds, by either end. */
export function ptyDescriptors() {
  return readdirSync("/proc/self/fd")
    .map((name) => attempt(() => readlinkSync(`/proc/self/fd/${name}`)))
    .filter((target) => /^\/dev\/pt/.test(target));
}
