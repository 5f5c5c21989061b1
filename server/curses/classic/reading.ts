// The C names of the routines that read keys and cells. What C writes through a pointer is returned.
import { afterMove, onStdscr, onWindow } from "./forms.js";

/** See `Window.getch`. */
export const wgetch = onWindow("getch");
/** `wgetch` on `stdscr`. */
export const getch = onStdscr(wgetch);
/** `wmove`, then `wgetch`. */
export const mvwgetch = afterMove(wgetch);
/** `mvwgetch` on `stdscr`. */
export const mvgetch = onStdscr(mvwgetch);

/** See `Window.getstr`. */
export const wgetstr = onWindow("getstr");
/** `wgetstr` on `stdscr`. */
export const getstr = onStdscr(wgetstr);
/** `wmove`, then `wgetstr`. */
export const mvwgetstr = afterMove(wgetstr);
/** `mvwgetstr` on `stdscr`. */
export const mvgetstr = onStdscr(mvwgetstr);

/** See `Window.getnstr`. */
export const wgetnstr = onWindow("getnstr");
/** `wgetnstr` on `stdscr`. */
export const getnstr = onStdscr(wgetnstr);
/** `wmove`, then `wgetnstr`. */
export const mvwgetnstr = afterMove(wgetnstr);
/** `mvwgetnstr` on `stdscr`. */
export const mvgetnstr = onStdscr(mvwgetnstr);

/** See `Window.inch`. */
export const winch = onWindow("inch");
/** `winch` on `stdscr`. */
export const inch = onStdscr(winch);
/** `wmove`, then `winch`. */
export const mvwinch = afterMove(winch);
/** `mvwinch` on `stdscr`. */
export const mvinch = onStdscr(mvwinch);

/** See `Window.instr`. */
export const winstr = onWindow("instr");
/** `winstr` on `stdscr`. */
export const instr = onStdscr(winstr);
/** `wmove`, then `winstr`. */
export const mvwinstr = afterMove(winstr);
/** `mvwinstr` on `stdscr`. */
export const mvinstr = onStdscr(mvwinstr);

/** See `Window.innstr`. */
export const winnstr = onWindow("innstr");
/** `winnstr` on `stdscr`. */
export const innstr = onStdscr(winnstr);
/** `wmove`, then `winnstr`. */
export const mvwinnstr = afterMove(winnstr);
/** `mvwinnstr` on `stdscr`. */
export const mvinnstr = onStdscr(mvwinnstr);

/** See `Window.inchstr`. */
export const winchstr = onWindow("inchstr");
/** `winchstr` on `stdscr`. */
export const inchstr = onStdscr(winchstr);
/** `wmove`, then `winchstr`. */
export const mvwinchstr = afterMove(winchstr);
/** `mvwinchstr` on `stdscr`. */
export const mvinchstr = onStdscr(mvwinchstr);

/** See `Window.inchstr`. */
export const winchnstr = onWindow("inchstr");
/** `winchnstr` on `stdscr`. */
export const inchnstr = onStdscr(winchnstr);
/** `wmove`, then `winchnstr`. */
export const mvwinchnstr = afterMove(winchnstr);
/** `mvwinchnstr` on `stdscr`. */
export const mvinchnstr = onStdscr(mvwinchnstr);

/** See `Window.scanw`. */
export const wscanw = onWindow("scanw");
/** `wscanw` on `stdscr`. */
export const scanw = onStdscr(wscanw);

/** See `Window.timeout`. */
export const wtimeout = onWindow("timeout");
/** `wtimeout` on `stdscr`. */
export const timeout = onStdscr(wtimeout);

/** See `Window.scanw`. */
export const vwscanw = onWindow("scanw");
/** See `Window.scanw`. */
export const vw_scanw = onWindow("scanw");
/** See `Window.keypad`. */
export const keypad = onWindow("keypad");
/** See `Window.nodelay`. */
export const nodelay = onWindow("nodelay");
/** See `Window.notimeout`. */
export const notimeout = onWindow("notimeout");
/** See `Window.getdelay`. */
export const wgetdelay = onWindow("getdelay");
/** See `Window.enclose`. */
export const wenclose = onWindow("enclose");
/** See `Window.mouse_trafo`. */
export const wmouse_trafo = onWindow("mouse_trafo");
/** `wmouse_trafo` on `stdscr`. */
export const mouse_trafo = onStdscr(wmouse_trafo);
