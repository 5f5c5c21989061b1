// The C names of the routines that make, place, style and refresh windows.
import { onStdscr, onWindow } from "./forms.js";

/** See `Window.move`. */
export const wmove = onWindow("move");
/** `wmove` on `stdscr`. */
export const move = onStdscr(wmove);

/** See `Window.refresh`. */
export const wrefresh = onWindow("refresh");
/** `wrefresh` on `stdscr`. */
export const refresh = onStdscr(wrefresh);

/** See `Window.attron`. */
export const wattron = onWindow("attron");
/** `wattron` on `stdscr`. */
export const attron = onStdscr(wattron);

/** See `Window.attroff`. */
export const wattroff = onWindow("attroff");
/** `wattroff` on `stdscr`. */
export const attroff = onStdscr(wattroff);

/** See `Window.attrset`. */
export const wattrset = onWindow("attrset");
/** `wattrset` on `stdscr`. */
export const attrset = onStdscr(wattrset);

/** See `Window.attr_on`. */
export const wattr_on = onWindow("attr_on");
/** `wattr_on` on `stdscr`. */
export const attr_on = onStdscr(wattr_on);

/** See `Window.attr_off`. */
export const wattr_off = onWindow("attr_off");
/** `wattr_off` on `stdscr`. */
export const attr_off = onStdscr(wattr_off);

/** See `Window.attr_set`. */
export const wattr_set = onWindow("attr_set");
/** `wattr_set` on `stdscr`. */
export const attr_set = onStdscr(wattr_set);

/** See `Window.attr_get`. */
export const wattr_get = onWindow("attr_get");
/** `wattr_get` on `stdscr`. */
export const attr_get = onStdscr(wattr_get);

/** See `Window.color_set`. */
export const wcolor_set = onWindow("color_set");
/** `wcolor_set` on `stdscr`. */
export const color_set = onStdscr(wcolor_set);

/** See `Window.standout`. */
export const wstandout = onWindow("standout");
/** `wstandout` on `stdscr`. */
export const standout = onStdscr(wstandout);

/** See `Window.standend`. */
export const wstandend = onWindow("standend");
/** `wstandend` on `stdscr`. */
export const standend = onStdscr(wstandend);

/** See `Window.bkgd`. */
export const wbkgd = onWindow("bkgd");
/** `wbkgd` on `stdscr`. */
export const bkgd = onStdscr(wbkgd);

/** See `Window.bkgdset`. */
export const wbkgdset = onWindow("bkgdset");
/** `wbkgdset` on `stdscr`. */
export const bkgdset = onStdscr(wbkgdset);

/** See `Window.setscrreg`. */
export const wsetscrreg = onWindow("setscrreg");
/** `wsetscrreg` on `stdscr`. */
export const setscrreg = onStdscr(wsetscrreg);

/** See `Window.noutrefresh`. */
export const wnoutrefresh = onWindow("noutrefresh");
/** See `Window.prefresh`. */
export const prefresh = onWindow("prefresh");
/** See `Window.pnoutrefresh`. */
export const pnoutrefresh = onWindow("pnoutrefresh");
/** See `Window.subwin`. */
export const subwin = onWindow("subwin");
/** See `Window.derwin`. */
export const derwin = onWindow("derwin");
/** See `Window.subpad`. */
export const subpad = onWindow("subpad");
/** See `Window.dupwin`. */
export const dupwin = onWindow("dupwin");
/** See `Window.delwin`. */
export const delwin = onWindow("delwin");
/** See `Window.mvwin`. */
export const mvwin = onWindow("mvwin");
/** See `Window.mvderwin`. */
export const mvderwin = onWindow("mvderwin");
/** See `Window.resize`. */
export const wresize = onWindow("resize");
/** See `Window.putwin`. */
export const putwin = onWindow("putwin");
/** See `Window.getyx`. */
export const getyx = onWindow("getyx");
/** See `Window.getbegyx`. */
export const getbegyx = onWindow("getbegyx");
/** See `Window.getmaxyx`. */
export const getmaxyx = onWindow("getmaxyx");
/** See `Window.getparyx`. */
export const getparyx = onWindow("getparyx");
/** See `Window.getattrs`. */
export const getattrs = onWindow("getattrs");
/** See `Window.getbkgd`. */
export const getbkgd = onWindow("getbkgd");
/** See `Window.getparent`. */
export const wgetparent = onWindow("getparent");
/** See `Window.getscrreg`. */
export const wgetscrreg = onWindow("getscrreg");
/** See `Window.clearok`. */
export const clearok = onWindow("clearok");
/** See `Window.idlok`. */
export const idlok = onWindow("idlok");
/** See `Window.idcok`. */
export const idcok = onWindow("idcok");
/** See `Window.immedok`. */
export const immedok = onWindow("immedok");
/** See `Window.leaveok`. */
export const leaveok = onWindow("leaveok");
/** See `Window.scrollok`. */
export const scrollok = onWindow("scrollok");
/** See `Window.syncok`. */
export const syncok = onWindow("syncok");
/** See `Window.flushok`. */
export const flushok = onWindow("flushok");
/** See `Window.touchwin`. */
export const touchwin = onWindow("touchwin");
/** See `Window.untouchwin`. */
export const untouchwin = onWindow("untouchwin");
/** See `Window.touchline`. */
export const touchline = onWindow("touchline");
/** See `Window.touchln`. */
export const wtouchln = onWindow("touchln");
/** See `Window.touchoverlap`. */
export const touchoverlap = onWindow("touchoverlap");
/** See `Window.redrawwin`. */
export const redrawwin = onWindow("redrawwin");
/** See `Window.redrawln`. */
export const wredrawln = onWindow("redrawln");
/** See `Window.syncup`. */
export const wsyncup = onWindow("syncup");
/** See `Window.syncdown`. */
export const wsyncdown = onWindow("syncdown");
/** See `Window.cursyncup`. */
export const wcursyncup = onWindow("cursyncup");
/** See `Window.is_wintouched`. */
export const is_wintouched = onWindow("is_wintouched");
/** See `Window.is_linetouched`. */
export const is_linetouched = onWindow("is_linetouched");
/** See `Window.is_cleared`. */
export const is_cleared = onWindow("is_cleared");
/** See `Window.is_idlok`. */
export const is_idlok = onWindow("is_idlok");
/** See `Window.is_idcok`. */
export const is_idcok = onWindow("is_idcok");
/** See `Window.is_immedok`. */
export const is_immedok = onWindow("is_immedok");
/** See `Window.is_leaveok`. */
export const is_leaveok = onWindow("is_leaveok");
/** See `Window.is_scrollok`. */
export const is_scrollok = onWindow("is_scrollok");
/** See `Window.is_syncok`. */
export const is_syncok = onWindow("is_syncok");
/** See `Window.is_keypad`. */
export const is_keypad = onWindow("is_keypad");
/** See `Window.is_nodelay`. */
export const is_nodelay = onWindow("is_nodelay");
/** See `Window.is_notimeout`. */
export const is_notimeout = onWindow("is_notimeout");
/** See `Window.is_pad`. */
export const is_pad = onWindow("is_pad");
/** See `Window.is_subwin`. */
export const is_subwin = onWindow("is_subwin");
