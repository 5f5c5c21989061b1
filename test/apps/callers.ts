import { runApp } from "cursesd/testing";
import { onTestFinished } from "vitest";
import { bundledApps } from "../../server/apps/index.js";

/** Gives the function that calls one lobby. Each call is a new session, at the main menu. */
export async function startLobby(settings = {}) {
  const app = await bundledApps.lobby({ title: "Test BBS", doors: [], ...settings });
  let bus;
  return async (options = {}) => {
    const run = await runApp(app, { bus, ...options });
    bus ??= run.bus;
    onTestFinished(() => run.close());
    await run.waitFor("Chat");
    return run;
  };
}

export async function enterChat(...runs) {
  for (const run of runs) {
    run.press("c");
    await run.waitFor("You are in #lobby");
  }
}
