/** Rows or columns of a window or pad, as in ncurses. */
export const MAX_SIDE = 32_767;
/** Cells of one window, pad or screen: 128 MiB. */
export const MAX_CELLS = 1 << 24;
/** Lines that `ripoffline` can take. */
export const MAX_RIPPED_LINES = 5;
/** Characters in a line of input when the caller names no limit, as in a Linux tty. */
export const MAX_LINE = 4096;
/** Events, and characters of pasted text, that may wait unread before the terminal is paused. */
export const MAX_QUEUED_EVENTS = 1024;
export const MAX_QUEUED_TEXT = 1 << 18;
/** Keys that `ungetch` holds. */
export const MAX_PUSHED_BACK = 4096;
/** The widest field or longest precision in a `printw` format. */
export const MAX_FIELD = 65_536;

/** Whether `value` is a whole number from 0 up to, but not including, `limit`. */
export function isBelow(value: number, limit: number): boolean {
  return (value | 0) === value && value >= 0 && value < limit;
}

export function areIntegers(...values: number[]): boolean {
  return values.every(Number.isInteger);
}

/** Why no grid can have this size, or undefined if one can. */
export function sizeFault(rows: number, cols: number): string | undefined {
  const size = `${String(rows)} rows by ${String(cols)} columns`;
  if (!areIntegers(rows, cols)) return `${size} is no size in whole numbers`;
  if (rows < 1 || cols < 1) return `${size} holds no cells`;
  if (rows > MAX_SIDE || cols > MAX_SIDE) return `${size} is over the limit of ${MAX_SIDE} a side`;
  return rows * cols > MAX_CELLS ? `${size} is over the limit of ${MAX_CELLS} cells` : undefined;
}

/** Throws, in the name of `routine`, unless a grid can have this size. */
export function checkSize(routine: string, rows: number, cols: number): void {
  const fault = sizeFault(rows, cols);
  if (fault) throw new RangeError(`${routine}: ${fault}`);
}
