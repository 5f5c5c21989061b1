// Seeded random curses programs, with arguments in and out of range.
import { runProject } from "./replay.mjs";

const ATTRIBUTES = [1 << 16, 1 << 17, 1 << 18, 1 << 21];
const HLINE = "q".charCodeAt(0) | (1 << 22);

function dice(seed) {
  let state = Math.imul(seed, 0x9e3779b1) >>> 0;
  const below = (n) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * n);
  };
  const pick = (items) => items[below(items.length)];
  /** Mostly from 0 to `n - 1`, often at either end, and sometimes beyond. */
  const around = (n) => (below(4) ? below(n) : pick([-2, -1, 0, 0, n - 1, n - 1, n - 1, n, n + 1, n + 40]));
  const character = () => (below(5) ? pick("abcdefgXYZ019#.    ") : pick("\n\n\t\t\r\b\x01\x1b\x7f"));
  const text = (most) => Array.from({ length: 1 + below(most) }, character).join("");
  const attrs = () => (below(2) ? pick(ATTRIBUTES) : 0) | (below(3) ? 0 : below(5) << 8);
  const line = () => (below(2) ? 0 : pick([HLINE, "+".charCodeAt(0), " ".charCodeAt(0)]) | (below(3) ? 0 : attrs()));
  return { below, pick, around, character, text, attrs, line };
}

/** Each routine's weight, and its arguments for a window of `rows` by `cols`. */
function routines({ below, pick, around, character, text, attrs, line }, screen, another) {
  const none = () => [];
  const flag = () => [below(3) ? 1 : 0];
  const place = ({ rows, cols }) => [around(rows), around(cols)];
  const background = () => [below(5), below(3) ? 0 : pick(ATTRIBUTES), pick("   :=")];
  const view = (pad) => {
    const [top, left] = [around(screen.rows >> 1), around(screen.cols >> 1)];
    return [
      around(pad.rows),
      around(pad.cols),
      top,
      left,
      top + around(screen.rows - top),
      left + around(screen.cols - left),
    ];
  };
  const rectangle = (win) => {
    const target = another();
    const [y, x] = place(win);
    const [top, left] = place(target);
    // ncurses lets a copy read one row or column past the end of its source.
    const extent = (room) => (below(8) ? below(Math.max(0, room)) - (room > 0 ? 0 : 1) : room + 1);
    return [target.id, y, x, top, left, top + extent(win.rows - y), left + extent(win.cols - x), below(2)];
  };
  return {
    move: [6, place],
    addch: [5, () => [below(3) ? 0 : attrs(), character()]],
    addstr: [10, ({ cols }) => [text(2 * cols)]],
    addnstr: [2, () => [around(6), text(8)]],
    addchstr: [1, () => [around(6), attrs(), text(8).replace(/\p{Cc}/gu, "c")]],
    mvaddch: [4, (win) => [...place(win), character()]],
    mvaddstr: [10, (win) => [...place(win), text(win.cols)]],
    echochar: [1, () => [character()]],
    insch: [3, () => [below(3) ? 0 : attrs(), character()]],
    insstr: [2, () => [text(6)]],
    insnstr: [1, () => [around(4), text(6)]],
    ...Object.fromEntries(
      ["delch", "clrtoeol", "insertln", "deleteln", "touchwin", "inch"].map((name) => [name, [2, none]]),
    ),
    ...Object.fromEntries(
      "erase clear clrtobot standout standend untouchwin syncup syncdown cursyncup"
        .split(" ")
        .map((name) => [name, [1, none]]),
    ),
    ...Object.fromEntries(["idlok", "idcok", "clearok"].map((name) => [name, [1, flag]])),
    ...Object.fromEntries(["attrset", "attron", "attroff"].map((name) => [name, [1, () => [attrs()]]])),
    scrollok: [4, flag],
    leaveok: [below(4) ? 0 : 1, flag],
    insdelln: [1, ({ rows }) => [around(rows) * pick([1, -1])]],
    scrl: [3, ({ rows }) => [around(rows) * pick([1, -1])]],
    setscrreg: [3, ({ rows }) => [around(rows >> 1), around(rows)]],
    box: [2, () => [line(), line()]],
    border: [1, () => Array.from({ length: 8 }, line)],
    hline: [1, ({ cols }) => [line(), around(cols)]],
    vline: [1, ({ rows }) => [line(), around(rows)]],
    chgat: [1, ({ cols }) => [around(cols), attrs(), below(5)]],
    attr_set: [3, () => [below(8), below(5)]],
    color_set: [1, () => [below(6) - 1]],
    bkgd: [2, background],
    bkgdset: [1, background],
    touchline: [1, ({ rows }) => [around(rows), around(rows)]],
    touchln: [1, ({ rows }) => [around(rows), around(rows), below(2)]],
    mvwin: [2, ({ rows, cols }) => [around(screen.rows - rows + 1), around(screen.cols - cols + 1)]],
    mvderwin: [1, () => [around(3), around(5)]],
    resize: [1, () => [around(screen.rows), around(screen.cols)]],
    overlay: [2, () => [another().id]],
    overwrite: [2, () => [another().id]],
    copywin: [2, rectangle],
    refresh: [10, none],
    noutrefresh: [4, none],
    doupdate: [2, none],
    prefresh: [5, view],
    pnoutrefresh: [2, view],
    set_tabsize: [below(4) ? 0 : 1, () => [around(9)]],
    delwin: [1, none],
  };
}

function creation({ below, pick, around }, screen, id, parent) {
  const name = pick(["newwin", "newwin", "newwin", "newpad", "subwin", "derwin", "subpad", "dupwin"]);
  if (name === "newwin")
    return [name, id, ...[screen.rows, screen.cols, screen.rows >> 1, screen.cols >> 1].map(around)];
  if (name === "newpad") return [name, id, around(2 * screen.rows), around(2 * screen.cols)];
  if (name === "dupwin") return [name, id, parent.id];
  const [y, x] = [around(parent.rows), around(parent.cols)];
  const [top, left] = name === "subwin" ? [parent.top, parent.left] : [0, 0];
  return [
    name,
    id,
    parent.id,
    around(parent.rows - y + below(2)),
    around(parent.cols - x + below(2)),
    top + y,
    left + x,
  ];
}

/** The routines after which ncurses always heeds `immedok` and `syncok`. */
const HEEDED = new Set("addstr insstr delch erase clrtobot insertln deleteln scrl box border hline vline".split(" "));

/** Sometimes turns on `immedok` or `syncok` for a call, and steers round the differences that docs/curses.md lists. */
function surround({ below, pick }, call, windows, pads) {
  const [name, id] = call;
  if (name === "resize") return [call, ...windows.map((win) => ["touchwin", win.id])];
  if (name === "copywin" && call[5] < 0) return [call, ["touchwin", call[2]]];
  if (name === "hline" && call[3] < 1) return [call, ["touchwin", id]];
  if (!HEEDED.has(name) || pads.has(id) || below(6)) return [call];
  const option = pick(["immedok", "syncok"]);
  return [[option, id, 1], call, [option, id, 0]];
}

/** The windows that exist after some calls, with their sizes and places. */
function survey(curses, calls, setup, count) {
  const shaping = calls.filter(
    ([name]) => /win$|pad$|^resize$|^p.*refresh$/.test(name) && !/^(copy|touch|untouch)/.test(name),
  );
  const questions = Array.from({ length: count }, (_, id) => ["inspect", id]);
  const answers = runProject(curses, [...shaping, ...questions], setup).calls.slice(shaping.length);
  return answers.flatMap(([answer], id) => {
    const [rows, cols, top, left] = answer === -1 ? [] : answer.match(/\d+/g).map(Number);
    return rows ? [{ id, rows, cols, top, left }] : [];
  });
}

/** A program of about `length` calls, each followed by a look at the window that it changed. `only` limits the routines. */
export function randomProgram(curses, seed, { length = 80, only } = {}) {
  const random = dice(seed);
  const { below, pick } = random;
  const setup = { term: "xterm-256color", rows: 4 + below(9), cols: 8 + below(20) };
  const calls = [1, 2, 3, 4].map((pair) => ["init_pair", 0, pair, pair, pair === 1 ? -1 : 7 - pair]);
  const pads = new Set();
  let made = 1;
  let tinted = false;
  let windows = survey(curses, calls, setup, made);
  const table = Object.entries(routines(random, setup, () => pick(windows))).filter(
    ([name]) => !only || only.includes(name),
  );
  const bag = table.flatMap((entry) => Array(entry[1][0]).fill(entry));
  for (let step = 0; step < length; step++) {
    const win = pick(windows);
    const [name, [, values]] = pick(bag);
    // ncurses reads past the end of a row to show a window that lies wholly beside the screen.
    if (win.left >= setup.cols && !pads.has(win.id) && name !== "mvwin") continue;
    const makes = step < 4 || below(25) === 0;
    const call = makes ? creation(random, setup, made++, win) : [name, win.id, ...values(win)];
    if (makes && (call[0] === "newpad" || (call[0] !== "newwin" && pads.has(win.id)))) pads.add(call[1]);
    // A colour that a cell gets from an overlay's background is one that ncurses shows, but the next overlay or bkgd mistakes.
    const sheer = call[0] === "overlay" || (call[0] === "copywin" && call[9]);
    if (tinted && (sheer || call[0] === "bkgd")) continue;
    if (sheer) tinted = calls.some(([earlier, , pair]) => earlier.startsWith("bkgd") && pair);
    // ncurses deletes a pad from under its subpads, and crashes later.
    if ((call[0] === "delwin" && (win.id === 0 || pads.has(win.id))) || (only && !only.includes(call[0]))) continue;
    calls.push(...(only ? [call] : surround(random, call, windows, pads)), [
      "inspect",
      /^(over|copy)/.test(call[0]) ? call[2] : call[1],
    ]);
    if (makes || ["delwin", "resize", "mvwin"].includes(name)) windows = survey(curses, calls, setup, made);
  }
  for (const { id, left } of windows) calls.push(["inspect", id], [left < setup.cols ? "refresh" : "erase", id]);
  return { calls, setup };
}

/** Panels that overlap, and are drawn on, moved, hidden and reordered. */
export function panelProgram(_curses, seed) {
  const { below, pick, around, text } = dice(seed);
  const setup = { term: "xterm-256color", rows: 12, cols: 30 };
  const calls = [["addstr", 0, "backdrop ".repeat(39)]];
  const ids = [1, 2, 3, 4];
  for (const id of ids) {
    calls.push(["newwin", id, 3 + below(4), 5 + below(10), below(6), below(15)], ["box", id], ["new_panel", id]);
  }
  for (let step = 0; step < 50; step++) {
    const id = pick(ids);
    if (below(2)) calls.push(["mvaddstr", pick([0, id]), around(6), around(12), text(12)]);
    // ncurses loses track of its stack once that has been empty, so one panel is never hidden.
    else if (below(3))
      calls.push([pick(["top_panel", "bottom_panel", "show_panel", ...(id > 1 ? ["hide_panel"] : [])]), id]);
    else calls.push(["move_panel", id, around(8), around(20)]);
    // Where ncurses leaves the cursor depends on which panels it had to redraw.
    if (below(2)) calls.push(["update_panels", 0], ["leaveok", 0, 0], ["doupdate", 0]);
  }
  return { calls, setup };
}

/** Wide and accented text that wraps and scrolls. It never covers half a character, which ncurses would leave broken. */
export function wideProgram(_curses, seed) {
  const { below, pick } = dice(seed);
  const setup = { term: "xterm-256color", rows: 8, cols: 20 };
  const calls = [
    ["init_pair", 0, 1, 3, 4],
    ["newwin", 1, 2 + below(6), 2 + below(17), below(2), below(2)],
    ["bkgd", 1, below(2)],
  ];
  const piece = () => pick(["漢", "字", "한", "é", "Ж", "a", "b", " ", "\t", "\n"]);
  for (let step = 0; step < 40; step++) {
    if (below(4) === 0) calls.push(["attr_set", 1, below(8), below(2)]);
    // ncurses scrolls twice when a wide character wraps on the last row, so the text itself never scrolls.
    calls.push(
      ["scrollok", 1, 1],
      ["scrl", 1, below(3)],
      ["scrollok", 1, 0],
      ["move", 1, below(2), 0],
      ["clrtobot", 1],
    );
    calls.push(["addstr", 1, `e\u0301${Array.from({ length: below(16) }, piece).join("")}`], ["refresh", 1]);
  }
  return { calls, setup };
}
