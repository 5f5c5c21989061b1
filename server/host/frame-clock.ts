// When to copy a program's screen: at once for an echo, and only now and then in a flood.

const FRAME_MS = 16;
/** Nobody reads text that replaces the whole screen many times a frame. */
const FLOOD_FRAME_MS = 50;
const FLOOD_BYTES = 128 << 10;
/** The kernel hands over a long write in pieces, so output of this size may well have more behind it. */
const LONG_WRITE = 1024;
const REST_OF_WRITE_MS = 2;
/** How long a program that says it is in the middle of a frame is believed. */
const LONGEST_FRAME_MS = 250;

/** Calls `draw` soon after output, at a capped rate. */
export class FrameClock {
  private lastDrawn = Number.NEGATIVE_INFINITY;
  private firstOutput = 0;
  private bytes = 0;
  private cancel: (() => void) | undefined;

  constructor(
    private readonly draw: () => void,
    private readonly midFrame: () => boolean,
  ) {}

  /** The program wrote something. */
  output(count: number): void {
    if (this.bytes === 0) this.firstOutput = performance.now();
    this.bytes += count;
    if (this.cancel) return;
    const immediate = setImmediate(this.check);
    this.cancel = () => clearImmediate(immediate);
  }

  /** The caller typed, so the next output is an answer that should not wait for its turn. */
  input(): void {
    this.lastDrawn = Number.NEGATIVE_INFINITY;
  }

  stop(): void {
    this.cancel?.();
    this.cancel = undefined;
  }

  private readonly check = (): void => {
    const now = performance.now();
    const turn = this.lastDrawn + (this.bytes > FLOOD_BYTES ? FLOOD_FRAME_MS : FRAME_MS);
    const whole = this.firstOutput + (this.bytes >= LONG_WRITE ? REST_OF_WRITE_MS : 0);
    const unfinished = now < this.firstOutput + LONGEST_FRAME_MS && this.midFrame();
    const wait = Math.max(turn - now, whole - now, unfinished ? REST_OF_WRITE_MS : 0);
    if (wait > 0) {
      const timer = setTimeout(this.check, Math.ceil(wait));
      this.cancel = () => clearTimeout(timer);
      return;
    }
    this.cancel = undefined;
    this.bytes = 0;
    this.lastDrawn = now;
    this.draw();
  };
}
