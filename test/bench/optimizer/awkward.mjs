// Workloads that are hard for an optimizer, or that leave it nothing to find.
import { BOLD, REVERSE, UNDERLINE } from "./script.mjs";

export const awkward = {
  /** A wide pad panned sideways. */
  panning({ pick, words, call, put }, rows, cols) {
    call("newpad", 1, rows, 4 * cols);
    for (let y = 0; y < rows - 1; y++) put(1, y, 0, words(4 * cols - 1), 0, y % 5 ? 0 : 3);
    for (let key = 0, left = 0; key < 300; key++) {
      left = Math.max(0, Math.min(3 * cols, left + pick([1, 1, 1, 2, 8, -1, -4])));
      call("prefresh", 1, 0, left, 0, 0, rows - 2, cols - 1);
    }
  },

  /** Three tickers that run at their own speeds inside a border. */
  tickers({ words, call, put }, rows, cols) {
    const news = [1, 2, 3].map(() => words(3000));
    call("box", 0);
    for (let tick = 0; tick < 800; tick++) {
      for (const [i, text] of news.entries()) {
        put(0, 2 + i * (rows >> 2), 2, text.substr(tick * (i + 1), cols - 4), i ? 0 : BOLD, 2 + i);
      }
      call("refresh", 0);
    }
  },

  /** Typing and deleting in the fields of a boxed form. */
  form({ below, pick, words, call, put }, rows, cols) {
    const width = cols - 20;
    const fields = Array.from({ length: (rows >> 1) - 2 }, () => words(below(width)));
    call("bkgd", 0, 8);
    call("box", 0);
    for (let key = 0, field = 0, x = 0; key < 1500; key++) {
      const text = fields[field];
      if (below(15) === 0) [field, x] = [below(fields.length), below(10)];
      else if (below(3)) fields[field] = text.slice(0, x) + pick("etaoin ") + text.slice(x++);
      else if (x > 0) fields[field] = text.slice(0, x - 1) + text.slice(x--);
      x = Math.min(x, width - 1, fields[field].length);
      put(0, 2 + 2 * field, 3, `Field ${field}`, BOLD, 8);
      put(0, 2 + 2 * field, 14, fields[field].slice(0, width).padEnd(width), UNDERLINE, 9);
      call("move", 0, 2 + 2 * field, 14 + x);
      call("refresh", 0);
    }
  },

  /** A few numbers change in a screen full of text. */
  sparse({ below, words, call, put }, rows, cols) {
    for (let y = 0; y < rows - 1; y++) put(0, y, 0, words(cols));
    for (let tick = 0; tick < 2000; tick++) {
      for (let i = 0; i < 4; i++) put(0, below(rows - 1), below(cols - 4), `${below(1000)}`, 0, below(3));
      call("move", 0, rows - 1, 0);
      call("refresh", 0);
    }
  },

  /** Every cell changes at random. */
  noise({ below, call, put }, rows, cols) {
    for (let frame = 0; frame < 100; frame++) {
      for (let y = 0; y < rows - 1; y++) {
        put(0, y, 0, String.fromCharCode(...Array.from({ length: cols }, () => 33 + below(94))));
      }
      call("refresh", 0);
    }
  },

  /** Whole pages of prose, one after another. */
  pages({ below, words, call, put }, rows, cols) {
    call("idlok", 0, 1);
    for (let page = 0; page < 150; page++) {
      call(page % 10 ? "erase" : "clear", 0);
      for (let y = 0; y < rows - 1; y++) if (below(5)) put(0, y, 4 * below(3), words(below(cols - 10) + 1));
      put(0, rows - 1, 0, `page ${page}`, REVERSE);
      call("refresh", 0);
    }
  },

  /** A log in Chinese, Japanese and Korean that is redrawn, without `idlok`, as it grows. */
  cjk({ below, pick, call, put }, rows, cols) {
    const line = () =>
      Array.from({ length: 3 + below((cols >> 1) - 5) }, () => pick("端末画面更新接続の文字を안녕하세요、。")).join("");
    const log = Array.from({ length: rows }, line);
    for (let frame = 0; frame < 200; frame++) {
      log.push(...Array.from({ length: pick([1, 1, 2, rows]) }, line));
      call("erase", 0);
      for (const [y, text] of log.slice(1 - rows).entries()) put(0, y, 0, text);
      call("refresh", 0);
    }
  },

  /** Letters in 200 pairs of colours, strewn over the screen. */
  confetti({ below, pick, call, put }, rows, cols) {
    for (let pair = 16; pair < 216; pair++) call("init_pair", 0, pair, below(256), below(256));
    for (let frame = 0; frame < 150; frame++) {
      for (let i = 0; i < (rows * cols) >> 3; i++) {
        put(0, below(rows - 1), below(cols), pick("abcdefgh"), pick([0, BOLD]), 16 + below(200));
      }
      call("refresh", 0);
    }
  },

  /** Conway's game of life. */
  life({ below, call, put }, rows, cols) {
    const height = rows - 1;
    let world = Array.from({ length: height }, () => Array.from({ length: cols }, () => (below(3) ? 0 : 1)));
    const three = (row, x) => row.at(x - 1) + row[x] + row[(x + 1) % cols];
    const lives = (y, x) => {
      const around = three(world.at(y - 1), x) + three(world[y], x) + three(world[(y + 1) % height], x);
      return around === 3 || (around === 4 && world[y][x]) ? 1 : 0;
    };
    for (let generation = 0; generation < 150; generation++) {
      world = world.map((row, y) => row.map((_, x) => lives(y, x)));
      for (const [y, row] of world.entries()) put(0, y, 0, row.map((alive) => (alive ? "o" : " ")).join(""));
      call("refresh", 0);
    }
  },

  /** Streams of letters that fall at their own speeds. */
  rain({ below, pick, call, put }, rows, cols) {
    const streams = Array.from({ length: cols >> 1 }, () => ({ y: below(2 * rows), length: 3 + below(rows >> 1) }));
    const dot = (y, ...rest) => y >= 0 && y < rows - 1 && put(0, y, ...rest);
    for (let frame = 0; frame < 300; frame++) {
      for (const [i, stream] of streams.entries()) {
        if (frame % (1 + (i % 3))) continue;
        stream.y = (stream.y + 1) % (2 * rows);
        dot(stream.y, 2 * i, pick("abcdef0123"), BOLD, 7);
        dot(stream.y - 1, 2 * i, pick("abcdef0123"), 0, 2);
        dot(stream.y - stream.length, 2 * i, " ");
      }
      call("refresh", 0);
    }
  },

  /** A winding road that scrolls down: rows with next to nothing to know them by. */
  road({ below, call, put }, rows, cols) {
    call("scrollok", 0, 1);
    call("idlok", 0, 1);
    for (let frame = 0, x = cols >> 1; frame < 800; frame++) {
      x = Math.max(0, Math.min(cols - 16, x + below(3) - 1));
      call("scrl", 0, -1);
      put(0, 0, x, "|            |");
      put(0, rows - 2, x + 6, "A", BOLD);
      call("refresh", 0);
    }
  },

  /** A bar chart that scrolls. */
  bars({ below, call, put }, _rows, cols) {
    call("scrollok", 0, 1);
    call("idlok", 0, 1);
    for (let frame = 0; frame < 600; frame++) {
      put(0, 0, 0, "", 0, 2);
      call("scrl", 0, -1);
      call("addstr", 0, "#".repeat(1 + below(cols - 1)));
      call("refresh", 0);
    }
  },

  /** A log of lines that are nearly alike, which come in bursts. */
  log({ below, pick, words, call }, rows, cols) {
    const messages = [1, 2, 3].map(() => words(cols - 30));
    call("scrollok", 0, 1);
    call("idlok", 0, 1);
    for (let frame = 0, time = 100_000; frame < 300; frame++) {
      for (let line = below(rows >> 1); line >= 0; line--) {
        time += below(90);
        call("addstr", 0, `\n[${time}] ${pick(messages)} ${below(1000)}`);
      }
      call("refresh", 0);
    }
  },

  /** A picture that stays put while its colours are redefined. */
  cycling({ below, words, call, put }, rows, cols) {
    for (let pair = 16; pair < 56; pair++) call("init_pair", 0, pair, below(256), -1);
    for (let y = 0; y < rows - 1; y++)
      for (let x = 0; x + 10 <= cols; x += 10) put(0, y, x, words(10), 0, 16 + below(40));
    for (let frame = 0; frame < 400; frame++) {
      for (let i = 0; i < 3; i++) call("init_pair", 0, 16 + below(40), below(256), -1);
      call("refresh", 0);
    }
  },

  /** Plain typing at the end of the text: a byte a frame is all that there is to send. */
  typing({ words, call }, _rows, cols) {
    call("scrollok", 0, 1);
    for (let line = 0; line < 60; line++) {
      for (const key of `${words(cols >> 1)}\n`) {
        call("addstr", 0, key);
        call("refresh", 0);
      }
    }
  },
};
