import { CSI, ESC, type Part, SS3 } from "./parts.js";

function keys(prefix: string, endings: Record<string, string | number>, suffix = ""): Record<string, string> {
  return Object.fromEntries(Object.entries(endings).map(([name, ending]) => [name, prefix + ending + suffix]));
}

/** Function keys from `first` up. */
export function functionKeys(first: number, sequences: string[]): Part {
  return Object.fromEntries(sequences.map((sequence, index) => [`kf${first + index}`, sequence]));
}

const tilde = (code: number) => `${CSI}${code}~`;
const ARROWS = { kcuu1: "A", kcud1: "B", kcuf1: "C", kcub1: "D" };
const PF_KEYS = [..."PQRS"].map((letter) => SS3 + letter);
const F5_TO_F12 = [15, 17, 18, 19, 20, 21, 23, 24].map(tilde);

export const normalArrows = keys(CSI, ARROWS);
export const applicationArrows: Part = {
  ...keys(SS3, { ...ARROWS, kent: "M" }),
  smkx: `${CSI}?1h${ESC}=`,
  rmkx: `${CSI}?1l${ESC}>`,
};

export const pfKeys = functionKeys(1, PF_KEYS);
export const numberedF1ToF4 = functionKeys(1, [11, 12, 13, 14].map(tilde));
export const f5ToF12 = functionKeys(5, F5_TO_F12);
export const f13ToF20 = functionKeys(13, [25, 26, 28, 29, 31, 32, 33, 34].map(tilde));

/** The VT100 has no more function keys, so by custom its keypad stands in for them. */
export const vt100Keypad: Part = {
  ...keys(SS3, { kf0: "y", kf5: "t", kf6: "u", kf7: "v", kf8: "l", kf9: "w", kf10: "x" }),
  ...keys(SS3, { ka1: "q", kb2: "r", ka3: "s", kc1: "p", kc3: "n" }),
};

export const editingKeys = keys(CSI, { kich1: 2, kdch1: 3, kpp: 5, knp: 6 }, "~");
export const findAndSelect = keys(CSI, { kfnd: 1, kslt: 4 }, "~");
export const homeAndEnd = keys(CSI, { khome: 1, kend: 4 }, "~");
export const xtermKeypad = keys(SS3, {
  khome: "H",
  kend: "F",
  kbeg: "E",
  ka1: "w",
  ka3: "y",
  kb2: "u",
  kc1: "q",
  kc3: "s",
});

/** The keys of a DOS communications program. */
export const bbsKeys: Part = {
  ...normalArrows,
  ...keys(CSI, { khome: "H", kend: "K", kpp: "V", knp: "U", kich1: "@" }),
  kbs: "\b",
  kdch1: "\x7f",
};

const MODIFIABLE = {
  ...keys(`${CSI}1`, { kUP: "A", kDN: "B", kRIT: "C", kLFT: "D", kHOM: "H", kEND: "F" }),
  ...keys(CSI, { kIC: 2, kDC: 3, kPRV: 5, kNXT: 6 }, "~"),
};

/** A key with xterm's modifier parameter, which is 1 + shift + 2 × alt + 4 × control. */
function modified(sequence: string, modifier: number): string {
  return `${sequence.slice(0, -1).replace(SS3, `${CSI}1`)};${modifier}${sequence.at(-1)}`;
}

/** Keys with modifiers, as xterm sends them. Terminfo counts modified function keys on from F13. */
export const modifiedKeys: Part = {
  ...Object.fromEntries(
    Object.entries(MODIFIABLE).flatMap(([name, sequence]) =>
      [2, 3, 4, 5, 6, 7].map((modifier) => [modifier === 2 ? name : name + modifier, modified(sequence, modifier)]),
    ),
  ),
  ...functionKeys(
    13,
    [2, 5, 6, 3, 4]
      .flatMap((modifier) => [...PF_KEYS, ...F5_TO_F12].map((key) => modified(key, modifier)))
      .slice(0, 51),
  ),
  kri: modified(MODIFIABLE.kUP, 2),
  kind: modified(MODIFIABLE.kDN, 2),
};

export const byteMouse: Part = { kmous: `${CSI}M` };
export const sgrMouse: Part = { kmous: `${CSI}<`, XM: `${CSI}?1006;1000%?%p1%{1}%=%th%el%;` };
