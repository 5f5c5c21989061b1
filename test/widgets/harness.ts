import { newterm } from "cursesd";
import { keyEvent } from "cursesd/protocol";
import { Area } from "cursesd/widgets";
import { Emulator } from "../support/emulator.js";

/** A screen whose bytes go to a real emulator. */
export function terminal({ rows = 10, cols = 40, term = "xterm-256color", ...options } = {}) {
  const emulator = new Emulator({ rows, cols });
  const screen = newterm({ term, rows, cols, output: emulator, ...options });
  screen.start_color();
  screen.use_default_colors();
  return { emulator, screen };
}

/** A key from a name such as `Ctrl-a`. */
export function key(name) {
  const held = (modifier) => name.includes(`${modifier}-`);
  return keyEvent(name.replace(/^((Ctrl|Alt|Shift)-)+/, ""), {
    ctrl: held("Ctrl"),
    alt: held("Alt"),
    shift: held("Shift"),
  });
}

export function mouse(y, x, button = "left") {
  return { type: "mouse", action: "press", button, y, x, shift: false, alt: false, ctrl: false };
}

/** Shows one widget, and draws it again after each event. The senders give the last outcome. */
export function show(widget, options = {}) {
  const { emulator, screen } = terminal(options);
  const draw = () => {
    screen.stdscr.erase();
    widget.draw(Area.of(screen));
    screen.stdscr.refresh();
  };
  const send = async (...events) => {
    let outcome;
    for (const event of events) {
      outcome = await widget.handle(event);
      draw();
    }
    return outcome;
  };
  draw();
  return {
    emulator,
    screen,
    draw,
    send,
    lines: () => emulator.lines(),
    press: (...names) => send(...names.map(key)),
    type: (text) => send(...[...text].map(key)),
    click: (y, x) => send(mouse(y, x)),
    resize(rows, cols) {
      emulator.terminal.resize(cols, rows);
      screen.resizeterm(rows, cols);
      screen.stdscr.clearok(true);
      draw();
    },
  };
}
