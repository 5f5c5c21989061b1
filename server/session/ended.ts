/** What a read or a nap rejects with once its session is over, and the reason of the session's `signal`. */
export class SessionEnded extends Error {
  override readonly name = "SessionEnded";

  constructor(cause: string) {
    super(`The session ended: ${cause}`);
  }
}

/** Whether an error is only the end of a session, as it comes from a read or from a call given its `signal`. */
export function isSessionEnd(error: unknown): boolean {
  return error instanceof SessionEnded || (error instanceof Error && error.cause instanceof SessionEnded);
}
