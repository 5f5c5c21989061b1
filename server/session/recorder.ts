import { createWriteStream, type WriteStream } from "node:fs";
import { loadTerminfo } from "../../terminfo/index.js";
import type { Frame } from "../cells/frame.js";
import { Display } from "../display/index.js";
import type { Follower } from "./core.js";
import type { Log } from "./types.js";

const TERM = "xterm-256color";
const FRAME_INTERVAL = 1000 / 30;
/** Players differ, so the recording keeps to what every emulator does alike. */
const FEATURES = { rep: false, repUnicode: false, lineFeed: false, trueColor: true };
/** The most that one recording may take on disk. */
const MAX_BYTES = 1 << 30;

/** Writes what a session shows as asciicast v2. It is one more Display, and never sees a key. */
export class Recorder implements Follower {
  private readonly display = new Display({ terminfo: loadTerminfo(TERM), features: FEATURES });
  private readonly file: WriteStream;
  private readonly startedAt = performance.now();
  private frame: Frame | undefined;
  private timer: NodeJS.Timeout | undefined;
  private written = 0;
  private stopped = false;
  /** Resolves when the file is complete, or has failed. */
  readonly finished: Promise<void>;

  constructor(
    path: string,
    private size: { rows: number; cols: number },
    private readonly log: Log,
  ) {
    this.file = createWriteStream(path, { mode: 0o600 });
    this.finished = new Promise((resolve) => this.file.on("close", resolve));
    this.file.on("error", (error) => this.stop(error.message));
    const timestamp = Math.floor(Date.now() / 1000);
    this.writeLine({ version: 2, width: size.cols, height: size.rows, timestamp, env: { TERM } });
  }

  changed(frame: Frame): void {
    if (this.stopped) return;
    this.display.absorb(frame.damage);
    this.frame = frame;
    // The first update after a quiet time is stamped when it happened, so that playback keeps the rhythm.
    this.timer ??= setTimeout(() => this.tick(), 0);
  }

  close(): void {
    if (!this.stopped) this.capture();
    this.stopped = true;
    clearTimeout(this.timer);
    this.file.end();
  }

  private tick(): void {
    this.timer = undefined;
    if (!this.frame || this.stopped) return;
    // A slow disk skips frames, as a slow link does.
    if (!this.file.writableNeedDrain) this.capture();
    this.timer = setTimeout(() => this.tick(), FRAME_INTERVAL);
  }

  private capture(): void {
    const { frame } = this;
    if (!frame) return;
    this.frame = undefined;
    const seconds = Number(((performance.now() - this.startedAt) / 1000).toFixed(3));
    const { rows, cols } = frame.grid;
    if (rows !== this.size.rows || cols !== this.size.cols) this.writeLine([seconds, "r", `${cols}x${rows}`]);
    this.size = { rows, cols };
    const bytes = this.display.render(frame);
    if (bytes) this.writeLine([seconds, "o", Buffer.from(bytes).toString()]);
    if (this.written > MAX_BYTES) this.stop("it reached its limit of 1 GiB");
  }

  private writeLine(value: unknown): void {
    const line = Buffer.from(`${JSON.stringify(value)}\n`);
    this.written += line.length;
    this.file.write(line);
  }

  private stop(cause: string): void {
    this.stopped = true;
    this.log.warn({ cause }, "the recording stopped, and the session goes on");
  }
}
