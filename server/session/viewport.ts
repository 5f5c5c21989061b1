import { codePointWidth } from "../../protocol/width.js";
import { BLANK, REVERSE, TAIL, textOfCodePoint, WIDE } from "../cells/cell.js";
import { Frame } from "../cells/frame.js";

/** The least move of `origin` that keeps `cursor` within `size` of `extent`. */
function follow(origin: number, cursor: number, size: number, extent: number): number {
  const holdingCursor = Math.min(cursor, Math.max(origin, cursor - size + 1));
  return Math.max(0, Math.min(holdingCursor, extent - size));
}

/** A terminal's own copy of a frame, where it has another size or a banner to show. */
export class Viewport {
  readonly frame: Frame;
  top = 0;
  left = 0;

  constructor(
    readonly source: Frame,
    readonly rows: number,
    readonly cols: number,
  ) {
    this.frame = new Frame(rows, cols, source.palette, source.clusters);
  }

  /** Copies the part of the source around its cursor, under the banner if there is one. */
  compose(banner: string | undefined): void {
    const { grid: from, wishes } = this.source;
    const { grid } = this.frame;
    this.top = follow(this.top, wishes.cursorY, this.rows, from.rows);
    this.left = follow(this.left, wishes.cursorX, this.cols, from.cols);
    const width = Math.min(this.cols, from.cols);
    grid.fill(0, this.rows * this.cols, BLANK, 0);
    for (let y = 0; y < Math.min(this.rows, from.rows); y++) {
      grid.copyFrom(from, (this.top + y) * from.cols + this.left, y * this.cols, width);
      grid.mendBoundary(y, 0);
      grid.mendBoundary(y, width);
    }
    Object.assign(this.frame.wishes, wishes);
    this.frame.wishes.cursorY -= this.top;
    this.frame.wishes.cursorX -= this.left;
    if (banner !== undefined) this.drawBanner(banner);
    this.frame.damage.markAll();
  }

  /** Draws from the top, on as many rows as the text needs. */
  private drawBanner(banner: string): void {
    const { grid } = this.frame;
    let index = 0;
    for (const character of ` ${banner}`.normalize().replace(/\p{Cc}/gu, " ")) {
      const codePoint = character.codePointAt(0) as number;
      const width = codePointWidth(codePoint);
      if (width === 0 || width > this.cols) continue;
      if ((index % this.cols) + width > this.cols) grid.set(index++, BLANK, REVERSE);
      if (index >= grid.cells.length) return;
      const text = textOfCodePoint(codePoint);
      grid.set(index++, text, REVERSE);
      if (text & WIDE) grid.set(index++, TAIL, REVERSE);
    }
    grid.fill(index, Math.ceil(index / this.cols) * this.cols, BLANK, REVERSE);
  }
}
