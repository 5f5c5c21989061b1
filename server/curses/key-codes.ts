// The codes that `getch` gives for keys, with ncurses' values.

/** What `get_wch` says of a key that is no character. */
export const KEY_CODE_YES = 256;
/** The lowest key code. */
export const KEY_MIN = 257;
/** The Break key. */
export const KEY_BREAK = 257;
/** The down arrow. */
export const KEY_DOWN = 258;
/** The up arrow. */
export const KEY_UP = 259;
/** The left arrow. */
export const KEY_LEFT = 260;
/** The right arrow. */
export const KEY_RIGHT = 261;
/** The Home key. */
export const KEY_HOME = 262;
/** The Backspace key, whether it sends 0x08 or 0x7f. */
export const KEY_BACKSPACE = 263;
/** The base of the function keys; see `KEY_F`. */
export const KEY_F0 = 264;
/** The key that deletes a line. */
export const KEY_DL = 328;
/** The key that inserts a line. */
export const KEY_IL = 329;
/** The Delete key. */
export const KEY_DC = 330;
/** The Insert key. */
export const KEY_IC = 331;
/** The key that ends insert mode. */
export const KEY_EIC = 332;
/** The Clear key. */
export const KEY_CLEAR = 333;
/** The key that clears to the screen's end. */
export const KEY_EOS = 334;
/** The key that clears to the line's end. */
export const KEY_EOL = 335;
/** Scroll forward: Shift with the down arrow. */
export const KEY_SF = 336;
/** Scroll back: Shift with the up arrow. */
export const KEY_SR = 337;
/** The Page Down key. */
export const KEY_NPAGE = 338;
/** The Page Up key. */
export const KEY_PPAGE = 339;
/** The key that sets a tab stop. */
export const KEY_STAB = 340;
/** The key that clears a tab stop. */
export const KEY_CTAB = 341;
/** The key that clears all tab stops. */
export const KEY_CATAB = 342;
/** The numeric keypad's Enter. */
export const KEY_ENTER = 343;
/** Soft reset. */
export const KEY_SRESET = 344;
/** Hard reset. */
export const KEY_RESET = 345;
/** The Print key. */
export const KEY_PRINT = 346;
/** The key that goes to the lower left. */
export const KEY_LL = 347;
/** The keypad's upper left key. */
export const KEY_A1 = 348;
/** The keypad's upper right key. */
export const KEY_A3 = 349;
/** The keypad's middle key. */
export const KEY_B2 = 350;
/** The keypad's lower left key. */
export const KEY_C1 = 351;
/** The keypad's lower right key. */
export const KEY_C3 = 352;
/** Shift with Tab. */
export const KEY_BTAB = 353;
/** The Begin key. */
export const KEY_BEG = 354;
/** The Cancel key. */
export const KEY_CANCEL = 355;
/** The Close key. */
export const KEY_CLOSE = 356;
/** The Command key. */
export const KEY_COMMAND = 357;
/** The Copy key. */
export const KEY_COPY = 358;
/** The Create key. */
export const KEY_CREATE = 359;
/** The End key. */
export const KEY_END = 360;
/** The Exit key. */
export const KEY_EXIT = 361;
/** The Find key. */
export const KEY_FIND = 362;
/** The Help key. */
export const KEY_HELP = 363;
/** The Mark key. */
export const KEY_MARK = 364;
/** The Message key. */
export const KEY_MESSAGE = 365;
/** The Move key. */
export const KEY_MOVE = 366;
/** The Next key. */
export const KEY_NEXT = 367;
/** The Open key. */
export const KEY_OPEN = 368;
/** The Options key. */
export const KEY_OPTIONS = 369;
/** The Previous key. */
export const KEY_PREVIOUS = 370;
/** The Redo key. */
export const KEY_REDO = 371;
/** The Reference key. */
export const KEY_REFERENCE = 372;
/** The Refresh key. */
export const KEY_REFRESH = 373;
/** The Replace key. */
export const KEY_REPLACE = 374;
/** The Restart key. */
export const KEY_RESTART = 375;
/** The Resume key. */
export const KEY_RESUME = 376;
/** The Save key. */
export const KEY_SAVE = 377;
/** Shift with `KEY_BEG`. */
export const KEY_SBEG = 378;
/** Shift with `KEY_CANCEL`. */
export const KEY_SCANCEL = 379;
/** Shift with `KEY_COMMAND`. */
export const KEY_SCOMMAND = 380;
/** Shift with `KEY_COPY`. */
export const KEY_SCOPY = 381;
/** Shift with `KEY_CREATE`. */
export const KEY_SCREATE = 382;
/** Shift with `KEY_DC`. */
export const KEY_SDC = 383;
/** Shift with `KEY_DL`. */
export const KEY_SDL = 384;
/** The Select key. */
export const KEY_SELECT = 385;
/** Shift with `KEY_END`. */
export const KEY_SEND = 386;
/** Shift with `KEY_EOL`. */
export const KEY_SEOL = 387;
/** Shift with `KEY_EXIT`. */
export const KEY_SEXIT = 388;
/** Shift with `KEY_FIND`. */
export const KEY_SFIND = 389;
/** Shift with `KEY_HELP`. */
export const KEY_SHELP = 390;
/** Shift with `KEY_HOME`. */
export const KEY_SHOME = 391;
/** Shift with `KEY_IC`. */
export const KEY_SIC = 392;
/** Shift with `KEY_LEFT`. */
export const KEY_SLEFT = 393;
/** Shift with `KEY_MESSAGE`. */
export const KEY_SMESSAGE = 394;
/** Shift with `KEY_MOVE`. */
export const KEY_SMOVE = 395;
/** Shift with `KEY_NEXT`. */
export const KEY_SNEXT = 396;
/** Shift with `KEY_OPTIONS`. */
export const KEY_SOPTIONS = 397;
/** Shift with `KEY_PREVIOUS`. */
export const KEY_SPREVIOUS = 398;
/** Shift with `KEY_PRINT`. */
export const KEY_SPRINT = 399;
/** Shift with `KEY_REDO`. */
export const KEY_SREDO = 400;
/** Shift with `KEY_REPLACE`. */
export const KEY_SREPLACE = 401;
/** Shift with `KEY_RIGHT`. */
export const KEY_SRIGHT = 402;
/** Shift with `KEY_RESUME`. */
export const KEY_SRSUME = 403;
/** Shift with `KEY_SAVE`. */
export const KEY_SSAVE = 404;
/** Shift with `KEY_SUSPEND`. */
export const KEY_SSUSPEND = 405;
/** Shift with `KEY_UNDO`. */
export const KEY_SUNDO = 406;
/** The Suspend key. */
export const KEY_SUSPEND = 407;
/** The Undo key. */
export const KEY_UNDO = 408;
/** A mouse event is ready for `getmouse`. */
export const KEY_MOUSE = 409;
/** The screen has a new size. */
export const KEY_RESIZE = 410;
/** The highest standard key code. */
export const KEY_MAX = 511;

/** The code of function key `n`, from 0 to 63. */
export function KEY_F(n: number): number {
  return KEY_F0 + n;
}
