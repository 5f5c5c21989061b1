// A small scrolling sheet to type on, written with the C names. It shows how text wraps and scrolls at a window's edges.
import type { App } from "cursesd";
import {
  A_DIM,
  attroff,
  attron,
  box,
  COLS,
  cbreak,
  classicApp,
  curscr,
  delwin,
  endwin,
  erase,
  getcurx,
  getcury,
  initscr,
  KEY_BACKSPACE,
  KEY_RESIZE,
  keypad,
  LINES,
  mvaddnstr,
  mvwdelch,
  mvwin,
  newwin,
  nl,
  noecho,
  refresh,
  scrollok,
  stdscr,
  TRUE,
  touchwin,
  type WINDOW,
  waddch,
  wgetch,
  wnoutrefresh,
  wrefresh,
  wresize,
  wstandend,
  wstandout,
} from "cursesd/classic";

const SHEET_ROWS = 10;
const SHEET_COLS = 40;
const HELP = "q or Esc leaves, Tab highlights, Ctrl-L repaints";
const ESCAPE = "\x1b";
const CTRL_D = "\x04";
const CTRL_L = "\f";

/** Centres the sheet, with a frame and the help line where there is room for them. */
function layOut(sheet: WINDOW): void {
  const rows = Math.max(1, Math.min(SHEET_ROWS, LINES - 4));
  const cols = Math.max(1, Math.min(SHEET_COLS, COLS - 2));
  const top = (LINES - rows) >> 1;
  const left = (COLS - cols) >> 1;

  wresize(sheet, rows, cols);
  mvwin(sheet, top, left);
  erase();
  attron(A_DIM);
  mvaddnstr(LINES - 1, Math.max(0, (COLS - HELP.length) / 2), HELP, COLS);
  attroff(A_DIM);
  wnoutrefresh(stdscr);
  if (top > 0 && left > 0) {
    const frame = newwin(rows + 2, cols + 2, top - 1, left - 1);
    box(frame, 0, 0);
    wnoutrefresh(frame);
    delwin(frame);
  }
  touchwin(sheet);
}

async function main(): Promise<void> {
  initscr();
  cbreak();
  noecho();
  nl();

  const sheet = newwin(1, 1, 0, 0);
  let highlighted = false;
  scrollok(sheet, TRUE);
  keypad(sheet, TRUE);
  layOut(sheet);

  for (;;) {
    const key = await wgetch(sheet);
    if (key === "q" || key === ESCAPE || key === CTRL_D) break;
    switch (key) {
      case "\t":
        highlighted = !highlighted;
        if (highlighted) wstandout(sheet);
        else wstandend(sheet);
        break;
      case CTRL_L:
        wrefresh(curscr);
        break;
      case KEY_BACKSPACE:
        mvwdelch(sheet, getcury(sheet), getcurx(sheet) - 1);
        break;
      case KEY_RESIZE:
        layOut(sheet);
        break;
      default:
        if (typeof key === "string") waddch(sheet, key);
    }
  }

  delwin(sheet);
  erase();
  refresh();
  endwin();
}

const typewriter: App = classicApp(main);
export default typewriter;
