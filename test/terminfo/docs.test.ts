import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { BUILT_IN_NAMES } from "../../terminfo/built-in/terminals.js";
import * as terminfo from "../../terminfo/index.js";
import { codeBlocks } from "../support/docs.js";
import { folderWith, useEnvironment, valuesOf } from "./support.js";

const PAGE = "docs/terminals.md";

test.each(["terminfo", "termcap"])("the %s example adds a terminal", (format) => {
  const [source] = codeBlocks(PAGE, format);
  useEnvironment({ HOME: folderWith({ [`.terminfo/acme.${format}`]: source }) });
  const values = valuesOf(terminfo.nearestTerminfo("ACME-WIDE"));
  expect(values).toMatchObject({ cols: 132, lines: 24, civis: "\x1b[?25l", dch1: "\x1b[P" });
  expect(values.blink).toBeUndefined();
});

test("the code gives the values in its comments", async () => {
  const [example] = codeBlocks(PAGE, "js");
  const body = example
    .replace(/^import (.*) from .*$/m, "export default (terminfo, expect) => { const $1 = terminfo;")
    .replace(/^(.*); \/\/ (.*)$/gm, "expect($1).toBe($2);");
  const { default: run } = await import(`${folderWith({ "example.mjs": `${body}}` })}/example.mjs`);
  expect.assertions(5);
  run(terminfo, expect);
});

test("the page names every export and every built-in terminal", () => {
  const page = readFileSync(new URL(`../../${PAGE}`, import.meta.url), "utf8");
  const aliases = ["Terminfo", "vt100-am", "vt200"];
  const names = [...Object.keys(terminfo), ...BUILT_IN_NAMES].filter((name) => !aliases.includes(name));
  expect(names.filter((name) => !new RegExp(`\`${name}[\`(]`).test(page))).toEqual([]);
});
