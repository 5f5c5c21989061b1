// The reads and naps that are waiting.

const LONGEST_TIMER = 2 ** 31 - 1;

/** Turns the end of a wait into its result. `woken` is false when the time is up or the signal aborts. */
export type Resume<Subject, Result> = (
  subject: Subject,
  woken: boolean,
  deadline: number,
  signal?: AbortSignal,
) => Result | Promise<Result>;

/**
 * One wait. A daemon has thousands at all times, each replaced at the next key, and the collector copies every
 * one. So it is a single small object in a linked list, with no closure and no async frame of its own.
 */
class Waiter {
  next: Waiter | undefined = undefined;
  timer: NodeJS.Timeout | undefined = undefined;
  resolve!: (result: unknown) => void;

  constructor(
    private readonly list: Waiters,
    readonly forInput: boolean,
    private readonly resume: Resume<never, unknown>,
    private readonly subject: unknown,
    private readonly deadline: number | undefined,
    private readonly signal: AbortSignal | undefined,
  ) {}

  handleEvent(): void {
    this.settle(false);
  }

  settle(outcome: boolean | Error): void {
    if (!this.list.remove(this)) return;
    const { subject, deadline = Number.POSITIVE_INFINITY, signal } = this;
    clearTimeout(this.timer);
    signal?.removeEventListener("abort", this);
    try {
      if (typeof outcome !== "boolean") throw outcome;
      this.resolve(this.resume(subject as never, outcome, deadline, signal));
    } catch (error) {
      this.resolve(Promise.reject(error));
    }
  }
}

function expire(waiter: Waiter): void {
  waiter.settle(false);
}

export class Waiters {
  private first: Waiter | undefined = undefined;

  /** Waits for input, or with `forInput` false only for the deadline, on the clock of `performance.now`. */
  add<Subject, Result>(
    forInput: boolean,
    deadline: number,
    signal: AbortSignal | undefined,
    resume: Resume<Subject, Result>,
    subject: Subject,
  ): Promise<Result> {
    const timed = deadline < Number.POSITIVE_INFINITY;
    const waiter = new Waiter(this, forInput, resume, subject, timed ? deadline : undefined, signal);
    let last = this.first;
    while (last?.next) last = last.next;
    if (last) last.next = waiter;
    else this.first = waiter;
    signal?.addEventListener("abort", waiter);
    if (timed) {
      const milliseconds = deadline - performance.now();
      if (milliseconds <= 0) setImmediate(expire, waiter);
      else waiter.timer = setTimeout(expire, Math.min(Math.ceil(milliseconds), LONGEST_TIMER), waiter);
    }
    return new Promise<Result>((resolve) => {
      waiter.resolve = resolve as (result: unknown) => void;
    });
  }

  /** False if it has already settled. */
  remove(waiter: Waiter): boolean {
    let before: Waiter | undefined;
    for (let at = this.first; at; before = at, at = at.next) {
      if (at !== waiter) continue;
      if (before) before.next = at.next;
      else this.first = at.next;
      return true;
    }
    return false;
  }

  /** Settles the reads, and with `napsToo` the naps. Returns whether there were any. */
  settle(outcome: true | Error, napsToo: boolean): boolean {
    const { first } = this;
    if (first?.forInput && !first.next) {
      first.settle(outcome);
      return true;
    }
    // Listed first, since one that finds nothing to read waits again.
    const due: Waiter[] = [];
    for (let at = this.first; at; at = at.next) if (napsToo || at.forInput) due.push(at);
    for (const waiter of due) waiter.settle(outcome);
    return due.length > 0;
  }
}
