// The C names of the routines that act on the current screen, and on panels.
import { onPanel, onScreen } from "./forms.js";

/** See `Screen.newwin`. */
export const newwin = onScreen("newwin");
/** See `Screen.newpad`. */
export const newpad = onScreen("newpad");
/** See `Screen.getwin`. */
export const getwin = onScreen("getwin");
/** See `Screen.doupdate`. */
export const doupdate = onScreen("doupdate");
/** See `Screen.endwin`. */
export const endwin = onScreen("endwin");
/** See `Screen.isendwin`. */
export const isendwin = onScreen("isendwin");
/** See `Screen.tstp`. */
export const tstp = onScreen("tstp");
/** See `Screen.getsyx`. */
export const getsyx = onScreen("getsyx");
/** See `Screen.setsyx`. */
export const setsyx = onScreen("setsyx");
/** See `Screen.resizeterm`. */
export const resizeterm = onScreen("resizeterm");
/** See `Screen.resize_term`. */
export const resize_term = onScreen("resize_term");
/** See `Screen.is_term_resized`. */
export const is_term_resized = onScreen("is_term_resized");
/** See `Screen.set_tabsize`. */
export const set_tabsize = onScreen("set_tabsize");
/** See `Screen.cbreak`. */
export const cbreak = onScreen("cbreak");
/** See `Screen.nocbreak`. */
export const nocbreak = onScreen("nocbreak");
/** See `Screen.crmode`. */
export const crmode = onScreen("crmode");
/** See `Screen.nocrmode`. */
export const nocrmode = onScreen("nocrmode");
/** See `Screen.raw`. */
export const raw = onScreen("raw");
/** See `Screen.noraw`. */
export const noraw = onScreen("noraw");
/** See `Screen.halfdelay`. */
export const halfdelay = onScreen("halfdelay");
/** See `Screen.echo`. */
export const echo = onScreen("echo");
/** See `Screen.noecho`. */
export const noecho = onScreen("noecho");
/** See `Screen.nl`. */
export const nl = onScreen("nl");
/** See `Screen.nonl`. */
export const nonl = onScreen("nonl");
/** See `Screen.qiflush`. */
export const qiflush = onScreen("qiflush");
/** See `Screen.noqiflush`. */
export const noqiflush = onScreen("noqiflush");
/** See `Screen.is_cbreak`. */
export const is_cbreak = onScreen("is_cbreak");
/** See `Screen.is_raw`. */
export const is_raw = onScreen("is_raw");
/** See `Screen.is_echo`. */
export const is_echo = onScreen("is_echo");
/** See `Screen.is_nl`. */
export const is_nl = onScreen("is_nl");
/** See `Screen.def_prog_mode`. */
export const def_prog_mode = onScreen("def_prog_mode");
/** See `Screen.def_shell_mode`. */
export const def_shell_mode = onScreen("def_shell_mode");
/** See `Screen.reset_prog_mode`. */
export const reset_prog_mode = onScreen("reset_prog_mode");
/** See `Screen.reset_shell_mode`. */
export const reset_shell_mode = onScreen("reset_shell_mode");
/** See `Screen.savetty`. */
export const savetty = onScreen("savetty");
/** See `Screen.resetty`. */
export const resetty = onScreen("resetty");
/** See `Screen.def_prog_mode`. */
export const saveterm = onScreen("def_prog_mode");
/** See `Screen.reset_prog_mode`. */
export const fixterm = onScreen("reset_prog_mode");
/** See `Screen.reset_shell_mode`. */
export const resetterm = onScreen("reset_shell_mode");
/** See `Screen.start_color`. */
export const start_color = onScreen("start_color");
/** See `Screen.has_colors`. */
export const has_colors = onScreen("has_colors");
/** See `Screen.use_default_colors`. */
export const use_default_colors = onScreen("use_default_colors");
/** See `Screen.assume_default_colors`. */
export const assume_default_colors = onScreen("assume_default_colors");
/** See `Screen.init_pair`. */
export const init_pair = onScreen("init_pair");
/** See `Screen.init_pair`. */
export const init_extended_pair = onScreen("init_pair");
/** See `Screen.pair_content`. */
export const pair_content = onScreen("pair_content");
/** See `Screen.pair_content`. */
export const extended_pair_content = onScreen("pair_content");
/** See `Screen.alloc_pair`. */
export const alloc_pair = onScreen("alloc_pair");
/** See `Screen.find_pair`. */
export const find_pair = onScreen("find_pair");
/** See `Screen.free_pair`. */
export const free_pair = onScreen("free_pair");
/** See `Screen.reset_color_pairs`. */
export const reset_color_pairs = onScreen("reset_color_pairs");
/** See `Screen.can_change_color`. */
export const can_change_color = onScreen("can_change_color");
/** See `Screen.init_color`. */
export const init_color = onScreen("init_color");
/** See `Screen.init_color`. */
export const init_extended_color = onScreen("init_color");
/** See `Screen.color_content`. */
export const color_content = onScreen("color_content");
/** See `Screen.color_content`. */
export const extended_color_content = onScreen("color_content");
/** See `Screen.termname`. */
export const termname = onScreen("termname");
/** See `Screen.longname`. */
export const longname = onScreen("longname");
/** See `Screen.baudrate`. */
export const baudrate = onScreen("baudrate");
/** See `Screen.baudrate`. */
export const ospeed = onScreen("baudrate");
/** See `Screen.erasechar`. */
export const erasechar = onScreen("erasechar");
/** See `Screen.killchar`. */
export const killchar = onScreen("killchar");
/** See `Screen.has_ic`. */
export const has_ic = onScreen("has_ic");
/** See `Screen.has_il`. */
export const has_il = onScreen("has_il");
/** See `Screen.has_key`. */
export const has_key = onScreen("has_key");
/** See `Screen.has_mouse`. */
export const has_mouse = onScreen("has_mouse");
/** See `Screen.termattrs`. */
export const termattrs = onScreen("termattrs");
/** See `Screen.termattrs`. */
export const term_attrs = onScreen("termattrs");
/** See `Screen.curs_set`. */
export const curs_set = onScreen("curs_set");
/** See `Screen.beep`. */
export const beep = onScreen("beep");
/** See `Screen.flash`. */
export const flash = onScreen("flash");
/** See `Screen.napms`. */
export const delay_output = onScreen("napms");
/** See `Screen.mousemask`. */
export const mousemask = onScreen("mousemask");
/** See `Screen.mouseinterval`. */
export const mouseinterval = onScreen("mouseinterval");
/** See `Screen.getmouse`. */
export const getmouse = onScreen("getmouse");
/** See `Screen.ungetmouse`. */
export const ungetmouse = onScreen("ungetmouse");
/** See `Screen.ungetch`. */
export const ungetch = onScreen("ungetch");
/** See `Screen.flushinp`. */
export const flushinp = onScreen("flushinp");
/** See `Screen.set_escdelay`. */
export const set_escdelay = onScreen("set_escdelay");
/** See `Screen.get_escdelay`. */
export const get_escdelay = onScreen("get_escdelay");
/** See `Screen.slk_set`. */
export const slk_set = onScreen("slk_set");
/** See `Screen.slk_label`. */
export const slk_label = onScreen("slk_label");
/** See `Screen.slk_noutrefresh`. */
export const slk_noutrefresh = onScreen("slk_noutrefresh");
/** See `Screen.slk_refresh`. */
export const slk_refresh = onScreen("slk_refresh");
/** See `Screen.slk_clear`. */
export const slk_clear = onScreen("slk_clear");
/** See `Screen.slk_restore`. */
export const slk_restore = onScreen("slk_restore");
/** See `Screen.slk_touch`. */
export const slk_touch = onScreen("slk_touch");
/** See `Screen.slk_attron`. */
export const slk_attron = onScreen("slk_attron");
/** See `Screen.slk_attroff`. */
export const slk_attroff = onScreen("slk_attroff");
/** See `Screen.slk_attrset`. */
export const slk_attrset = onScreen("slk_attrset");
/** See `Screen.slk_attron`. */
export const slk_attr_on = onScreen("slk_attron");
/** See `Screen.slk_attroff`. */
export const slk_attr_off = onScreen("slk_attroff");
/** See `Screen.slk_attr_set`. */
export const slk_attr_set = onScreen("slk_attr_set");
/** See `Screen.slk_color`. */
export const slk_color = onScreen("slk_color");
/** See `Screen.slk_color`. */
export const extended_slk_color = onScreen("slk_color");
/** See `Screen.slk_attr`. */
export const slk_attr = onScreen("slk_attr");
/** See `Screen.scr_dump`. */
export const scr_dump = onScreen("scr_dump");
/** See `Screen.scr_restore`. */
export const scr_restore = onScreen("scr_restore");
/** See `Screen.scr_set`. */
export const scr_set = onScreen("scr_set");
/** See `Screen.scr_init`. */
export const scr_init = onScreen("scr_init");
/** See `Screen.new_panel`. */
export const new_panel = onScreen("new_panel");
/** See `Screen.update_panels`. */
export const update_panels = onScreen("update_panels");

/** See `Panel.top`. */
export const top_panel = onPanel("top");
/** See `Panel.bottom`. */
export const bottom_panel = onPanel("bottom");
/** See `Panel.show`. */
export const show_panel = onPanel("show");
/** See `Panel.hide`. */
export const hide_panel = onPanel("hide");
/** See `Panel.move`. */
export const move_panel = onPanel("move");
/** See `Panel.replace`. */
export const replace_panel = onPanel("replace");
/** See `Panel.delete`. */
export const del_panel = onPanel("delete");
/** See `Panel.window`. */
export const panel_window = onPanel("window");
/** See `Panel.hidden`. */
export const panel_hidden = onPanel("hidden");
/** See `Panel.set_userptr`. */
export const set_panel_userptr = onPanel("set_userptr");
/** See `Panel.userptr`. */
export const panel_userptr = onPanel("userptr");
