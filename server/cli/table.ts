import { textWidth } from "../cells/graphemes.js";
import { printable } from "../daemon/printable.js";

/** Rows as aligned columns. Whatever a cell holds is shown as text. */
export function formatTable(rows: readonly (readonly string[])[]): string {
  const cells = rows.map((row) => row.map(printable));
  const widths = cells[0].map((_, column) => cells.reduce((most, row) => Math.max(most, textWidth(row[column])), 0));
  const pad = (cell: string, column: number) => cell + " ".repeat(widths[column] - textWidth(cell));
  return cells.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}
