import { isatty } from "node:tty";

/** What the signals do. */
export interface SignalActions {
  close(): Promise<void>;
  drain(): Promise<void>;
  reload(): void;
}

/** Resolves once a signal has stopped the daemon. SIGTERM drains; SIGINT, or a second signal, closes at once. */
export function obeySignals({ close, drain, reload }: SignalActions): Promise<void> {
  const hadTerminal = isatty(1);
  return new Promise((resolve, reject) => {
    let stopping = false;
    const stop = (gently: boolean) => {
      (gently && !stopping ? drain() : close()).then(resolve, reject);
      stopping = true;
    };
    process.on("SIGINT", () => stop(false));
    process.on("SIGTERM", () => stop(true));
    // The same signal says that the terminal's window was closed, and then nobody expects the daemon to stay.
    process.on("SIGHUP", () => (hadTerminal && !isatty(1) ? stop(false) : reload()));
  });
}
