import { isatty } from "node:tty";

/** What the signals do. */
interface SignalActions {
  close(): Promise<void>;
  drain(): Promise<void>;
  reload(): Promise<void>;
}

/** Resolves once a signal has stopped the daemon. SIGTERM drains; SIGINT, or a second signal, closes at once. */
export function obeySignals({ close, drain, reload }: SignalActions): Promise<void> {
  const hadTerminal = isatty(1);
  return new Promise((resolve, reject) => {
    let stopping = false;
    let reloading = Promise.resolve();
    const stop = (gently: boolean) => {
      (gently && !stopping ? drain() : close()).then(resolve, reject);
      stopping = true;
    };
    process.on("SIGINT", () => stop(false));
    process.on("SIGTERM", () => stop(true));
    process.on("SIGHUP", () => {
      // The same signal says that the terminal's window was closed, and then nobody expects the daemon to stay.
      if (hadTerminal && !isatty(1)) stop(false);
      else reloading = reloading.then(reload);
    });
  });
}
