/** Whose manual a screen follows where they disagree. */
export type DialectName = "ncurses" | "svr4" | "bsd";

const ncurses = {
  /** The cursor stays on the last column until the next character comes. */
  defersWrap: false,
  /** A scroll refreshes the window, unless it is a pad. */
  scrollRefreshes: false,
  /** `leaveok` hides the cursor. */
  leaveHidesCursor: false,
  /** Under `leaveok`, a refresh moves the window's cursor to where the terminal's ends up. */
  leaveMovesCursor: false,
  /** Without newline mapping, `addch("\n")` keeps the column. */
  newlineKeepsColumn: false,
  /** `raw` ends newline mapping. */
  rawEndsMapping: true,
  /** The clear flag works only on windows that cover the screen. */
  clearsOnlyScreens: false,
  /** `touchline` takes a row and two columns, not a row and a count. */
  touchesColumns: false,
  /** `mvwin` takes subwindows along, and keeps a subwindow inside its parent. */
  movesSubwindows: false,
  /** A read with echo in cooked mode uses cbreak for the call. */
  echoForcesCbreak: false,
  /** Echo is a plain `addch` of what `getch` returns, and its failure is that of `getch`. */
  echoesWithAddch: false,
  /** `box` leaves its corners blank where the last would scroll the terminal. */
  boxAvoidsLastCell: false,
  /** `delwin` deletes a window that still has subwindows. */
  deletesParents: false,
  /** `initscr` takes the default type when its input is no terminal, and makes a new screen at every call. */
  initscrStartsOver: false,
  /** `prefresh` refuses a rectangle that runs past the pad, where ncurses trims it. */
  padRectangleMustFit: false,
  /** `refresh` on a pad is an error, where ncurses repeats the last `prefresh`. */
  refusesPadRefresh: false,
};

/** The points on which the manuals disagree. */
export type Dialect = Readonly<typeof ncurses>;

const DIALECTS: Record<DialectName, Dialect> = {
  ncurses,
  svr4: {
    ...ncurses,
    scrollRefreshes: true,
    leaveHidesCursor: true,
    rawEndsMapping: false,
    padRectangleMustFit: true,
    refusesPadRefresh: true,
  },
  bsd: {
    ...ncurses,
    defersWrap: true,
    leaveMovesCursor: true,
    newlineKeepsColumn: true,
    clearsOnlyScreens: true,
    touchesColumns: true,
    movesSubwindows: true,
    echoForcesCbreak: true,
    echoesWithAddch: true,
    boxAvoidsLastCell: true,
    deletesParents: true,
    initscrStartsOver: true,
  },
};

export function dialectNamed(name: DialectName): Dialect {
  if (Object.hasOwn(DIALECTS, name)) return DIALECTS[name];
  throw new RangeError(`unknown dialect ${JSON.stringify(name)}: choose ${Object.keys(DIALECTS).join(", ")}`);
}
