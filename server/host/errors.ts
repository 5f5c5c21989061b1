/** The status for each cause: a shell's own for the first two, and EX_TEMPFAIL for a full house. */
const EXIT_CODES = { missing: 127, refused: 126, full: 75 } as const;

/** A program could not be started. The message is fit to show to the caller. */
export class ProgramError extends Error {
  override readonly name = "ProgramError";
  /** The status that `program()` ends the session with. */
  readonly exitCode: number;

  constructor(
    /** There is no such program, it may not be run as asked, or the daemon is at its limit. */
    readonly code: keyof typeof EXIT_CODES,
    message: string,
  ) {
    super(message);
    this.exitCode = EXIT_CODES[code];
  }
}
