// The public curses interface.
export { rgb } from "../cells/color.js";
export type { MouseTracking } from "../cells/frame.js";
export { clipText, graphemes, textWidth } from "../cells/graphemes.js";
export * from "./acs.js";
export * from "./constants.js";
export type { RipoffLine, ScreenSetup } from "./create.js";
export type { DialectName } from "./dialect.js";
export type { Character, ComplexCharacter } from "./drawing/characters.js";
export type { Scanned } from "./format/scanf.js";
export { keyname, unctrl, unctrllen } from "./input/keys.js";
export type { MouseReport } from "./input/mouse.js";
export * from "./key-codes.js";
export * from "./mouse-codes.js";
export { type NewtermOptions, newterm, type TerminalOutput } from "./newterm.js";
export { Screen } from "./screen/screen.js";
export { Window } from "./window/window.js";
