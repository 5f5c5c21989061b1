import { readFileSync } from "node:fs";

/** The fenced blocks of one language in a page, such as `docs/guide.md`. */
export function codeBlocks(page, language) {
  const text = readFileSync(new URL(`../../${page}`, import.meta.url), "utf8");
  return [...text.matchAll(/^```(\S*)\n(.*?)^```$/gms)]
    .filter(([, name]) => name === language)
    .map((match) => match[2]);
}
