import { tparm } from "./tparm.js";

/** Expands a cursor motion. The column comes first. */
export function tgoto(string: string, column: number, row: number): string {
  return tparm(string, row, column);
}
