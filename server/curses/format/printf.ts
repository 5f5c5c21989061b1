import printj from "printj";

/** C's `sprintf`. Undefined if the format is faulty or lacks values. */
export function printf(format: string, values: readonly unknown[]): string | undefined {
  try {
    return printj.vsprintf(format, [...values]);
  } catch {
    return undefined;
  }
}
