// A program on a pseudo-terminal.
import { execFile } from "node:child_process";
import { closeSync, constants, fchownSync, openSync, readSync } from "node:fs";
import { ReadStream } from "node:tty";
import { forkAs } from "./account.js";
import { ProgramError } from "./errors.js";
import type { Launch } from "./launch.js";
import { loadNativePty } from "./native-pty.js";
import { MARK_VARIABLE, ProcessTree } from "./process-tree.js";
import { WriteQueue } from "./write-queue.js";

/** Every pty reads into this, so a listener must copy what it keeps. */
const readBuffer = Buffer.allocUnsafeSlow(65_536);
/** More than the kernel holds. It bounds a last reading while a stray child goes on writing. */
const MOST_BUFFERED = 256 << 10;
/** The line discipline holds 4,095 bytes. Behind more than that, it can't see an interrupt character. */
const LINE_BUFFER = 4000;
const INTERRUPT = Uint8Array.of(3);

/** What a pty starts with, besides its program. */
interface PtyOptions {
  rows: number;
  cols: number;
  /** The erase character takes back a whole UTF-8 sequence. */
  utf8: boolean;
  /** The bytes are valid only during the call. */
  onData(bytes: Buffer): void;
}

function readDry(descriptor: number, onData?: PtyOptions["onData"]): void {
  for (let total = 0, count = 1; count > 0 && total < MOST_BUFFERED; total += count) {
    try {
      count = readSync(descriptor, readBuffer);
    } catch {
      return;
    }
    onData?.(readBuffer.subarray(0, count));
  }
}

/** Node has no tcgetattr. */
function interruptsOnControlC(device: string): Promise<boolean> {
  return new Promise((resolve) => {
    execFile("stty", [process.platform === "linux" ? "-F" : "-f", device, "-a"], { timeout: 2000 }, (_, modes) =>
      resolve(/\sisig\b/.test(modes) && modes.includes("intr = ^C")),
    );
  });
}

/** A running program. Its output all arrives before `exited` resolves, and its processes end with it. */
export class Pty {
  /** The exit status, or 128 plus the number of the signal. */
  readonly exited: Promise<number>;
  readonly input: WriteQueue;
  private readonly tree = new ProcessTree();
  private readonly master: number;
  private readonly device: string;
  private readonly output: ReadStream;
  /** While this stays open the master never sees a hang-up, which would lose output and kill a program that exits. */
  private slave: number | undefined;
  private open = true;
  private writtenSinceInterrupt = 0;

  constructor(
    launch: Launch,
    private readonly options: PtyOptions,
  ) {
    let settle: (status: number) => void;
    this.exited = new Promise((resolve) => {
      settle = resolve;
    });
    const child = this.fork(launch, (code, signal) => {
      this.tree.reaped();
      if (this.usable) readDry(this.master, options.onData);
      this.end();
      settle(signal ? 128 + signal : code);
    });
    this.tree.adopt(child.pid);
    this.master = child.fd;
    this.device = child.pty;
    this.input = new WriteQueue(child.fd);
    const onread = { buffer: readBuffer, callback: (count: number) => this.received(count) };
    this.output = new ReadStream(child.fd, { onread } as object);
    this.output.on("error", () => this.end()).on("end", () => this.end());
    this.output.resume();
    this.holdSlave(launch);
  }

  /** Queues input. The caller should wait for `input.drained()` while `input.full`. */
  write(bytes: Uint8Array): void {
    if (!this.usable) return;
    this.writtenSinceInterrupt += bytes.length;
    this.input.write(bytes);
  }

  /**
   * Sends Ctrl-C. If that raises SIGINT, the kernel will drop all unread input on reaching it, so drop that now
   * and let it through. Write nothing else until this resolves.
   */
  async interrupt(): Promise<void> {
    const mayBeStuck = this.writtenSinceInterrupt > LINE_BUFFER;
    if (mayBeStuck && this.usable && (await interruptsOnControlC(this.device)) && this.slave !== undefined) {
      this.input.clear();
      readDry(this.slave);
    }
    this.writtenSinceInterrupt = 0;
    this.write(INTERRUPT);
  }

  resize(rows: number, cols: number): void {
    if (this.usable) loadNativePty().resize(this.master, rows, cols);
  }

  /** Stops reading, so that the program soon blocks. */
  pause(): void {
    this.output.pause();
  }

  resume(): void {
    if (this.usable) this.output.resume();
  }

  /** Hangs up on the program and all that it started, and kills what ignores that. */
  end(): void {
    if (!this.open) return;
    this.open = false;
    this.input.close();
    this.output.pause();
    void this.tree.end(() => {
      this.output.destroy();
      if (this.slave !== undefined) closeSync(this.slave);
      this.slave = undefined;
    });
  }

  private get usable(): boolean {
    return this.open && !this.output.destroyed;
  }

  private received(count: number): void {
    if (this.open) this.options.onData(readBuffer.subarray(0, count));
  }

  private fork(launch: Launch, onExit: (code: number, signal: number) => void) {
    const env = { ...launch.env, [MARK_VARIABLE]: this.tree.mark };
    const native = loadNativePty();
    try {
      return forkAs(launch.account, (uid, gid) => native.fork({ ...launch, ...this.options, env, uid, gid }, onExit));
    } catch (error) {
      const reason = `the system gave no pty or process (${(error as Error).message})`;
      throw new ProgramError("full", `Cannot run "${launch.file}": ${reason}`);
    }
  }

  private holdSlave({ account }: Launch): void {
    try {
      this.slave = openSync(this.device, constants.O_RDWR | constants.O_NOCTTY | constants.O_NONBLOCK);
      // As login does, so that the program can open its own terminal by name.
      if (account) fchownSync(this.slave, account.uid, -1);
    } catch {
      // Out of descriptors: the program runs all the same.
    }
  }
}
