// node-pty's native half, which is not public: package.json pins the version for this file's sake.
// The JavaScript half loses output at exit, turns IUTF8 off when asked for exact bytes, and has an unsafe write queue.
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { ProgramError } from "./errors.js";

interface ForkOptions {
  file: string;
  args: string[];
  env: Record<string, string>;
  cwd: string;
  rows: number;
  cols: number;
  uid: number;
  gid: number;
  utf8: boolean;
}

/** The two system calls that Node lacks. */
interface NativePty {
  /** Gives the master's descriptor, which is non-blocking, and the slave's path. */
  fork(options: ForkOptions, onExit: (code: number, signal: number) => void): { fd: number; pid: number; pty: string };
  resize(master: number, rows: number, cols: number): void;
}

function load(): NativePty {
  const require = createRequire(import.meta.url);
  const loader = require.resolve("node-pty/lib/utils.js");
  const { dir, module: native } = require(loader).loadNativeModule("pty");
  const helper = resolve(dirname(loader), dir, "spawn-helper");
  return {
    fork({ file, args, env, cwd, rows, cols, uid, gid, utf8 }, onExit) {
      const variables = Object.entries(env).map(([name, value]) => `${name}=${value}`);
      return native.fork(file, args, variables, cwd, cols, rows, uid, gid, utf8, helper, onExit);
    },
    resize: (master, rows, cols) => native.resize(master, cols, rows, 0, 0),
  };
}

let loaded: NativePty | undefined;

/** Loads the addon at first use. */
export function loadNativePty(): NativePty {
  if (process.platform === "win32") throw new ProgramError("refused", "Hosting a program needs Linux or macOS.");
  try {
    loaded ??= load();
    return loaded;
  } catch (error) {
    throw new ProgramError("refused", `Cannot host programs: node-pty did not load. ${(error as Error).message}`);
  }
}
