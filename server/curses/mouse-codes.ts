// The bits of `mousemask` and of a mouse report's `bstate`, with ncurses' values.

/** The left button was released. */
export const BUTTON1_RELEASED = 1 << 0;
/** The left button was pressed. */
export const BUTTON1_PRESSED = 1 << 1;
/** The left button was clicked. */
export const BUTTON1_CLICKED = 1 << 2;
/** The left button was clicked twice. */
export const BUTTON1_DOUBLE_CLICKED = 1 << 3;
/** The left button was clicked three times. */
export const BUTTON1_TRIPLE_CLICKED = 1 << 4;
/** The middle button was released. */
export const BUTTON2_RELEASED = 1 << 5;
/** The middle button was pressed. */
export const BUTTON2_PRESSED = 1 << 6;
/** The middle button was clicked. */
export const BUTTON2_CLICKED = 1 << 7;
/** The middle button was clicked twice. */
export const BUTTON2_DOUBLE_CLICKED = 1 << 8;
/** The middle button was clicked three times. */
export const BUTTON2_TRIPLE_CLICKED = 1 << 9;
/** The right button was released. */
export const BUTTON3_RELEASED = 1 << 10;
/** The right button was pressed. */
export const BUTTON3_PRESSED = 1 << 11;
/** The right button was clicked. */
export const BUTTON3_CLICKED = 1 << 12;
/** The right button was clicked twice. */
export const BUTTON3_DOUBLE_CLICKED = 1 << 13;
/** The right button was clicked three times. */
export const BUTTON3_TRIPLE_CLICKED = 1 << 14;
/** Button 4 was released, which a wheel never is. */
export const BUTTON4_RELEASED = 1 << 15;
/** The wheel turned up. */
export const BUTTON4_PRESSED = 1 << 16;
/** Button 4 was clicked, which a wheel never is. */
export const BUTTON4_CLICKED = 1 << 17;
/** Button 4 was clicked twice, which a wheel never is. */
export const BUTTON4_DOUBLE_CLICKED = 1 << 18;
/** Button 4 was clicked three times, which a wheel never is. */
export const BUTTON4_TRIPLE_CLICKED = 1 << 19;
/** Button 5 was released, which a wheel never is. */
export const BUTTON5_RELEASED = 1 << 20;
/** The wheel turned down. */
export const BUTTON5_PRESSED = 1 << 21;
/** Button 5 was clicked, which a wheel never is. */
export const BUTTON5_CLICKED = 1 << 22;
/** Button 5 was clicked twice, which a wheel never is. */
export const BUTTON5_DOUBLE_CLICKED = 1 << 23;
/** Button 5 was clicked three times, which a wheel never is. */
export const BUTTON5_TRIPLE_CLICKED = 1 << 24;
/** Ctrl was held. */
export const BUTTON_CTRL = 1 << 25;
/** Shift was held. */
export const BUTTON_SHIFT = 1 << 26;
/** Alt was held. */
export const BUTTON_ALT = 1 << 27;
/** The mouse moved. */
export const REPORT_MOUSE_POSITION = 1 << 28;
/** Everything but motion. */
export const ALL_MOUSE_EVENTS = REPORT_MOUSE_POSITION - 1;
