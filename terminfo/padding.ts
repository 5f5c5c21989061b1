const PADDING = /\$<(\d+(?:\.\d*)?|\.\d+)([*/]*)>/g;

/** A capability without its padding marks, such as `$<5>` or `$<2.5*>`. */
export function stripPadding(string: string): string {
  return string.includes("$<") ? string.replace(PADDING, "") : string;
}

/** The milliseconds that a capability's padding marks ask for. A mark with `*` counts once for each line affected. */
export function paddingDelay(string: string, linesAffected = 1): number {
  let delay = 0;
  for (const [, milliseconds, suffix] of string.matchAll(PADDING)) {
    delay += Number(milliseconds) * (suffix.includes("*") ? linesAffected : 1);
  }
  return delay;
}
