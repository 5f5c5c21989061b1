import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { need } from "./programs.js";
import { scratchFolder } from "./scratch.js";

/** Runs a shell command in a tmux server of its own, which ends with the test. */
export function startTmux(context, command, { rows = 24, cols = 80 } = {}) {
  const program = need(context, "tmux");
  const socket = join(scratchFolder(), "tmux");
  const env = { ...process.env, LC_ALL: "C.UTF-8", SHELL: "/bin/sh", TMUX: undefined };
  const run = (...words) =>
    execFileSync(program, ["-u", "-f", "/dev/null", "-S", socket, ...words], { env, encoding: "utf8" });
  const options = ["set", "-g", "status", "off", ";", "set", "-g", "remain-on-exit", "on", ";"];
  run(...options, "new-session", "-d", "-x", `${cols}`, "-y", `${rows}`, command);
  onTestFinished(() => void run("kill-server"));
  const text = () => run("capture-pane", "-p").trimEnd();
  return {
    run,
    text,
    /** Keys by tmux's names: `Down`, `Enter`, `C-c`. */
    press: (...keys) => run("send-keys", ...keys),
    type: (characters) => run("send-keys", "-l", "--", characters),
    resize: (newRows, newCols) => run("resize-window", "-x", `${newCols}`, "-y", `${newRows}`),
    /** A tmux format variable, such as `alternate_on`. */
    variable: (name) => run("display-message", "-p", `#{${name}}`).trim(),
    waitFor: (pattern) => expect.poll(text, { interval: 50 }).toMatch(pattern),
  };
}
