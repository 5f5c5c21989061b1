import fc from "fast-check";

export const SEEDED = { seed: 1143, numRuns: 1500 };

/** Bytes from a string with one character for each. */
export const bytes = (text) => Buffer.from(text, "latin1");
export const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");

/** Input made of telling fragments and random bytes, cut at random places. */
export function cutInput(fragments) {
  const piece = fc.oneof(
    { weight: 5, arbitrary: fc.constantFrom(...fragments).map(bytes) },
    { weight: 1, arbitrary: fc.uint8Array({ maxLength: 3 }) },
  );
  return fc
    .tuple(fc.array(piece, { maxLength: 30, size: "max" }), fc.array(fc.integer({ min: 1, max: 6 }), { minLength: 1 }))
    .map(([pieces, lengths]) => {
      const whole = Buffer.concat(pieces);
      const parts = [];
      for (let at = 0; at < whole.length; at += parts.at(-1).length) {
        parts.push(whole.subarray(at, at + lengths[parts.length % lengths.length]));
      }
      return { whole, parts };
    });
}

export const byteByByte = (buffer) => [...buffer].map((byte) => Uint8Array.of(byte));
