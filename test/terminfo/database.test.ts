import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Cache } from "../../terminfo/cache.js";
import { isInstalled } from "../../terminfo/database.js";
import {
  addTerminfo,
  checkTerminfoFiles,
  findTerminfo,
  loadTerminfo,
  nearestTerminfo,
  parseTerminfoSource,
  TerminfoError,
} from "../../terminfo/index.js";
import { compileWithTic, folderWith, useEnvironment, valuesOf } from "./support.js";

function compiled(context, name, capabilities) {
  return readFileSync(join(compileWithTic(context, `${name}|a test,\n\t${capabilities},\n`), name[0], name));
}

test.for([
  ["16-bit", 80, 0o432],
  ["32-bit", 100_000, 0o1036],
])("%s entries keep extensions, and drop what is cancelled", ([, cols, magic], context) => {
  const source = `base|b b, bw, lines#9, cr=x, Xn#1, Xa=gone,
acme|acme-2|An Acme, am, cols#${cols}, bel=\\0\\377, Yn#${cols}, Yf, Xb=, Xc=kept, bw@, lines@, cr@, Xn@, Xa@, use=base,\n`;
  const folder = compileWithTic(context, source);
  useEnvironment({ TERMINFO: folder });
  expect(readFileSync(join(folder, "a/acme")).readUInt16LE()).toBe(magic);
  const entry = loadTerminfo("acme-2");
  expect(entry).toMatchObject({ name: "acme", names: ["acme", "acme-2"], description: "An Acme" });
  expect(entry.capabilities()).toEqual({
    flags: { am: true, Yf: true },
    numbers: { cols, Yn: cols },
    strings: { bel: "\x80\xff", Xb: "", Xc: "kept" },
  });
  expect([entry.flag("bw"), entry.number("lines"), entry.string("cols"), entry.string("constructor")]).toEqual([
    false,
    undefined,
    undefined,
    undefined,
  ]);
});

test("TERMINFO, ~/.terminfo, TERMINFO_DIRS and the system are searched in order, as the variables change", (context) => {
  const withColumns = (path, cols) => folderWith({ [path]: compiled(context, "vt100", `cols#${cols}`) });
  const variables = {
    TERMINFO: withColumns("v/vt100", 1),
    HOME: withColumns(".terminfo/v/vt100", 2),
    TERMINFO_DIRS: `/nowhere:${withColumns("76/vt100", 3)}`,
  };
  for (const [index, name] of Object.keys(variables).entries()) {
    useEnvironment(variables);
    expect(loadTerminfo("vt100").number("cols")).toBe(index + 1);
    delete variables[name];
  }
  useEnvironment({});
  expect(loadTerminfo("vt100").number("cols")).toBe(80);
});

test("any letter case finds an entry, but the exact spelling wins", (context) => {
  const upper = folderWith({
    "A/Acme": compiled(context, "Acme", "cols#1"),
    "4D/Mixed": compiled(context, "Mixed", "am"),
  });
  useEnvironment({ TERMINFO: upper, TERMINFO_DIRS: folderWith({ "a/acme": compiled(context, "acme", "cols#2") }) });
  expect(["Acme", "acme", "mIXED"].map((name) => findTerminfo(name).name)).toEqual(["Acme", "acme", "Mixed"]);
  expect(["Mixed", "mixed", "syncterm", ""].map(isInstalled)).toEqual([true, false, false, false]);
});

test("a name is never a path", (context) => {
  const entry = compiled(context, "secret", "am");
  const root = folderWith({ secret: entry, "db/secret": entry, "db/s/other": entry, "secret.ti": "secret, am," });
  useEnvironment({ TERMINFO: join(root, "db") });
  const names = ["../secret", "./secret", "s/../../secret", join(root, "secret"), "..", ".", "", "xterm\0", "xterm/x"];
  for (const name of [...names, "__proto__", "constructor", "x".repeat(100_000), undefined]) {
    expect(findTerminfo(name)).toBeUndefined();
    expect(() => loadTerminfo(name)).toThrow(/^Unknown terminal type "[^\0]{0,40}": /);
    expect(nearestTerminfo(name, "vt100").name).toBe("vt100");
  }
});

test("a corrupt entry is an error to loadTerminfo, and is passed over for a client", (context) => {
  const folder = folderWith({
    "v/vt100": compiled(context, "vt100", "cols#1, bel=^G").subarray(0, -2),
    "a/acme": "just some text",
  });
  useEnvironment({ TERMINFO: folder });
  expect(() => loadTerminfo("vt100")).toThrow(
    `${folder}/v/vt100: not a valid compiled terminfo entry: it ends in its string table`,
  );
  expect(() => loadTerminfo("acme")).toThrow(/magic number/);
  expect(() => loadTerminfo("acme")).toThrow(TerminfoError);
  expect(nearestTerminfo("vt100").number("cols")).toBe(80);
  expect(nearestTerminfo("acme").name).toBe("xterm-256color");
});

test("a pipe in the database is not read", () => {
  const folder = folderWith({ "a/other": "" });
  execFileSync("mkfifo", [join(folder, "a/acme"), join(folder, "acme.ti")]);
  useEnvironment({ TERMINFO: folder });
  expect(findTerminfo("acme")).toBeUndefined();
});

test("names that stand for no terminal get the fallback", () => {
  for (const name of ["UNKNOWN", "network", "dialup", "never-heard-of-it"]) {
    expect(nearestTerminfo(name, "vt220").name).toBe("vt220");
  }
  expect(nearestTerminfo("nothing", "nothing").name).toBe("xterm-256color");
});

test("entries and their variants are shared, and never change", () => {
  const entry = loadTerminfo("vt100");
  const before = valuesOf(entry);
  const variant = entry.with({ am: false, cols: 132, bel: undefined, Xy: "z" });
  entry.capabilities().numbers.cols = 1;
  expect(valuesOf(variant)).toEqual({ ...before, am: undefined, cols: 132, bel: undefined, Xy: "z" });
  expect(entry.with({ am: false, cols: 132, bel: undefined, Xy: "z" })).toBe(variant);
  expect(valuesOf(entry)).toEqual(before);
  expect(loadTerminfo("VT100")).toBe(entry);
  expect(loadTerminfo("xterm-ghostty")).toBe(loadTerminfo("xterm-ghostty"));
});

test("a full cache forgets what was used longest ago", () => {
  const cache = new Cache(2);
  for (const key of ["a", "b", "a", "c"]) cache.obtain(key, () => "old");
  expect(["a", "c", "b"].map((key) => cache.obtain(key, () => "new"))).toEqual(["old", "old", "new"]);
});

test("text files in a terminfo folder add terminals, and edits take effect at once", () => {
  const folder = folderWith({ "OLD.TERMCAP": "old|An old one:co#40:tc=vt100:\n" });
  useEnvironment({ TERMINFO: folder });
  expect(findTerminfo("acme")).toBeUndefined();
  writeFileSync(join(folder, "site.ti"), "acme|Acme 1,\n\tlines#30, use=old,\n");
  expect(valuesOf(loadTerminfo("ACME"))).toMatchObject({ cols: 40, lines: 30, xenl: true });
  expect(loadTerminfo("acme")).toBe(loadTerminfo("acme"));
  writeFileSync(join(folder, "OLD.TERMCAP"), "old|An old one:co#132:\n");
  expect(loadTerminfo("acme").number("cols")).toBe(132);
  expect(isInstalled("acme")).toBe(false);
});

test("a text entry can extend the terminal of its own name", () => {
  useEnvironment({ TERMINFO: folderWith({ "xterm.ti": "xterm|xterm without rep, rep@, use=xterm," }) });
  expect([loadTerminfo("xterm").string("rep"), loadTerminfo("xterm").number("colors")]).toEqual([undefined, 8]);
});

test("a mistake in a text file is reported, and spares other terminals", () => {
  const folder = folderWith({
    "site.ti": "good|a b, am,\nbad|a b,\n\tcols=80,\n",
    "legacy.ti": Buffer.from("legacy|caf\xe9, am,", "latin1"),
    "void.ti": "",
    "ping.ti": "ping, use=pong,",
    "pong.ti": "pong, use=ping,",
  });
  useEnvironment({ TERMINFO: folder, TERMPATH: "" });
  const [legacy, , , bad, empty] = checkTerminfoFiles();
  expect(bad).toBe(`${folder}/site.ti:3: cols is a number, written cols#N`);
  expect(empty).toBe(`${folder}/void.ti: holds no description`);
  expect(legacy).toMatch(/legacy.ti:1: .*save the file as UTF-8/);
  expect(() => loadTerminfo("bad")).toThrow(bad);
  expect(() => loadTerminfo("legacy")).toThrow(legacy);
  expect(() => loadTerminfo("ping")).toThrow(/use=ping/);
  expect(["good", "vt100", "bad"].map((name) => nearestTerminfo(name).name)).toEqual([
    "good",
    "vt100",
    "xterm-256color",
  ]);
});

test("TERMCAP holds an entry or names a file, and TERMPATH names more", () => {
  const folder = folderWith({ one: "one:co#1:tc=two:\n", two: "two:li#2:\n", ".termcap": "own:co#5:\n" });
  useEnvironment({ TERMCAP: "zero:it#4:tc=one:", TERMPATH: `${folder}/one ${folder}/two` });
  expect(loadTerminfo("zero").capabilities().numbers).toEqual({ it: 4, cols: 1, lines: 2 });
  useEnvironment({ TERMCAP: `${folder}/two`, HOME: folder });
  expect(["zero", "two", "own"].map((name) => findTerminfo(name)?.name)).toEqual([undefined, "two", "own"]);
});

test("the TERMCAP of the daemon's own terminal does not replace an installed entry", (context) => {
  useEnvironment({ TERMINFO: compileWithTic(context, "acme|a b, cols#80,\n"), TERMCAP: "SC|acme|a b:co#211:" });
  expect(loadTerminfo("acme").number("cols")).toBe(80);
});

test("addTerminfo makes a description known", () => {
  const [entry] = parseTerminfoSource("added|also-added|From code, use=vt100,");
  addTerminfo(entry);
  expect(loadTerminfo("Also-Added")).toBe(entry);
});
