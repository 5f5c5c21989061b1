import { coreOf } from "./handle.js";
import type { Session } from "./types.js";

/** The daemon's rules for hosted programs. */
export interface HostingSettings {
  maxPrograms: number;
  runAs?: string;
  passEnv: string[];
  scrollback: number;
}

/** What the programs of one daemon share. */
export interface Hosting {
  readonly settings: HostingSettings;
  running: number;
}

export function hostingOf(session: Session): Hosting {
  return coreOf(session).registry;
}
