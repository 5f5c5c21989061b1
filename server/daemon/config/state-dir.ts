import { existsSync } from "node:fs";
import { tmpdir, userInfo } from "node:os";
import { isAbsolute, join } from "node:path";

/** The XDG state folder for cursesd, or a temporary one for an account that has no home. */
export function defaultStateDir(env: NodeJS.ProcessEnv = process.env): string {
  if (env.XDG_STATE_HOME && isAbsolute(env.XDG_STATE_HOME)) return join(env.XDG_STATE_HOME, "cursesd");
  const home = env.HOME || accountHome();
  // Containers give "/" to an unknown user, and system accounts name a folder that is not there.
  if (home && home !== "/" && isAbsolute(home) && existsSync(home)) return join(home, ".local", "state", "cursesd");
  return join(tmpdir(), `cursesd-${process.getuid?.() ?? "state"}`);
}

function accountHome(): string | undefined {
  try {
    return userInfo().homedir;
  } catch {
    return undefined; // a user id with no line in /etc/passwd
  }
}
