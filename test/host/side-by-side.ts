// One program run twice with the same keys: through the daemon, and directly in tmux.
import { program } from "cursesd";
import { Emulator } from "../support/emulator.js";
import { startTmux } from "../support/tmux.js";
import { callHosted } from "./calling.js";

const INK = ["isBold", "isDim", "isItalic", "isBlink", "getFgColor"];
const PAPER = ["isUnderline", "isInverse", "getBgColor"];

/** Each row's text, with a note wherever the look changes. The ink of a blank can't be seen. */
function pictureOf(emulator) {
  return emulator.lines().map((text, y) => {
    let [row, last] = ["", ""];
    for (let x = 0, length = 0; length < text.length; x++) {
      const cell = emulator.cell(y, x);
      if (cell.getWidth() === 0) continue;
      const character = cell.getChars() || " ";
      const look = (names) =>
        names.map((name) => (name.startsWith("is") ? +!!cell[name]() : `;${cell[name]()}`)).join("");
      const seen = character === " " ? `${last.split("/")[0]}/${look(PAPER)}` : `${look(INK)}/${look(PAPER)}`;
      row += seen === last ? character : `‹${seen}›${character}`;
      last = seen;
      length += character.length;
    }
    return row;
  });
}

/** `ours()` and `theirs()` each give `{ lines, picture, cursor }`. Each run has one of `folders` as its home. */
export async function sideBySide(context, script, folders) {
  const inFolder = (folder) => `cd ${folder}; export HOME=${folder} LANG=C.UTF-8; ${script}`;
  const sameEnvironment = 'env -i PATH="$PATH" TERM=xterm-256color COLORTERM=truecolor';
  const tmux = startTmux(context, `${sameEnvironment} sh -c '${inFolder(folders[0]).replaceAll("'", "'\\''")}'`);
  const command = ["sh", "-c", inFolder(folders[1])];
  const caller = await callHosted(program({ command }), { features: { trueColor: true } });
  const copy = new Emulator();
  const stateOf = (emulator, cursor) => ({ lines: emulator.lines(), picture: pictureOf(emulator), cursor });
  return {
    /** Keys as xterm spells them. */
    type(keys) {
      caller.type(keys);
      tmux.press("-H", ...Buffer.from(keys).toString("hex").match(/../g));
    },
    ours: () => stateOf(caller, caller.terminal._core.coreService.isCursorHidden ? "hidden" : caller.cursor()),
    theirs() {
      const where = ["display-message", "-p", "#{cursor_flag} #{cursor_y} #{cursor_x}"];
      const [cursor, ...rows] = tmux.run(...where, ";", "capture-pane", "-epN").split("\n");
      const [visible, y, x] = cursor.split(" ").map(Number);
      copy.write(`\x1bc\x1b)0${rows.slice(0, 24).join("\r\n")}`);
      return stateOf(copy, visible ? [y, Math.min(x, 79)] : "hidden");
    },
  };
}
