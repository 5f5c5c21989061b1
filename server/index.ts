// The public interface of the `cursesd` package.
import type { Daemon, ServeOptions } from "./daemon/types.js";
import type { App } from "./session/types.js";

export type {
  FocusEvent,
  InputEvent,
  KeyEvent,
  Modifiers,
  MouseEvent,
  PasteEvent,
  ResizeEvent,
} from "../protocol/events.js";
export type { Charset, Features } from "../protocol/terminal.js";
export * from "./curses/index.js";
export type { Settings } from "./daemon/options.js";
export type { Authenticate } from "./daemon/setup.js";
export type { Daemon, ServeOptions } from "./daemon/types.js";
export * from "./host/index.js";
export type { Bus, BusMessage, Json, Member } from "./session/bus.js";
export { SessionEnded } from "./session/ended.js";
export type * from "./session/types.js";
export type { Credentials } from "./transport/listener.js";

/** Starts a daemon that runs `app` once for each caller. It does from code what `cursesd serve` does. */
export async function serve(app: App, options?: ServeOptions): Promise<Daemon> {
  // Loaded here, so that a program which only draws never pays for the daemon.
  return (await import("./daemon/serve.js")).serve(app, options);
}
