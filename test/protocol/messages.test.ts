import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { KEY_NAMES } from "../../protocol/events.js";
import { parseClientMessage, parseServerMessage } from "../../protocol/messages.js";
import { codeBlocks } from "../support/docs.js";

const parse = (value) => parseClientMessage(JSON.stringify(value));
const hello = { type: "hello", term: "xterm", rows: 24, cols: 80 };
const click = { type: "mouse", action: "press", button: "left", y: 0, x: 249 };
const unmodified = { shift: false, alt: false, ctrl: false };

test("a hello needs only a type and a size, and a later client's fields are dropped", () => {
  expect(parse({ ...hello, sixel: true, features: { rep: true, holograms: 3 } })).toEqual({
    message: { ...hello, features: { rep: true } },
  });
});

test.each([0, 100_000])("a size of %i is left for the daemon to clamp", (size) => {
  expect(parse({ ...hello, rows: size }).message).toMatchObject({ rows: size });
});

test.each([null, ""])("a resume of %j is no resume", (resume) => {
  expect(parse({ ...hello, resume })).toEqual({ message: hello });
});

test("modifiers are off and a share is read-only, unless they are given", () => {
  expect(parse(click).message).toEqual({ ...click, ...unmodified });
  expect(parse({ type: "key", key: "a", ctrl: true }).message).toMatchObject({ ...unmodified, ctrl: true });
  expect(parse({ type: "share" }).message).toEqual({ type: "share", readOnly: true });
});

test("a key is one code point or a name", () => {
  for (const key of [...KEY_NAMES, "F1", "F63", "khlp", "F", " ", "\n", "漢", "😀"]) {
    expect(parse({ type: "key", key }).message).toMatchObject({ key });
  }
  for (const key of ["", "ab", "F0", "F64", "enter", "\ud83d", "\x1b[A", "Up\n"]) {
    expect(parse({ type: "key", key }).error).toMatch(/^key: /);
  }
});

test.each([
  ["type", { type: "launch" }],
  ["type", {}],
  ["term", { ...hello, term: undefined }],
  ["term", { ...hello, term: "x".repeat(257) }],
  ["rows", { ...hello, rows: -1 }],
  ["rows", { ...hello, rows: "24" }],
  ["cols", { type: "resize", rows: 24, cols: 80.5 }],
  ["resume", { ...hello, resume: 7 }],
  ["charset", { ...hello, charset: "ebcdic" }],
  ["features.rep", { ...hello, features: { rep: "yes" } }],
  ["button", { ...click, button: 1 }],
  ["text", { type: "paste" }],
  ["bytes", { type: "ack", bytes: -1 }],
  ["message", []],
  ["message", null],
])("the error names %s (case %#)", (field, value) => {
  expect(parse(value)).toEqual({ error: expect.stringMatching(new RegExp(`^${field}: \\w`)) });
});

test("an error never repeats what was sent, which may be a password", () => {
  expect(parse({ type: "login", user: 1, password: "hunter2".repeat(200) }).error).not.toContain("hunter2");
  expect(parseClientMessage('{"password": hunter2').error).toMatch(/^message: not JSON [^2]*$/);
});

test("a client reads the error codes of a later daemon", () => {
  const error = { type: "error", code: "eclipse", message: "Come back later." };
  expect(parseServerMessage(JSON.stringify(error))).toEqual({ message: error });
});

test("any text gives either a message or a short error", () => {
  const fields = fc.constantFrom("term", "rows", "cols", "key", "text", "features", "code", "resume", "__proto__");
  const shaped = fc
    .tuple(fc.constantFrom("hello", "key", "paste", "exit", "error", "ping"), fc.dictionary(fields, fc.jsonValue()))
    .map(([type, rest]) => JSON.stringify({ ...rest, type }));
  const property = fc.property(fc.oneof(shaped, fc.json(), fc.string()), (text) => {
    for (const { message, error } of [parseClientMessage(text), parseServerMessage(text)]) {
      expect(message === undefined).toBe(error !== undefined);
      expect(error?.length ?? 0).toBeLessThan(1000);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("the manual's messages are valid, and it lists every type and error code", () => {
  const [fromClient, fromDaemon] = codeBlocks("docs/protocol.md", "jsonl").map((block) => block.trim().split("\n"));
  for (const line of fromClient) expect(parseClientMessage(line).error).toBeUndefined();
  for (const line of fromDaemon) expect(parseServerMessage(line).error).toBeUndefined();

  const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
  const names = [...read("protocol/messages.ts").matchAll(/(?:z\.literal\(|^ {2}\| )"([a-z-]+)"/gm)];
  expect(names.length).toBeGreaterThan(30);
  for (const [, name] of names) expect(read("docs/protocol.md")).toContain(`| \`${name}\` |`);
});
