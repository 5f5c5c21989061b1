// The loop that draws a widget and feeds it events.
import { ALL_MOUSE_EVENTS, type Screen, type Session, type SessionEvent } from "cursesd";
import { Area } from "./area.js";
import { defaultTheme, type Theme } from "./theme.js";
import { keyName, type Widget } from "./widget.js";

/** Runs widgets on the whole of a screen. A widget's `handle` may run another, which covers it until it ends. */
export class Stage {
  readonly screen: Screen;
  readonly theme: Theme;
  private readonly session: Session | undefined;
  private readonly layers: Widget[] = [];
  private suspended = false;

  /** Takes a session, or a screen from `initscr` or `newterm`. Turns on the mouse and bracketed paste. */
  constructor(source: Session | Screen, { theme = defaultTheme }: { theme?: Theme } = {}) {
    this.session = "bus" in source ? source : undefined;
    this.screen = "bus" in source ? source.screen : source;
    this.theme = theme;
    this.setModes();
  }

  private setModes(): void {
    const { screen } = this;
    screen.cbreak();
    screen.noecho();
    screen.stdscr.keypad(true);
    screen.start_color();
    screen.use_default_colors();
    screen.mousemask(ALL_MOUSE_EVENTS);
    screen.bracketedPaste(true);
  }

  /** The widget that gets events now. There is none during `suspend`. */
  get top(): Widget | undefined {
    return this.suspended ? undefined : this.layers.at(-1);
  }

  /**
   * Shows a widget until it submits (true) or cancels (false). It gets input, the messages of subscriptions
   * that have no listener and, if `tick` is given, a `timeout` event every so many milliseconds.
   */
  async run(widget: Widget, { tick = Infinity }: { tick?: number } = {}): Promise<boolean> {
    this.layers.push(widget);
    try {
      this.redraw();
      let due = performance.now() + tick;
      for (;;) {
        const event = await this.next(due - performance.now());
        const repaint = keyName(event) === "Ctrl-l";
        if (repaint) this.screen.stdscr.clearok(true);
        const outcome = repaint ? "handled" : await widget.handle(event);
        if (event.type === "timeout") due = performance.now() + tick;
        if (outcome === "submit" || outcome === "cancel") return outcome === "submit";
        if (outcome === "handled" || event.type === "resize") this.redraw();
      }
    } finally {
      this.layers.pop();
    }
  }

  /** Lends the screen, blank and with the mouse off, to code that draws for itself, such as a hosted program. */
  async suspend<T>(borrower: () => Promise<T>): Promise<T> {
    const { screen } = this;
    const { stdscr } = screen;
    screen.mousemask(0);
    screen.bracketedPaste(false);
    screen.curs_set(1);
    stdscr.erase();
    this.suspended = true;
    try {
      return await borrower();
    } finally {
      this.suspended = false;
      screen.focusReports(false);
      screen.nl();
      stdscr.nodelay(false);
      stdscr.leaveok(false);
      stdscr.scrollok(false);
      stdscr.attrset(0);
      stdscr.bkgdset(" ", 0);
      this.setModes();
    }
  }

  /** Draws everything again now. Call it when a listener or a timer has changed what a widget shows. */
  redraw(): void {
    const { screen, layers } = this;
    if (!this.top) return;
    screen.stdscr.erase();
    let wantsCursor = false;
    const base = layers.findLastIndex((layer) => !layer.floating);
    for (const layer of layers.slice(Math.max(0, base))) {
      const area = Area.of(screen, { theme: this.theme });
      layer.draw(area);
      wantsCursor = area.wantsCursor;
    }
    // Changing the cursor takes effect at once, so the frame has to be ready first.
    screen.stdscr.noutrefresh();
    screen.curs_set(wantsCursor ? 1 : 0);
    screen.doupdate();
  }

  private async next(wait: number): Promise<SessionEvent> {
    // A steady stream of input must not hold the tick back.
    if (wait <= 0) return { type: "timeout" };
    const timeout = wait === Infinity ? undefined : Math.ceil(wait);
    const event = await (this.session ? this.session.next(timeout) : this.screen.stdscr.getevent({ timeout }));
    return event ?? { type: "timeout" };
  }
}
