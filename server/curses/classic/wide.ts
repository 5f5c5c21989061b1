// The C names for wide characters. Every routine takes any text, so these are the narrow ones again.
import { afterMove, onScreen, onStdscr, onWindow } from "./forms.js";

/** See `Window.addch`. */
export const wadd_wch = onWindow("addch");
/** `wadd_wch` on `stdscr`. */
export const add_wch = onStdscr(wadd_wch);
/** `wmove`, then `wadd_wch`. */
export const mvwadd_wch = afterMove(wadd_wch);
/** `mvwadd_wch` on `stdscr`. */
export const mvadd_wch = onStdscr(mvwadd_wch);

/** See `Window.addstr`. */
export const waddwstr = onWindow("addstr");
/** `waddwstr` on `stdscr`. */
export const addwstr = onStdscr(waddwstr);
/** `wmove`, then `waddwstr`. */
export const mvwaddwstr = afterMove(waddwstr);
/** `mvwaddwstr` on `stdscr`. */
export const mvaddwstr = onStdscr(mvwaddwstr);

/** See `Window.addnstr`. */
export const waddnwstr = onWindow("addnstr");
/** `waddnwstr` on `stdscr`. */
export const addnwstr = onStdscr(waddnwstr);
/** `wmove`, then `waddnwstr`. */
export const mvwaddnwstr = afterMove(waddnwstr);
/** `mvwaddnwstr` on `stdscr`. */
export const mvaddnwstr = onStdscr(mvwaddnwstr);

/** See `Window.addchstr`. */
export const wadd_wchstr = onWindow("addchstr");
/** `wadd_wchstr` on `stdscr`. */
export const add_wchstr = onStdscr(wadd_wchstr);
/** `wmove`, then `wadd_wchstr`. */
export const mvwadd_wchstr = afterMove(wadd_wchstr);
/** `mvwadd_wchstr` on `stdscr`. */
export const mvadd_wchstr = onStdscr(mvwadd_wchstr);

/** See `Window.addchstr`. */
export const wadd_wchnstr = onWindow("addchstr");
/** `wadd_wchnstr` on `stdscr`. */
export const add_wchnstr = onStdscr(wadd_wchnstr);
/** `wmove`, then `wadd_wchnstr`. */
export const mvwadd_wchnstr = afterMove(wadd_wchnstr);
/** `mvwadd_wchnstr` on `stdscr`. */
export const mvadd_wchnstr = onStdscr(mvwadd_wchnstr);

/** See `Window.insch`. */
export const wins_wch = onWindow("insch");
/** `wins_wch` on `stdscr`. */
export const ins_wch = onStdscr(wins_wch);
/** `wmove`, then `wins_wch`. */
export const mvwins_wch = afterMove(wins_wch);
/** `mvwins_wch` on `stdscr`. */
export const mvins_wch = onStdscr(mvwins_wch);

/** See `Window.insstr`. */
export const wins_wstr = onWindow("insstr");
/** `wins_wstr` on `stdscr`. */
export const ins_wstr = onStdscr(wins_wstr);
/** `wmove`, then `wins_wstr`. */
export const mvwins_wstr = afterMove(wins_wstr);
/** `mvwins_wstr` on `stdscr`. */
export const mvins_wstr = onStdscr(mvwins_wstr);

/** See `Window.insnstr`. */
export const wins_nwstr = onWindow("insnstr");
/** `wins_nwstr` on `stdscr`. */
export const ins_nwstr = onStdscr(wins_nwstr);
/** `wmove`, then `wins_nwstr`. */
export const mvwins_nwstr = afterMove(wins_nwstr);
/** `mvwins_nwstr` on `stdscr`. */
export const mvins_nwstr = onStdscr(mvwins_nwstr);

/** See `Window.hline`. */
export const whline_set = onWindow("hline");
/** `whline_set` on `stdscr`. */
export const hline_set = onStdscr(whline_set);
/** `wmove`, then `whline_set`. */
export const mvwhline_set = afterMove(whline_set);
/** `mvwhline_set` on `stdscr`. */
export const mvhline_set = onStdscr(mvwhline_set);

/** See `Window.vline`. */
export const wvline_set = onWindow("vline");
/** `wvline_set` on `stdscr`. */
export const vline_set = onStdscr(wvline_set);
/** `wmove`, then `wvline_set`. */
export const mvwvline_set = afterMove(wvline_set);
/** `mvwvline_set` on `stdscr`. */
export const mvvline_set = onStdscr(mvwvline_set);

/** See `Window.get_wch`. */
export const wget_wch = onWindow("get_wch");
/** `wget_wch` on `stdscr`. */
export const get_wch = onStdscr(wget_wch);
/** `wmove`, then `wget_wch`. */
export const mvwget_wch = afterMove(wget_wch);
/** `mvwget_wch` on `stdscr`. */
export const mvget_wch = onStdscr(mvwget_wch);

/** See `Window.getstr`. */
export const wget_wstr = onWindow("getstr");
/** `wget_wstr` on `stdscr`. */
export const get_wstr = onStdscr(wget_wstr);
/** `wmove`, then `wget_wstr`. */
export const mvwget_wstr = afterMove(wget_wstr);
/** `mvwget_wstr` on `stdscr`. */
export const mvget_wstr = onStdscr(mvwget_wstr);

/** See `Window.getnstr`. */
export const wgetn_wstr = onWindow("getnstr");
/** `wgetn_wstr` on `stdscr`. */
export const getn_wstr = onStdscr(wgetn_wstr);
/** `wmove`, then `wgetn_wstr`. */
export const mvwgetn_wstr = afterMove(wgetn_wstr);
/** `mvwgetn_wstr` on `stdscr`. */
export const mvgetn_wstr = onStdscr(mvwgetn_wstr);

/** See `Window.in_wch`. */
export const win_wch = onWindow("in_wch");
/** `win_wch` on `stdscr`. */
export const in_wch = onStdscr(win_wch);
/** `wmove`, then `win_wch`. */
export const mvwin_wch = afterMove(win_wch);
/** `mvwin_wch` on `stdscr`. */
export const mvin_wch = onStdscr(mvwin_wch);

/** See `Window.instr`. */
export const winwstr = onWindow("instr");
/** `winwstr` on `stdscr`. */
export const inwstr = onStdscr(winwstr);
/** `wmove`, then `winwstr`. */
export const mvwinwstr = afterMove(winwstr);
/** `mvwinwstr` on `stdscr`. */
export const mvinwstr = onStdscr(mvwinwstr);

/** See `Window.innstr`. */
export const winnwstr = onWindow("innstr");
/** `winnwstr` on `stdscr`. */
export const innwstr = onStdscr(winnwstr);
/** `wmove`, then `winnwstr`. */
export const mvwinnwstr = afterMove(winnwstr);
/** `mvwinnwstr` on `stdscr`. */
export const mvinnwstr = onStdscr(mvwinnwstr);

/** See `Window.in_wchstr`. */
export const win_wchstr = onWindow("in_wchstr");
/** `win_wchstr` on `stdscr`. */
export const in_wchstr = onStdscr(win_wchstr);
/** `wmove`, then `win_wchstr`. */
export const mvwin_wchstr = afterMove(win_wchstr);
/** `mvwin_wchstr` on `stdscr`. */
export const mvin_wchstr = onStdscr(mvwin_wchstr);

/** See `Window.in_wchstr`. */
export const win_wchnstr = onWindow("in_wchstr");
/** `win_wchnstr` on `stdscr`. */
export const in_wchnstr = onStdscr(win_wchnstr);
/** `wmove`, then `win_wchnstr`. */
export const mvwin_wchnstr = afterMove(win_wchnstr);
/** `mvwin_wchnstr` on `stdscr`. */
export const mvin_wchnstr = onStdscr(mvwin_wchnstr);

/** See `Window.echochar`. */
export const wecho_wchar = onWindow("echochar");
/** `wecho_wchar` on `stdscr`. */
export const echo_wchar = onStdscr(wecho_wchar);

/** See `Window.border`. */
export const wborder_set = onWindow("border");
/** `wborder_set` on `stdscr`. */
export const border_set = onStdscr(wborder_set);

/** See `Window.bkgd`. */
export const wbkgrnd = onWindow("bkgd");
/** `wbkgrnd` on `stdscr`. */
export const bkgrnd = onStdscr(wbkgrnd);

/** See `Window.bkgdset`. */
export const wbkgrndset = onWindow("bkgdset");
/** `wbkgrndset` on `stdscr`. */
export const bkgrndset = onStdscr(wbkgrndset);

/** See `Window.getbkgrnd`. */
export const wgetbkgrnd = onWindow("getbkgrnd");
/** `wgetbkgrnd` on `stdscr`. */
export const getbkgrnd = onStdscr(wgetbkgrnd);

/** See `Window.box`. */
export const box_set = onWindow("box");
/** See `Window.pechowchar`. */
export const pecho_wchar = onWindow("pechowchar");
/** See `Screen.ungetch`. */
export const unget_wch = onScreen("ungetch");
/** See `Screen.erasechar`. */
export const erasewchar = onScreen("erasechar");
/** See `Screen.killchar`. */
export const killwchar = onScreen("killchar");
/** See `Screen.slk_set`. */
export const slk_wset = onScreen("slk_set");
