import type { InputEvent, Report } from "../../protocol/events.js";
import { InputDecoder } from "../../protocol/input.js";
import type { Connection } from "./connection.js";

/** The bytes that one client may have decoded before the others get a turn. */
const TURN = 1024;
/** What an event that comes already decoded counts for, in bytes. */
const EVENT_COST = 8;
/** Events kept for a session that is not ready, beyond which the client is made to wait. */
const MAX_HELD = 1024;
/** The wait for the rest of a control sequence or a paste, which only a slow link delays. */
const SEQUENCE_WAIT = 2000;
/** A paused connection can't be seen to close, so input that nobody reads for this long is thrown away. */
const MAX_STALL = 30_000;
/** How long the input of a client that has hung up may still wait for its session. */
const LAST_INPUT_WAIT = 1000;

/** Where a terminal's decoded input goes. */
export interface InputSink {
  /** Whether there is anyone to take events yet. */
  readonly listening: boolean;
  /** Milliseconds that a lone Escape waits for the rest of a key. */
  readonly escapeDelay: number;
  /** Takes an event. False means: no more until `resume` is called. */
  deliver(event: InputEvent): boolean;
  resized(rows: number, cols: number): void;
  reported(report: Report): void;
  /** Reading has stopped, or started again, or has been given up. */
  inputFlow(state: "flowing" | "stalled" | "discarding"): void;
}

/** Decodes one terminal's input, in turns with the other clients and no faster than its session reads. */
export class Inflow {
  readonly decoder: InputDecoder = new InputDecoder(this);
  private backlog: (Uint8Array | InputEvent)[] = [];
  private held: InputEvent[] = [];
  private spent = 0;
  private full = false;
  private discarding = false;
  private paused = false;
  private closed = false;
  private nextTurn: NodeJS.Immediate | undefined;
  private flushTimer: NodeJS.Timeout | undefined;
  private stallTimer: NodeJS.Timeout | undefined;
  private onFinished: (() => void) | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly sink: InputSink,
  ) {}

  /** Takes bytes, or an event that came decoded, keeping their order. */
  take(input: Uint8Array | InputEvent): void {
    if (this.closed) return;
    // A key goes past the backlog, whose storage would outlive it and lengthen every scavenge.
    const short = input instanceof Uint8Array && input.length <= TURN;
    if (short && this.backlog.length === 0 && this.mayDecode()) this.decode(input);
    else this.backlog.push(input);
    if (!this.paused) this.work(true);
  }

  /** The sink has room again, or has a new reader. */
  resume(): void {
    this.full = false;
    this.discarding = false;
    this.nextTurn ??= setImmediate(() => this.takeTurn());
  }

  /** No more will come. Calls `done` once what is left has been delivered, or has waited too long. */
  finish(done: () => void): void {
    if (this.empty) {
      done();
      return;
    }
    const finished = (): void => {
      clearTimeout(timer);
      this.onFinished = undefined;
      done();
    };
    const timer = setTimeout(finished, LAST_INPUT_WAIT);
    this.onFinished = finished;
  }

  close(): void {
    this.closed = true;
    this.backlog = [];
    this.held = [];
    clearImmediate(this.nextTurn);
    clearTimeout(this.flushTimer);
    clearTimeout(this.stallTimer);
  }

  /** For the decoder. */
  event(event: InputEvent): void {
    if (event.type === "resize") this.sink.resized(event.rows, event.cols);
    else if (this.discarding) return;
    else if (this.full || this.held.length > 0 || !this.sink.listening) this.held.push(event);
    else this.full = !this.sink.deliver(event);
  }

  /** For the decoder. */
  report(report: Report): void {
    this.sink.reported(report);
  }

  private get empty(): boolean {
    return this.backlog.length === 0 && this.held.length === 0;
  }

  private takeTurn(): void {
    this.nextTurn = undefined;
    this.spent = 0;
    let next = 0;
    while (next < this.held.length && !this.full && this.sink.listening)
      this.full = !this.sink.deliver(this.held[next++]);
    if (next > 0) this.held = this.held.slice(next);
    if (!this.closed) this.work();
  }

  private work(decodes = this.backlog.length > 0): void {
    while (this.backlog.length > 0 && this.mayDecode()) this.decodeNext();
    if (this.closed) return;
    const waiting = this.mustWait();
    const behind = this.backlog.length > 0;
    if (!waiting && this.spent >= TURN) this.nextTurn ??= setImmediate(() => this.takeTurn());
    this.setStalled(waiting && behind);
    if (behind !== this.paused) {
      this.paused = behind;
      if (behind) this.connection.pause();
      else this.connection.resume();
    }
    if (decodes) this.awaitRest();
    if (this.empty) this.onFinished?.();
  }

  private mayDecode(): boolean {
    return this.spent < TURN && !this.mustWait();
  }

  private mustWait(): boolean {
    if (this.discarding || this.held.length === 0) return false;
    return this.held.length >= MAX_HELD || this.held[this.held.length - 1].type === "paste";
  }

  private decodeNext(): void {
    const input = this.backlog[0];
    if (!(input instanceof Uint8Array)) {
      this.backlog.shift();
      this.spent += EVENT_COST + (input.type === "paste" ? input.text.length : 0);
      this.event(input);
      return;
    }
    const whole = input.length <= TURN;
    if (whole) this.backlog.shift();
    else this.backlog[0] = input.subarray(TURN);
    this.decode(whole ? input : input.subarray(0, TURN));
  }

  private decode(bytes: Uint8Array): void {
    this.spent += bytes.length + 1;
    this.decoder.write(bytes);
  }

  /** Gives the rest of an unfinished sequence some time to come. */
  private awaitRest(): void {
    clearTimeout(this.flushTimer);
    this.flushTimer = undefined;
    const { pending } = this.decoder;
    if (pending === "none" || this.paused || this.closed) return;
    const wait = pending === "escape" ? this.sink.escapeDelay : SEQUENCE_WAIT;
    const timer = setTimeout(() => {
      // After a busy spell timers run first, while the rest may already be waiting in the socket.
      setImmediate(() => this.flushTimer === timer && !this.closed && this.decoder.flush());
    }, wait);
    this.flushTimer = timer;
  }

  private setStalled(stalled: boolean): void {
    if (stalled === (this.stallTimer !== undefined)) return;
    clearTimeout(this.stallTimer);
    this.stallTimer = stalled ? setTimeout(() => this.giveUp(), MAX_STALL).unref() : undefined;
    this.sink.inputFlow(stalled ? "stalled" : "flowing");
  }

  private giveUp(): void {
    this.discarding = true;
    this.work();
    this.sink.inputFlow("discarding");
  }
}
