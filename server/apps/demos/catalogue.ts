import type { App } from "cursesd";

export interface Demo {
  /** What `cursesd serve` calls it. */
  name: string;
  key: string;
  label: string;
  note: string;
  load(): Promise<App>;
}

export const demos: readonly Demo[] = [
  {
    name: "typewriter",
    key: "t",
    label: "Typewriter",
    note: "type anywhere on the screen",
    load: async () => (await import("./typewriter.js")).default,
  },
  {
    name: "twinkle",
    key: "w",
    label: "Twinkle",
    note: "patterns of stars that come and go",
    load: async () => (await import("./twinkle.js")).default,
  },
  {
    name: "pager",
    key: "p",
    label: "Pager",
    note: "scroll around a large pad",
    load: async () => (await import("./pager.js")).default,
  },
  {
    name: "keys",
    key: "k",
    label: "Keys and mouse",
    note: "see what your terminal sends",
    load: async () => (await import("./keys.js")).default,
  },
];
