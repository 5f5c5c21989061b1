import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { need } from "../support/programs.js";
import { scratchFolder } from "../support/scratch.js";
import { sideBySide } from "./side-by-side.js";

const EXAMPLES = "/usr/libexec/ncurses-examples";
const [UP, DOWN, RIGHT, LEFT] = [..."ABCD"].map((letter) => `\x1bO${letter}`);
const PAGE_DOWN = "\x1b[6~";
const line = (number) => `int value${number} = ${number};\t/* é 漢字 ${"word ".repeat(number % 19)}*/\n`;
const SOURCE = Array.from({ length: 200 }, (_, index) => line(index + 1)).join("");

/** Each step is keys, then something that shows only once they have taken effect. */
const PROGRAMS = [
  {
    name: "vim",
    script: "vim -u NONE -N -n -i NONE -c 'syntax on | set number ruler hlsearch' file.c",
    steps: [
      ["", "value12 "],
      [`${PAGE_DOWN}${DOWN}${DOWN}:echo 'paged'\r`, "paged"],
      ["/value150\r", "value150"],
      [":vsplit\rOtyped ü\x1c\x0e\x05\x05:echo 'split'\r", /^split/m],
      [":set termguicolors | colorscheme desert | redraw | echo 'coloured'\r", /^coloured/m],
    ],
  },
  {
    name: "less",
    script: "less file.c",
    steps: [
      ["", "file.c"],
      [`${PAGE_DOWN}${DOWN}${DOWN}${UP}/value9\r`, "value90"],
      [`G${RIGHT}`, "(END)"],
    ],
  },
  {
    name: "nano",
    script: "nano file.c",
    steps: [
      ["", "Read 200 lines"],
      [`${PAGE_DOWN}${DOWN}typed\x7f\r\x0b\x17`, "Search"],
      ["value77\r\x18", "Save modified buffer"],
    ],
  },
  {
    name: "dialog",
    script:
      "dialog --title Order --checklist Toppings 15 40 5 a Anchovy off b Basil on c Caper off --inputbox Name 8 40",
    steps: [
      ["", "Caper"],
      [`${DOWN}${DOWN} `, "[*] c"],
      [`\rAda${LEFT}x`, "Adxa"],
    ],
  },
  {
    name: "htop",
    script: "htop -p 1 -d 1000",
    // The meters, and the process's own figures.
    changing: (lines) => lines.map((text) => /\[.*\]|Tasks:|Load average:|Uptime:|^ +1 /.test(text)),
    steps: [
      ["", "F10Quit"],
      ["\x1bOP", "CPU usage bar"],
    ],
  },
  {
    name: `${EXAMPLES}/knight`,
    steps: [
      ["", "KNIGHT'S MOVE"],
      [" jjl ", "Move 2"],
    ],
  },
  {
    name: `${EXAMPLES}/hanoi`,
    steps: [
      ["", "Moves : 0"],
      ["1213", "Moves : 2"],
    ],
  },
  {
    name: `${EXAMPLES}/ncurses`,
    steps: [
      ["", "Welcome to ncurses"],
      ["b\r", "Character attribute test"],
      [`${DOWN}ff`, "fg 2"],
    ],
  },
];

test.for(PROGRAMS)("$name shows what it shows in tmux", async ({ name, script = name, steps, changing }, context) => {
  need(context, name, name.startsWith("/") ? "ncurses-examples" : name);
  const folders = [scratchFolder(), scratchFolder()];
  for (const folder of folders) writeFileSync(join(folder, "file.c"), SOURCE);
  const both = await sideBySide(context, script, folders);
  for (const [keys, sign] of steps) {
    if (keys) both.type(keys);
    await expect
      .poll(
        () => {
          const [ours, theirs] = [both.ours(), both.theirs()];
          expect(ours.lines.join("\n")).toMatch(sign);
          const masked = changing?.(ours.lines) ?? [];
          const steady = ({ picture, cursor }) => ({ picture: picture.filter((_, y) => !masked[y]), cursor });
          expect(steady(ours)).toEqual(steady(theirs));
          return true;
        },
        { interval: 50 },
      )
      .toBe(true);
  }
});
