import { BLANK, packCell, TAIL, WIDE } from "./cell.js";

/** A rectangle of cells, row after row. A cell's index is `y * cols + x`. */
export class Grid {
  /** Two words a cell: the style at `2 * index`, the text after it. */
  readonly words: Int32Array;
  /**
   * The same memory, one number a cell, to compare, fill and copy both words at once.
   * A text word is too small ever to make that number NaN.
   */
  readonly cells: Float64Array;

  constructor(
    readonly rows: number,
    readonly cols: number,
  ) {
    this.cells = new Float64Array(rows * cols).fill(packCell(BLANK, 0));
    this.words = new Int32Array(this.cells.buffer);
  }

  text(index: number): number {
    return this.words[2 * index + 1];
  }

  style(index: number): number {
    return this.words[2 * index];
  }

  set(index: number, text: number, style: number): void {
    this.words[2 * index] = style;
    this.words[2 * index + 1] = text;
  }

  /** Fills the cells from `start` up to, but not including, `end`. */
  fill(start: number, end: number, text: number, style: number): void {
    this.cells.fill(packCell(text, style), start, end);
  }

  /** Copies `count` cells from another grid. */
  copyFrom(source: Grid, from: number, to: number, count: number): void {
    const target = this.cells;
    const cells = source.cells;
    for (let i = 0; i < count; i++) target[to + i] = cells[from + i];
  }

  /**
   * Blanks half a wide character left on either side of the boundary before column `x`.
   * Returns the column blanked, or -1.
   */
  mendBoundary(y: number, x: number): number {
    const index = y * this.cols + x;
    const headBefore = x > 0 && (this.text(index - 1) & WIDE) !== 0;
    const tailAfter = x < this.cols && this.text(index) === TAIL;
    if (headBefore === tailAfter) return -1;
    const orphan = headBefore ? index - 1 : index;
    this.words[2 * orphan + 1] = BLANK;
    return orphan - y * this.cols;
  }
}
