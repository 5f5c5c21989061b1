// Doors: the sysop's programs, each run on a pty with drop files that say who is calling.
import { chmod, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ProgramError, runProgram, type Session } from "cursesd";
import { Menu } from "cursesd/widgets";
import { MenuPanel } from "../menu-panel.js";
import { opening, reasonOf, tell } from "../page.js";
import { claim } from "./claim.js";
import { type DoorCaller, door32Sys, doorName, doorSys } from "./drop-files.js";
import type { Lobby, LobbySettings } from "./lobby.js";

type Door = LobbySettings["doors"][number];

/** The lowest node number that no other caller has, and the way to give it up. */
async function takeNode({ bus, id }: Session): Promise<[number, () => void]> {
  for (let node = 1; ; node++) {
    const release = await claim(bus, id, `lobby.node.${node}`);
    if (release) return [node, release];
  }
}

/** Writes the drop files, and gives the values of the placeholders. */
async function writeDropFiles(dropdir: string, caller: DoorCaller): Promise<Record<string, string>> {
  const [doorsys, door32] = [join(dropdir, "DOOR.SYS"), join(dropdir, "door32.sys")];
  await writeFile(doorsys, doorSys(caller));
  await writeFile(door32, door32Sys(caller));
  // The door may run as another user. The files hold no secret.
  await Promise.all([chmod(dropdir, 0o755), chmod(doorsys, 0o644), chmod(door32, 0o644)]);
  return { dropdir, doorsys, door32, node: `${caller.node}`, handle: doorName(caller.handle) };
}

async function runDoor({ session, me, settings }: Lobby, door: Door): Promise<number> {
  const [node, release] = await takeNode(session);
  let folder: string | undefined;
  try {
    folder = await mkdtemp(join(tmpdir(), "cursesd-door-"));
    const values = await writeDropFiles(folder, {
      bbs: settings.title,
      handle: me.name,
      login: session.user,
      node,
      rows: session.screen.LINES,
      admin: session.admin !== undefined,
      time: Date.now(),
    });
    const fill = (word: string): string =>
      word.replace(/\{(\w+)\}/g, (whole, name) => (Object.hasOwn(values, name) ? values[name] : whole));
    const env = Object.fromEntries(Object.entries(values).map(([name, value]) => [`BBS_${name.toUpperCase()}`, value]));
    return await runProgram(session, {
      command: door.command.map(fill),
      cwd: door.directory,
      raw: door.raw,
      charset: door.charset,
      env,
    });
  } finally {
    release();
    if (folder) await rm(folder, { recursive: true, force: true });
  }
}

async function enter(lobby: Lobby, door: Door): Promise<void> {
  const { stage, session } = lobby;
  try {
    const code = await lobby.lend(door.name, () => runDoor(lobby, door));
    if (code !== 0) await tell(stage, door.name, `The door closed with status ${code}.`);
  } catch (error) {
    if (session.signal.aborted) throw error;
    session.log.warn({ door: door.name, reason: reasonOf(error) }, "a door failed to open");
    await tell(stage, door.name, error instanceof ProgramError ? error.message : "The door failed to open.");
  }
}

export async function showDoors(lobby: Lobby): Promise<void> {
  const { doors } = lobby.settings;
  if (doors.length === 0) {
    return tell(
      lobby.stage,
      "Doors",
      "There are no doors yet. The sysop can add any program as one, under [[doors]] in the configuration file.",
    );
  }
  const menu = new Menu(doors.map((door, index) => ({ label: door.name, key: "123456789"[index] ?? " ", door })));
  const body = opening(new MenuPanel("Doors", menu), () => menu.selected && enter(lobby, menu.selected.door));
  await lobby.visit("Doors", body, [{ key: "Enter", label: "open" }]);
}
