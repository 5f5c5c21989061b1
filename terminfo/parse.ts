import { findStrictly } from "./database.js";
import type { Terminfo } from "./entry.js";
import { SourceFile } from "./source-file.js";
import { termcapSyntax } from "./termcap.js";
import { terminfoSyntax } from "./terminfo-source.js";

/**
 * Every description in terminfo source, given as text or as a file's bytes. `use=` can name another of them, or any
 * known terminal. A mistake throws a `TerminfoError` that names `fileName`, the line and the cause.
 */
export function parseTerminfoSource(source: string | Uint8Array, fileName = "terminfo"): Terminfo[] {
  return new SourceFile(source, fileName, terminfoSyntax, findStrictly).all();
}

/**
 * Every description in a termcap file, with terminfo's names, parameters and padding. `tc=` can name another of them,
 * or any known terminal. A mistake throws a `TerminfoError` that names `fileName`, the line and the cause.
 */
export function parseTermcap(source: string | Uint8Array, fileName = "termcap"): Terminfo[] {
  return new SourceFile(source, fileName, termcapSyntax, findStrictly).all();
}
