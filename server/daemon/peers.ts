// What a daemon can ask of the others in its cluster.
import type { Identity } from "../session/connection.js";
import type { SessionCore } from "../session/core.js";
import type { Terminal } from "../session/terminal.js";
import type { SessionInfo } from "../session/types.js";

/** A terminal's claim to an existing session. The node that runs the session is the judge of it. */
export type Ticket =
  /** A resume token, a resume code or a share code. */
  | { kind: "secret"; secret: string; identity?: Identity }
  /** The user's own detached session. */
  | { kind: "own"; id: string; identity: Identity }
  /** From the control socket or an admin's console. */
  | { kind: "admin"; id: string; mode: "attach" | "view" | "watch" };

/** Something for a session's node to do. Without an `id`, it is for every session. */
export type Order = { kind: "kick"; id: string; reason?: string } | { kind: "message"; id?: string; text: string };

/** The other daemons. While they can't be reached, there seem to be none. */
export interface Peers {
  /** There may be others, but they can't be reached now. */
  readonly cutOff: boolean;
  sessions(): Promise<SessionInfo[]>;
  detachedOf(user: string): Promise<SessionInfo[]>;
  /** False if no other node has the session. */
  send(order: Order): Promise<boolean>;
  /** Connects a terminal to a session on another node. False if there is none, or the ticket is refused. */
  relay(terminal: Terminal, ticket: Ticket, onVisitEnd?: () => void): Promise<boolean>;
  changed(session: SessionCore): void;
  keyChanged(secret: string, valid: boolean): void;
  close(): Promise<void>;
}

/** The peers of a daemon that stands alone. */
export const NO_PEERS: Peers = {
  cutOff: false,
  sessions: async () => [],
  detachedOf: async () => [],
  send: async () => false,
  relay: async () => false,
  changed() {},
  keyChanged() {},
  async close() {},
};
