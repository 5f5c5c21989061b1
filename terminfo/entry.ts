/** What a terminal can do, by terminfo name. Extended capabilities stand beside the standard ones. */
export interface Capabilities {
  flags: Record<string, boolean>;
  numbers: Record<string, number>;
  strings: Record<string, string>;
}

/** A capability's value. `false` and `undefined` mean that the terminal lacks it. */
export type CapabilityValue = boolean | number | string | undefined;

/** A description that cannot be found or read. The message names the cause, and the file and line if there is one. */
export class TerminfoError extends Error {
  override name = "TerminfoError";
}

const MAX_VARIANTS = 64;

/** One terminal's description. It never changes, so any number of screens can share it. */
export class Terminfo {
  /** The terminal's first name, such as `vt100`. */
  readonly name: string;
  /** Every name of the terminal, without the description. */
  readonly names: readonly string[];
  /** The long name, such as `DEC VT100`. */
  readonly description: string;
  readonly #header: string;
  readonly #values = new Map<string, true | number | string>();
  #variants: Map<string, Terminfo> | undefined;

  /**
   * @param header The names as terminfo writes them: `name|alias|description`.
   * @param values Capabilities by terminfo name. A later one replaces an earlier one.
   */
  constructor(header: string, values: Iterable<readonly [string, CapabilityValue]>) {
    const fields = header.split("|").map((field) => field.trim());
    this.#header = header;
    this.name = fields[0];
    this.description = fields[fields.length - 1];
    // The last field is a name too when it has no spaces, as in `xterm|xterm-debian`.
    this.names = Object.freeze(fields.filter((field, index) => index === 0 || /^\S+$/.test(field)));
    for (const [capability, value] of values) {
      if (value === undefined || value === false) this.#values.delete(capability);
      else this.#values.set(capability, value);
    }
  }

  /** Whether the terminal has a boolean capability, such as `am`. */
  flag(capability: string): boolean {
    return this.#values.get(capability) === true;
  }

  /** A numeric capability, such as `colors`; `undefined` if it is absent or cancelled. */
  number(capability: string): number | undefined {
    const value = this.#values.get(capability);
    return typeof value === "number" ? value : undefined;
  }

  /** A string capability, such as `cup`, a byte a character; `undefined` if it is absent or cancelled. */
  string(capability: string): string | undefined {
    const value = this.#values.get(capability);
    return typeof value === "string" ? value : undefined;
  }

  /** A copy of everything that the terminal has. */
  capabilities(): Capabilities {
    const ofType = (type: string) => Object.fromEntries([...this.#values].filter(([, value]) => typeof value === type));
    return { flags: ofType("boolean"), numbers: ofType("number"), strings: ofType("string") } as Capabilities;
  }

  /** This description with some capabilities changed or (by `undefined`) removed. Equal changes share one result. */
  with(changes: Record<string, CapabilityValue>): Terminfo {
    const changed = Object.entries(changes);
    const key = JSON.stringify(changed);
    this.#variants ??= new Map();
    let variant = this.#variants.get(key);
    if (!variant) {
      if (this.#variants.size >= MAX_VARIANTS) this.#variants.clear();
      variant = new Terminfo(this.#header, [...this.#values, ...changed]);
      this.#variants.set(key, variant);
    }
    return variant;
  }

  /** @internal */
  values(): Iterable<readonly [string, CapabilityValue]> {
    return this.#values.entries();
  }
}
