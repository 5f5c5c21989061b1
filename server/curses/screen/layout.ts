// How `stdscr`, ripped-off lines and windows share a terminal, whatever its size.
import { BLANK } from "../../cells/cell.js";
import type { Canvas } from "../drawing/canvas.js";
import { resizeWindow, shiftFamily } from "../drawing/geometry.js";
import { stageWindow } from "../drawing/refreshing.js";
import type { ScreenState } from "./state.js";

/** Places the ripped-off lines. Those that would leave `stdscr` no row wait below the screen's edge. */
export function placeRippedLines(screen: ScreenState): void {
  const { rows, cols } = screen.frame.grid;
  let top = 0;
  let bottom = rows;
  for (const { canvas, above } of screen.ripped ?? []) {
    let y = rows;
    if (bottom - top > canvas.rows) {
      y = above ? top : bottom - canvas.rows;
      if (above) top += canvas.rows;
      else bottom = y;
    }
    resizeWindow(canvas, canvas.rows, cols);
    shiftFamily(canvas, y - canvas.top, 0);
  }
  screen.rippedAbove = top;
  screen.lines = bottom - top;
}

/** A side that spanned the screen still does (Infinity). Any other keeps its length, as far as there is room. */
function wantedSize(canvas: Canvas, lines: number, cols: number): { rows: number; cols: number } {
  return (
    canvas.wantedSize ?? {
      rows: canvas.rows === lines ? Number.POSITIVE_INFINITY : canvas.rows,
      cols: canvas.cols === cols ? Number.POSITIVE_INFINITY : canvas.cols,
    }
  );
}

function refit(canvas: Canvas, wanted: { rows: number; cols: number }): void {
  const { parent, screen } = canvas;
  const { grid } = screen.frame;
  const rows = Math.min(wanted.rows, parent ? parent.rows - canvas.parentY : screen.lines);
  const cols = Math.min(wanted.cols, parent ? parent.cols - canvas.parentX : grid.cols);
  resizeWindow(canvas, rows, cols);
  canvas.wantedSize = wanted;
  canvas.touched.markAll();
}

/** Keeps the picture of the area that `stdscr` has, where that area now is. */
function resizeFrame(screen: ScreenState, rows: number, cols: number): void {
  const { frame, rippedAbove, lines } = screen;
  const old = frame.grid;
  frame.resize(rows, cols);
  placeRippedLines(screen);
  if (!screen.ripped) return;
  const kept = Math.min(cols, old.cols);
  frame.grid.fill(0, rows * cols, BLANK, 0);
  for (let y = 0; y < Math.min(lines, screen.lines); y++) {
    frame.grid.copyFrom(old, (rippedAbove + y) * old.cols, (screen.rippedAbove + y) * cols, kept);
    frame.grid.mendBoundary(screen.rippedAbove + y, kept);
  }
}

/** Copies a window to the frame without taking the cursor there. */
export function stageAside(canvas: Canvas): void {
  const { screen } = canvas;
  const { cursorY, cursorX, leavesCursor } = screen;
  stageWindow(canvas);
  screen.placeCursor(cursorY, cursorX);
  screen.leavesCursor = leavesCursor;
}

export function resizeScreen(screen: ScreenState, rows: number, cols: number): void {
  const windows = screen.canvases().filter((canvas) => canvas.role === "window");
  const wanted = windows.map((canvas) => wantedSize(canvas, screen.lines, screen.frame.grid.cols));
  resizeFrame(screen, rows, cols);
  for (const canvas of screen.own) {
    resizeWindow(canvas, canvas.role === "window" ? screen.lines : rows, cols);
    canvas.touched.markAll();
  }
  for (const [index, canvas] of windows.entries()) refit(canvas, wanted[index]);
  screen.placeCursor(screen.cursorY, Math.min(screen.cursorX, cols - 1));
  for (const { canvas, redraw } of screen.ripped ?? []) {
    redraw?.();
    stageAside(canvas);
  }
}
