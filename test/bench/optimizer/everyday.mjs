// Workloads in the manner of common curses programs.
import { BOLD, REVERSE } from "./script.mjs";

export const everyday = {
  /** Stars go on and off one at a time, a refresh each: nothing but cursor motion. */
  twinkle({ below, call }, rows, cols) {
    call("leaveok", 0, 1);
    const cells = [];
    for (let y = 0; y < rows - 1; y++) for (let x = y & 1; x < cols; x += 2) cells.push([y, x]);
    for (const star of "* * ") {
      for (let i = cells.length - 1; i > 0; i--) {
        const j = below(i + 1);
        [cells[i], cells[j]] = [cells[j], cells[i]];
      }
      for (const [y, x] of cells) {
        call("mvaddch", 0, y, x, star);
        call("refresh", 0);
      }
    }
  },

  /** An editor that erases and redraws its coloured text after every key. */
  editor({ below, pick, words, call, put }, rows, cols) {
    call("idlok", 0, 1);
    const line = () => " ".repeat(2 * below(4)) + words(8 + below(cols - 30));
    const text = Array.from({ length: 400 }, line);
    let [top, y, x] = [0, 5, 6];
    for (let key = 0; key < 500; key++) {
      const action = below(20);
      if (action < 11) text[y] = text[y].slice(0, x) + pick("etaoin ") + text[y].slice(x++);
      else if (action < 13) text[y] = text[y].slice(0, x) + text[y].slice(x + 1);
      else if (action < 14) text.splice(++y, 0, line());
      else if (action < 15) text.splice(y, 1);
      else y += 1 + below(2);
      if (action >= 13) x = below(text[y].length);
      top = Math.max(top, y - rows + 3);
      call("erase", 0);
      for (let row = 0; row < rows - 1; row++) {
        for (const { 0: token, index } of text[top + row].slice(0, cols - 1).matchAll(/\S+/g)) {
          put(0, row, index, token, token[0] === "t" ? BOLD : 0, { t: 3, a: 2, s: 6 }[token[0]] ?? 0);
        }
      }
      put(0, rows - 1, 0, ` notes.txt  ${y + 1}:${x + 1}`.padEnd(cols - 1), REVERSE);
      call("move", 0, y - top, Math.min(x, cols - 1));
      call("refresh", 0);
    }
  },

  /** A chat room: a scrolling region between a title bar and a line being typed. */
  chat({ below, pick, word, words, call, put }, rows, cols) {
    const names = Array.from({ length: 7 }, word);
    call("scrollok", 0, 1);
    call("idlok", 0, 1);
    call("setscrreg", 0, 1, rows - 3);
    for (let message = 0; message < 600; message++) {
      const who = pick(names);
      put(0, 0, 0, ` #lobby  ${message} messages`.padEnd(cols), BOLD, 8);
      call("attr_set", 0, 0, 0);
      call("scrl", 0, 1);
      put(0, rows - 3, 0, `12:${10 + (message % 50)}`, 0, 6);
      put(0, rows - 3, 6, `<${who}>`, BOLD, 1 + names.indexOf(who));
      put(0, rows - 3, 9 + who.length, words(5 + below(cols - 26)));
      put(0, rows - 1, 0, `> ${"see you all at the meeting".slice(0, message % 27)}`);
      call("clrtoeol", 0);
      call("refresh", 0);
    }
  },

  /** A pager: a long pad moved by lines and by pages. */
  pager({ below, pick, words, call, put }, rows, cols) {
    call("newpad", 1, 2000, cols);
    call("idlok", 0, 1);
    call("idlok", 1, 1);
    for (let y = 0; y < 2000; y++) {
      if (below(6)) put(1, y, 7, words(cols - 30 + below(20)));
      else if (below(2)) put(1, y, 0, words(12).toUpperCase(), BOLD);
    }
    for (let key = 0, top = 0; key < 500; key++) {
      top = Math.max(0, Math.min(2000 - rows, top + pick([1, 1, 1, 1, 1, -1, -1, 3, rows >> 1])));
      call("pnoutrefresh", 1, top, 0, 0, 0, rows - 2, cols - 1);
      put(0, rows - 1, 0, `line ${top + 1}`, REVERSE);
      call("attr_set", 0, 0, 0);
      call("clrtoeol", 0);
      call("refresh", 0);
    }
  },

  /** An admin console: meters above a process table that is sorted again on every tick. */
  monitor({ below, word, words, call, put }, rows, cols) {
    call("idlok", 0, 1);
    const tasks = Array.from({ length: rows + 10 }, (_, i) => ({
      id: 100 + below(30000),
      user: word(),
      load: below(900) >> (i >> 2),
      name: words(10 + below(30)),
    }));
    for (let tick = 0; tick < 300; tick++) {
      for (const task of tasks) if (!below(5)) task.load = Math.max(0, task.load + below(41) - 20);
      tasks.sort((a, b) => b.load - a.load);
      call("erase", 0);
      for (let cpu = 0; cpu < 4; cpu++) {
        const [user, system] = [below(cols >> 1), below(10)];
        put(0, cpu, 1, `${cpu}[`, BOLD, 6);
        put(0, cpu, 3, "|".repeat(user), 0, 2);
        put(0, cpu, 3 + user, "|".repeat(system), 0, 1);
        put(0, cpu, cols - 10, `${user + system}%]`.padStart(5), BOLD);
      }
      put(0, 5, 0, "  PID USER       CPU% COMMAND".padEnd(cols), 0, 10);
      tasks.slice(0, rows - 7).forEach((task, i) => {
        put(0, 6 + i, 0, `${String(task.id).padStart(5)} ${task.user}`);
        put(0, 6 + i, 16, (task.load / 10).toFixed(1).padStart(5), task.load > 300 ? BOLD : 0, task.load > 300 ? 1 : 0);
        put(0, 6 + i, 22, task.name, 0, 2);
      });
      call("refresh", 0);
    }
  },

  /** Boxed menus that open over a coloured backdrop, with a moving highlight. */
  menus({ below, words, call, put }, rows, cols) {
    call("bkgd", 0, 8);
    put(0, 0, 1, words(40), BOLD, 8);
    for (let win = 1; win <= 60; win++) {
      const items = Array.from({ length: 5 + below(8) }, () => words(10 + below(20)).padEnd(32));
      call("newwin", win, items.length + 2, 36, 2 + below(rows - 17), below(cols - 37));
      call("bkgd", win, 9);
      call("box", win);
      call("touchwin", 0);
      call("noutrefresh", 0);
      for (let chosen = 0; chosen < items.length; chosen++) {
        for (const [i, item] of items.entries())
          put(win, 1 + i, 2, item, i === chosen ? BOLD : 0, i === chosen ? 8 : 9);
        call("move", win, 1 + chosen, 2);
        call("refresh", win);
      }
    }
  },

  /** Wide and accented text scrolling in a pane beside a fixed list. */
  panes({ below, pick, words, call, put }, rows, cols) {
    call("newwin", 1, rows, 20, 0, 0);
    call("newwin", 2, rows, cols - 21, 0, 21);
    call("scrollok", 2, 1);
    call("idlok", 2, 1);
    for (let y = 1; y < rows - 1; y++) put(1, y, 2, words(6 + below(10)), 0, 6);
    call("attr_set", 1, 0, 0);
    call("box", 1);
    call("noutrefresh", 1);
    for (let line = 0; line < 400; line++) {
      const text = Array.from({ length: 2 + below(4) }, () =>
        pick(["端末", "画面更新", "안녕", "café", "Привет", words(9)]),
      );
      call("addstr", 2, `\n${text.join(" ")}`);
      call("refresh", 2);
    }
  },

  /** A 256-colour animation that changes most cells in every frame. */
  plasma({ call, put }, rows, cols) {
    for (let shade = 0; shade < 24; shade++) call("init_pair", 0, 16 + shade, 231, 232 + shade);
    for (let frame = 0; frame < 60; frame++) {
      for (let y = 0; y < rows - 1; y++) {
        for (let x = 0; x < cols; x++) {
          const level = Math.sin(x / 9 + frame / 4) + Math.sin(y / 4 - frame / 7) + Math.sin((x + y) / 13);
          put(0, y, x, " ", 0, 16 + Math.floor((level + 3) * 3.99));
        }
      }
      call("refresh", 0);
    }
  },
};
