import { readFileSync } from "node:fs";
import { runApp } from "cursesd/testing";
import { expect, test } from "vitest";
import { rawClient, startDaemon } from "../support/daemon.js";
import { codeBlocks } from "../support/docs.js";
import { Emulator } from "../support/emulator.js";
import { need } from "../support/programs.js";

const classic = () => import("cursesd/classic");
const demo = async (name) => (await import(`../../server/apps/demos/${name}.ts`)).default;

// This comes first: nothing has imported the C names yet.
test("the demos run inside a session that began before the C names were loaded, and leave it usable", async () => {
  const run = await runApp(async (session) => {
    const { screen, stdscr } = session;
    stdscr.refresh();
    const { initscr } = await classic();
    expect(initscr).toThrow(/no session is current/);
    await (await demo("typewriter"))(session);
    await (await demo("twinkle"))(session);
    stdscr.addstr("back");
    stdscr.printw(" %s %s", await stdscr.getkey(), screen.curs_set(1));
    await stdscr.getch();
  });
  await run.waitFor("Tab highlights");
  await run.type("q");
  await run.waitFor("*");
  await run.type("q");
  await run.waitFor("back");
  await run.press("Up");
  await run.waitFor(/^back KEY_UP 1\s*$/);
  await run.close();
});

test("each demo serves several users at once, at their own sizes", async () => {
  const typewriter = await startDaemon(await demo("typewriter"));
  const sizes = [
    { rows: 24, cols: 80 },
    { rows: 8, cols: 12 },
    { rows: 40, cols: 120 },
  ];
  const typists = await Promise.all(sizes.map((size) => rawClient(typewriter.addresses.tcp, size)));
  for (const [index, typist] of typists.entries()) typist.type(`gone${"\r".repeat(12)}userx\x7f\t${index}`);
  for (const [index, typist] of typists.entries()) {
    await typist.waitFor(`│user${index} `);
    expect(typist.text().match(/user|gone/g)).toEqual(["user"]);
  }
  const twinkle = await startDaemon(await demo("twinkle"));
  const watchers = await Promise.all(sizes.map((size) => rawClient(twinkle.addresses.tcp, size)));
  for (const [index, watcher] of watchers.entries()) {
    await watcher.waitFor("*");
    expect(watcher.lines()[sizes[index].rows - 1]).toBe("q leaves");
  }
  for (const client of [...typists, ...watchers]) client.type("q");
  await Promise.all([...typists, ...watchers].map(({ closed }) => closed));
});

test("the demos live on a terminal of one cell", async () => {
  for (const name of ["typewriter", "twinkle"]) {
    const run = await runApp(await demo(name), { rows: 1, cols: 1 });
    await run.type("abc");
    await run.resize(24, 80);
    await run.waitFor(/leaves/);
    await run.close();
  }
});

test("a session asks for ripped-off lines, labels and its own stdscr as C does", async () => {
  const c = await classic();
  const results = [];
  const run = await runApp(
    async () => {
      for (let line = 0; line < 6; line++) {
        results.push(c.ripoffline(1, (win) => c.wprintw(win, "%d of %d", line, c.COLS) + c.wnoutrefresh(win)));
      }
      c.slk_init(0);
      c.initscr();
      c.slk_set(1, "Help", 0);
      c.slk_noutrefresh();
      c.delwin(c.stdscr);
      c.globals.stdscr = c.newwin(c.LINES, 9, 0, (c.COLS - 9) / 2);
      results.push(c.mvaddstr(0, 0, "own"), c.mvaddstr(c.LINES, 0, "off"), c.waddch(null, "x"), c.getbegx(c.stdscr));
      await c.getch();
    },
    { rows: 7, cols: 20 },
  );
  await run.waitFor("own");
  expect(run.lines().slice(4)).toEqual(["4 of 20", "     own", "Help"]);
  expect(results).toEqual([0, 0, 0, 0, 0, -1, 0, -1, -1, 5]);
  await run.close();
});

test("set_term chooses among the screens from newterm", async () => {
  const c = await classic();
  const terminals = [new Emulator(), new Emulator()];
  const [first, second] = terminals.map((terminal) => c.newterm("xterm", terminal));
  c.printw("%s", "two") + c.refresh();
  expect(c.set_term(first)).toBe(second);
  c.mvwaddwstr(c.stdscr, 0, 1, "one") + c.wrefresh(c.stdscr);
  expect(terminals.map((terminal) => terminal.text())).toEqual([" one", "two"]);
});

test("C's macros and reserved arguments work", async () => {
  const c = await classic();
  const terminal = new Emulator();
  c.newterm("xterm", terminal);
  c.add_wch(c.WACS_D_ULCORNER);
  c.hline_set(c.WACS_T_HLINE, 2);
  expect([c.mvchgat(0, 1, 1, c.A_BOLD, 0, 0), c.refresh()]).toEqual([c.OK, c.OK]);
  expect([terminal.text(), ...[1, 2].map((x) => !!terminal.cell(0, x).isBold())]).toEqual(["╔━━", true, false]);
  expect([1, 3].map((button) => c.BUTTON_PRESS(c.BUTTON3_PRESSED, button))).toEqual([0, c.BUTTON3_PRESSED]);
});

test("every function and constant of ncurses' headers is there, or is listed as absent", async (context) => {
  const c = await classic();
  const headers = ["curses.h", "panel.h"]
    .map((name) => readFileSync(need(context, `/usr/include/${name}`, "libncurses-dev"), "utf8"))
    .join("");
  const documented = new Set(readFileSync(new URL("../../docs/curses.md", import.meta.url), "utf8").match(/\w+/g));
  const functions = [...headers.matchAll(/^extern NCURSES_EXPORT\([^)]*\)\s+([a-z]\w*)\s*\(/gm)].map(
    ([, name]) => name,
  );
  expect(functions.length).toBeGreaterThan(300);
  expect(functions.filter((name) => !(name in c) && !documented.has(name))).toEqual([]);
  for (const [, name, octal] of headers.matchAll(/^#define (KEY_\w+)\s+(0\d+)/gm)) {
    if (name !== "KEY_EVENT") expect([name, c[name]]).toEqual([name, Number.parseInt(octal, 8)]);
  }
  const forms = (name) => [name, name.replace(/^mv/, ""), name.replace(/^(mv)?w/, "")];
  expect(
    Object.keys(c).filter((name) => /^[a-z]/.test(name) && !forms(name).some((form) => documented.has(form))),
  ).toEqual([]);
});

test("the examples in the manual run", async () => {
  const modules = { cursesd: await import("cursesd"), "cursesd/classic": await classic() };
  const [native, ported] = codeBlocks("docs/curses.md", "js").map((source) => {
    const body = source
      .replace(/import (\{[^}]*\}) from ("[^"]*")/g, "const $1 = modules[$2]")
      .replace("export default", "return");
    return new Function("modules", body)(modules);
  });
  for (const [app, keys, outcome] of [
    [native, "sysop\r", "Hello, sysop."],
    [ported, "20 22\r", "The sum is 42"],
  ]) {
    const run = await runApp(app);
    await run.type(keys);
    await run.waitFor(outcome);
    await run.close();
  }
});
