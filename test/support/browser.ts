import { chromium } from "playwright-core";
import { afterAll, expect, onTestFinished } from "vitest";
import { findProgram, need } from "./programs.js";

const QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];

/** One browser serves a whole test file. Each page gets a profile of its own. */
let launched;
afterAll(async () => {
  await (await launched)?.close();
  launched = undefined;
});

/** Playwright's options for a phone. */
export const PHONE = { viewport: { width: 390, height: 760 }, deviceScaleFactor: 2, isMobile: true, hasTouch: true };

/**
 * Opens the daemon's page in real Chromium, until the test ends. `options` are those of Playwright's `newContext`.
 * `faults` gathers the page's uncaught errors and console errors, breaches of its content policy among them.
 */
export async function openPage(context, url, options = {}) {
  const executablePath = findProgram("chromium-browser") ?? need(context, "chromium");
  launched ??= chromium.launch({ executablePath, args: QUIET });
  const profile = await (await launched).newContext({ viewport: { width: 900, height: 560 }, ...options });
  onTestFinished(() => profile.close());
  const page = await profile.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  await page.goto(url);

  const lines = async () =>
    (await page.locator(".xterm-rows > div").allTextContents()).map((line) => line.replaceAll("\xa0", " ").trimEnd());
  const text = async () => (await lines()).join("\n").trimEnd();
  const size = async () => {
    const [cols, rows] = (await page.locator("#size").textContent()).split("×").map(Number);
    return { rows, cols };
  };
  return {
    page,
    faults,
    lines,
    text,
    size,
    /** Keys by Playwright's names: `ArrowDown`, `Enter`, `Control+c`. */
    press: async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    },
    type: (characters) => page.keyboard.type(characters),
    /** Waits until the terminal holds a text or matches a pattern. */
    waitFor: (pattern) => expect.poll(text, { interval: 50 }).toMatch(pattern),
    /** Waits until the bar says so of the connection, such as `Connected`. */
    waitForState: (pattern) => expect.poll(() => page.locator("#state").textContent()).toMatch(pattern),
    /** The middle of a cell, as the arguments of `page.mouse.move` and `click`. */
    pointAt: async (y, x) => {
      const [box, { rows, cols }] = await Promise.all([page.locator(".xterm-screen").boundingBox(), size()]);
      return [box.x + ((x + 0.5) * box.width) / cols, box.y + ((y + 0.5) * box.height) / rows];
    },
    logIn: async (user, password) => {
      await page.getByLabel("User name").fill(user);
      await page.getByLabel("Password").fill(password);
      await page.getByRole("button", { name: "Log in" }).click();
    },
  };
}
