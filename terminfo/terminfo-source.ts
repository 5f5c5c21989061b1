// The source format of terminfo(5): `name|description, flag, number#80, string=\E[H, cancelled@, use=parent,`

import { MARKS, type Mark, usage } from "./capabilities.js";
import { type Draft, type EntryText, type Fail, quote, type Syntax } from "./source-file.js";
import { parseNumber, parseString, splitFields } from "./values.js";

const FIELD = /^([\w.+-]+)\s*(?:([#=])(.*)|(@)\s*)?$/s;

/** Whether the text starts with a standard capability. */
function startsWithCapability(text: string): boolean {
  const name = /^(\w+)[,#=@]/.exec(text)?.[1] ?? "";
  return name === "use" || MARKS.has(name);
}

/** The names and the fields after them. A description may hold commas, as in `wy50|Wyse 50, 132 columns,`. */
function split(text: string) {
  const [first, ...fields] = splitFields(text, ",");
  const isProse = (field: string) => /^[^\s#=@]+ +[^\s#=@][^#=@]*$/.test(field) && !MARKS.has(field.split(" ")[0]);
  const prose = fields.splice(0, first.field.includes("|") ? fields.findIndex(({ field }) => !isProse(field)) : 0);
  return { header: [first, ...prose].map(({ field }) => field).join(", "), fields };
}

function checkName(name: string, mark: Mark, fail: Fail): void {
  const expected = MARKS.get(name);
  if (expected !== undefined && expected !== mark) fail(`${name} is ${usage(name, expected)}`);
  // Extensions do have capitals, but those that also spell a standard name are short (Cr) or keys (kUP).
  const lower = name.toLowerCase();
  const standard = lower === "use" || (MARKS.get(lower) === mark && name.length > 2 && name[0] !== "k");
  if (expected === undefined && standard) fail(`${name}: letter case matters; write ${lower}`);
}

function parse({ text, breaks }: EntryText, failAt: (offset: number) => Fail): Draft {
  const draft: Draft = { values: new Map(), parents: [] };
  const { header, fields } = split(text);
  if (/:\\|:\w\w[#=]/.test(header)) failAt(0)("this is termcap, not terminfo source");
  // A string may go on over several lines, so a forgotten comma would swallow the next capability.
  const starts = new Set(fields.map(({ offset }) => offset));
  const swallowed = breaks.find((start) => !starts.has(start) && startsWithCapability(text.slice(start, start + 16)));
  if (swallowed !== undefined) failAt(swallowed - 1)("a comma is missing at the end of the line");

  for (const { field, offset } of fields) {
    if (field === "" || field.startsWith(".")) continue;
    const fail = failAt(offset);
    const [, name, mark = "", value, cancelled] =
      FIELD.exec(field) ?? fail(`${quote(field)} is not a capability; is a comma missing?`);
    if (name === "use" && mark === "=") draft.parents.push({ name: value.trim(), fail });
    else if (cancelled) draft.values.set(name, undefined);
    else {
      checkName(name, mark as Mark, fail);
      draft.values.set(name, mark === "" || (mark === "#" ? parseNumber : parseString)(name, value, fail));
    }
  }
  return draft;
}

/** Terminfo source, as `tic` reads it and `infocmp` writes it. */
export const terminfoSyntax: Syntax = {
  inherit: "use",
  // An entry starts in the first column, but indentation does not always survive a paste.
  startsEntry: (line, previous) =>
    /^\s/.test(line)
      ? /^\s+[\w.+-]+ ?\|/.test(line) && previous.trimEnd().endsWith(",")
      : !/^(\w+[#=@]|[A-Z]\w\w?,|[%\\.])/.test(line) && !startsWithCapability(line),
  content: (line) => line.trim(),
  header: (text) => split(text).header,
  parse,
};
