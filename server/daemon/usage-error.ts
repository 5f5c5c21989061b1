import { getSystemErrorMap } from "node:util";

/** A mistake in what the user gave. The command line prints its message as one line, with no stack. */
export class UsageError extends Error {
  override name = "UsageError";
}

/** Why something failed, in words fit to follow a colon: "no such file or directory". */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { errno } = error as NodeJS.ErrnoException;
  return (errno !== undefined && getSystemErrorMap().get(errno)?.[1]) || error.message;
}
