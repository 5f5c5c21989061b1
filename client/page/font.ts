// Makes lines and blocks join up. A system font's glyphs never quite fill a cell, and xterm.js draws its own only
// on a canvas, where text can't be found or read out. So a font is made for the very cell size in use.
import type { Terminal } from "@xterm/xterm";
import { cellGlyphs } from "./glyphs.js";
import { type Outline, trueTypeFont } from "./truetype.js";

export const FONT_FAMILY = 'Menlo, Consolas, "DejaVu Sans Mono", "Liberation Mono", "Droid Sans Mono", monospace';

const UNITS_PER_EM = 8192;
/** Browsers round a font's size down, by about this much. */
const SIZE_ROUNDING = 0.013;
/** They round the width of each run of text up, so it had better fall short than over. */
const HAIR = 0.0001;
const CELL_CHARACTERS = "U+2500-259F";

let faces: FontFace[] = [];
let fontsMade = 0;

/** A character's width at a font size, in CSS pixels. */
function advanceAt(size: number): number {
  const context = document.createElement("canvas").getContext("2d") as CanvasRenderingContext2D;
  context.font = `${size}px ${FONT_FAMILY}`;
  return context.measureText("W").width;
}

/** A character's width, as a part of the font's size. */
const ASPECT = advanceAt(1000) / 1000;

/** The device pixels that a cell would be wide at a font size. */
export function cellWidthAt(size: number): number {
  return Math.round(size * ASPECT * devicePixelRatio);
}

/** How far below a row's top its text stands, in CSS pixels. */
function baseline(size: number, rowHeight: number): number {
  const row = document.body.appendChild(document.createElement("div"));
  const mark = row.appendChild(document.createElement("span"));
  row.style.cssText = `position: fixed; top: 0; font: ${size}px/${rowHeight}px ${FONT_FAMILY}`;
  mark.style.display = "inline-block";
  const { bottom } = mark.getBoundingClientRect();
  row.remove();
  return bottom;
}

/** Sets the nearest font size at which cells are whole device pixels wide, and fits lines and blocks to them. */
export async function setFont(terminal: Terminal, screen: HTMLElement, wantedSize: number): Promise<void> {
  const width = cellWidthAt(wantedSize);
  const size = width / ASPECT / devicePixelRatio + SIZE_ROUNDING;
  const advance = advanceAt(size);
  // What rounding is left would let the text drift off the pixel grid along a row, and open cracks between blocks.
  screen.style.setProperty("--cell-correction", `${width / devicePixelRatio - advance - HAIR}px`);
  const name = `cursesd-cells-${++fontsMade}`;
  terminal.options.fontFamily = FONT_FAMILY;
  terminal.options.fontSize = size;

  const rowHeight = screen.offsetHeight / terminal.rows;
  const height = Math.round(rowHeight * devicePixelRatio);
  const ascent = Math.round(baseline(size, rowHeight) * devicePixelRatio);
  const scale = (UNITS_PER_EM * ASPECT) / (advance * devicePixelRatio);
  const glyphs = new Map<number, Outline[]>();
  for (const [codePoint, shapes] of cellGlyphs(width, height)) {
    glyphs.set(
      codePoint,
      shapes.map((shape) => shape.map(([x, y]) => [x * scale, (ascent - y) * scale])),
    );
  }
  const metrics = {
    unitsPerEm: UNITS_PER_EM,
    advance: UNITS_PER_EM * ASPECT,
    ascent: ascent * scale,
    descent: (height - ascent) * scale,
  };
  const bytes = trueTypeFont(name, metrics, glyphs);

  for (const face of faces) document.fonts.delete(face);
  // Claiming every weight and slant keeps the browser from smearing or shearing the glyphs.
  const made = ["normal", "italic"].map(
    (style) => new FontFace(name, bytes, { style, weight: "1 1000", unicodeRange: CELL_CHARACTERS }),
  );
  faces = made;
  const loaded = await Promise.all(made.map((face) => face.load())).catch(() => []);
  if (faces !== made) return;
  for (const face of loaded) document.fonts.add(face);
  terminal.options.fontFamily = `"${name}", ${FONT_FAMILY}`;
}
