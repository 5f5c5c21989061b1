// Runs an app with no sockets, for its author's tests.
export type { AppRun, CellLook, RunOptions } from "./run.js";
export { runApp } from "./run.js";
