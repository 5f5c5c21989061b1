import { createScreen } from "../curses/create.js";
import type { Screen, ScreenSetup } from "../curses/index.js";
import type { ScreenCarrier, ScreenPort } from "../curses/port.js";

/** A screen as Python's `curses.wrapper` leaves one. */
export function createSessionScreen(
  carrier: ScreenCarrier,
  options: ScreenSetup & { rows: number; cols: number },
): { screen: Screen; port: ScreenPort } {
  const made = createScreen(carrier, options);
  const { screen } = made;
  screen.cbreak();
  screen.noecho();
  screen.stdscr.keypad(true);
  screen.start_color();
  screen.use_default_colors();
  return made;
}
