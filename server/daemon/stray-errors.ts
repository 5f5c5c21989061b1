import { isSessionEnd } from "../session/ended.js";

type Handler = (error: unknown) => void;

/** One for each open daemon. The newest hears, since nothing tells whose app an error came from. */
const handlers: Handler[] = [];

function handle(error: unknown): void {
  if (!isSessionEnd(error)) handlers.at(-1)?.(error);
}

/** Keeps a throwing timer or an unhandled rejection from ending the process. Returns the way to stop. */
export function catchStrayErrors(handler: Handler): () => void {
  if (handlers.push(handler) === 1) process.on("uncaughtException", handle).on("unhandledRejection", handle);
  return () => {
    handlers.splice(handlers.indexOf(handler), 1);
    if (handlers.length === 0) process.off("uncaughtException", handle).off("unhandledRejection", handle);
  };
}
