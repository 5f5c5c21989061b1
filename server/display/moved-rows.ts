// Finds blocks of wanted rows that the terminal shows, whole or in part, higher up or lower down.
import type { Damage } from "../cells/damage.js";
import { NEVER } from "./capabilities.js";
import { findLandmark, isLandmarkAt, LANDMARK, MOTION, paintCost, paintCostOnBlank } from "./estimate.js";
import { enteringStyle, scrollCost } from "./scroll.js";
import type { Terminal } from "./terminal.js";

/** The rows compared in full with one wanted row, of those that share a landmark with it. */
const MOST_CANDIDATES = 3;
/** A block stops growing once its last rows have lost this many bytes. */
const SLACK = 40;
/** How many rows a block may take in so as to reach the edge of the scroll region, where scrolling is cheaper. */
const FARTHEST_REACH = 6;
const UNWEIGHED = -1;

/** The wanted rows from `first` to `last` are shown `distance` rows lower. Scrolling them saves `gain` bytes. */
export class Block {
  gain = 0;

  constructor(
    public first: number,
    public last: number,
    readonly distance: number,
  ) {}

  /** The rows that scroll. */
  get top(): number {
    return this.first + Math.min(0, this.distance);
  }

  get bottom(): number {
    return this.last + Math.max(0, this.distance);
  }
}

/** For each row, what it costs to paint where it is, what it costs after a scroll, and that scroll's distance. */
let inPlace = new Int32Array(0);
let moved = new Int32Array(0);
let movedBy = new Int32Array(0);

/** Weighs scrolls of the columns from `left` to `right`. Only one search is in use at a time. */
export class RowSearch {
  private readonly width: number;

  constructor(
    private readonly terminal: Terminal,
    private readonly damage: Damage,
    private readonly mayMoveLines: boolean,
    private readonly left = 0,
    private readonly right = terminal.cols - 1,
  ) {
    this.width = right + 1 - left;
    if (inPlace.length < terminal.rows) {
      [inPlace, moved, movedBy] = [0, 0, 0].map(() => new Int32Array(terminal.rows));
    }
    this.forget();
  }

  /** Drops the costs worked out so far. */
  forget(): void {
    for (let y = 0; y < this.terminal.rows; y++) {
      inPlace[y] = UNWEIGHED;
      movedBy[y] = 0;
    }
  }

  costInPlace(y: number): number {
    if (inPlace[y] === UNWEIGHED) {
      const { wanted, shown, cols } = this.terminal;
      const first = Math.max(this.left, this.damage.first(y));
      const count = Math.min(this.right, this.damage.last(y)) + 1 - first;
      inPlace[y] = count > 0 ? paintCost(wanted, y * cols + first, shown, y * cols + first, count, NEVER) : 0;
    }
    return inPlace[y];
  }

  costMoved(y: number, distance: number): number {
    if (movedBy[y] !== distance) {
      const { wanted, shown, cols } = this.terminal;
      const start = y * cols + this.left;
      moved[y] = paintCost(wanted, start, shown, start + distance * cols, this.width, NEVER);
      movedBy[y] = distance;
    }
    return moved[y];
  }

  /** Whether a row was found to be exactly the one shown at that distance. */
  isExact(y: number, distance: number): boolean {
    return movedBy[y] === distance && moved[y] === 0;
  }

  /** How far below a changed row the shown row most like it is. It is 0 if none is any better than the row itself. */
  findDistance(y: number): number {
    const { damage } = this;
    const { cols } = this.terminal;
    const wanted = this.terminal.wanted.cells;
    const shown = this.terminal.shown.cells;
    const first = y * cols + damage.first(y);
    const last = y * cols + Math.min(damage.last(y), cols - LANDMARK);
    const early = findLandmark(wanted, shown, first, last, 1);
    if (early < 0) return 0;
    const late = findLandmark(wanted, shown, Math.max(early, last - LANDMARK), early, -1);
    const middle = findLandmark(wanted, shown, (early + late) >> 1, late, 1);
    let best = 0;
    let bestCost = NEVER;
    let candidates = 0;
    const farthest = Math.max(damage.bottom - y, y - damage.top);
    // 1, -1, 2, -2 and so on: of equal rows, the nearest is the likeliest source.
    for (let distance = 1; distance <= farthest; distance = distance > 0 ? -distance : 1 - distance) {
      if (y + distance < damage.top || y + distance > damage.bottom) continue;
      const offset = distance * cols;
      const alike =
        isLandmarkAt(wanted, middle, shown, middle + offset) ||
        isLandmarkAt(wanted, early, shown, early + offset) ||
        isLandmarkAt(wanted, late, shown, late + offset);
      if (!alike) continue;
      const cost = this.costMoved(y, distance);
      if (cost < bestCost) [best, bestCost] = [distance, cost];
      if (cost === 0 || ++candidates === MOST_CANDIDATES) break;
    }
    return best;
  }

  /** The block around a row that saves most. */
  grow(y: number, distance: number): Block {
    const block = new Block(this.edgeOfGain(y, distance, -1), this.edgeOfGain(y, distance, 1), distance);
    this.weigh(block);
    if (block.gain < -2 * MOTION) return block;
    const above = block.top - this.terminal.top;
    const below = this.terminal.bottom - block.bottom;
    if (above < 0 || below < 0 || below > FARTHEST_REACH) return block;
    const lower = below > 0 ? this.better(block, block.first, block.last + below) : block;
    return above > 0 && above <= FARTHEST_REACH ? this.better(lower, block.first - above, block.last + below) : lower;
  }

  /** Works out a block's gain. */
  weigh(block: Block): void {
    const { terminal } = this;
    const { first, last, distance, top, bottom } = block;
    let gain = MOTION - scrollCost(terminal, top, bottom, distance, this.mayMoveLines);
    for (let y = first; y <= last; y++) gain += this.costInPlace(y) - this.costMoved(y, distance);
    const entering = distance > 0 ? last + 1 : top;
    const style = enteringStyle(terminal, entering, this.left, this.right);
    // The rows that scroll in blank may be a little cheaper for it, but are seldom much so.
    for (let y = entering; y < entering + Math.abs(distance) && gain > -SLACK; y++) {
      const onBlank = paintCostOnBlank(terminal.wanted, y * terminal.cols + this.left, style, this.width, NEVER);
      gain += this.costInPlace(y) - onBlank;
    }
    block.gain = gain;
  }

  private better(block: Block, first: number, last: number): Block {
    const other = new Block(first, last, block.distance);
    this.weigh(other);
    return other.gain >= block.gain ? other : block;
  }

  private edgeOfGain(start: number, distance: number, step: 1 | -1): number {
    const top = Math.max(this.damage.top, -distance);
    const bottom = Math.min(this.damage.bottom, this.terminal.rows - 1 - distance);
    let edge = start;
    let sinceEdge = 0;
    for (let y = start + step; y >= top && y <= bottom && sinceEdge > -SLACK; y += step) {
      sinceEdge += this.costInPlace(y) - this.costMoved(y, distance);
      if (sinceEdge <= 0) continue;
      edge = y;
      sinceEdge = 0;
    }
    return edge;
  }
}
