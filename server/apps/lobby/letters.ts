// Large letters for the lobby's title.

/** Five rows of pixels for each character. */
const FONT: Record<string, string | undefined> = {
  A: ".##. #..# #### #..# #..#",
  B: "###. #..# ###. #..# ###.",
  C: ".### #... #... #... .###",
  D: "###. #..# #..# #..# ###.",
  E: "#### #... ###. #... ####",
  F: "#### #... ###. #... #...",
  G: ".### #... #.## #..# .###",
  H: "#..# #..# #### #..# #..#",
  I: "### .#. .#. .#. ###",
  J: "...# ...# ...# #..# .##.",
  K: "#..# #.#. ##.. #.#. #..#",
  L: "#... #... #... #... ####",
  M: "#...# ##.## #.#.# #...# #...#",
  N: "#..# ##.# #.## #..# #..#",
  O: ".##. #..# #..# #..# .##.",
  P: "###. #..# ###. #... #...",
  Q: ".##. #..# #..# #.#. .#.#",
  R: "###. #..# ###. #..# #..#",
  S: ".### #... .##. ...# ###.",
  T: "##### ..#.. ..#.. ..#.. ..#..",
  U: "#..# #..# #..# #..# .##.",
  V: "#...# #...# #...# .#.#. ..#..",
  W: "#...# #...# #.#.# ##.## #...#",
  X: "#..# #..# .##. #..# #..#",
  Y: "#...# .#.#. ..#.. ..#.. ..#..",
  Z: "#### ...# .##. #... ####",
  0: ".##. #.## #..# ##.# .##.",
  1: ".#. ##. .#. .#. ###",
  2: "###. ...# .##. #... ####",
  3: "###. ...# .##. ...# ###.",
  4: "#..# #..# #### ...# ...#",
  5: "#### #... ###. ...# ###.",
  6: ".##. #... ###. #..# .##.",
  7: "#### ...# ..#. .#.. .#..",
  8: ".##. #..# .##. #..# .##.",
  9: ".##. #..# .### ...# .##.",
  " ": ". . . . .",
  "-": "... ... ### ... ...",
  ".": ". . . . #",
  "!": "# # # . #",
  "'": "# # . . .",
};

/** Whether a pixel of a glyph is lit. At scale 2 a pixel becomes four, and diagonal steps are filled in. */
function isLit(glyph: readonly string[], scale: 1 | 2, y: number, x: number): boolean {
  const at = (row: number, column: number): boolean => glyph[row]?.[column] === "#";
  if (scale === 1) return at(y, x);
  const [row, column] = [y >> 1, x >> 1];
  const [nearRow, nearColumn] = [row + (y % 2 ? 1 : -1), column + (x % 2 ? 1 : -1)];
  return at(row, column) || (at(nearRow, column) && at(row, nearColumn) && !at(nearRow, nearColumn));
}

/** A text in half blocks: 3 rows tall at scale 1, and 5 at scale 2. Undefined if the font lacks a character. */
export function largeLetters(text: string, scale: 1 | 2): string[] | undefined {
  const glyphs = [...text.toUpperCase()].map((character) => FONT[character]?.split(" "));
  if (!glyphs.every((glyph) => glyph !== undefined)) return undefined;
  const rowOf = (glyph: string[], row: number): string =>
    Array.from({ length: glyph[0].length * scale }, (_, x) => {
      const [upper, lower] = [isLit(glyph, scale, 2 * row, x), isLit(glyph, scale, 2 * row + 1, x)];
      return " ▄▀█"[2 * Number(upper) + Number(lower)];
    }).join("");
  return Array.from({ length: Math.ceil((5 * scale) / 2) }, (_, row) =>
    glyphs.map((glyph) => rowOf(glyph, row)).join(" "),
  );
}
