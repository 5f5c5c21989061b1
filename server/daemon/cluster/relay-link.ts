// The link between two nodes: a WebSocket in TLS, keyed by the secret in the serving node's Redis entry.
// Binary frames are terminal bytes. Text frames are the calls that a Connection and its listener make.
import type { WebSocket } from "ws";
import type { InputEvent } from "../../../protocol/events.js";
import type { ErrorCode } from "../../../protocol/messages.js";
import type { Closing, Connection, Dialogue, SessionRequest } from "../../session/connection.js";
import type { Ticket } from "../peers.js";

export const RELAY_PROTOCOL = "cursesd.relay.v1";
/** A pre-shared key proves both ends, and needs no certificate. */
export const RELAY_TLS = { ciphers: "ECDHE-PSK-CHACHA20-POLY1305", maxVersion: "TLSv1.2" } as const;
export const RELAY_KEEPALIVE = 5000;
/** Unsent bytes beyond which the source is made to wait. */
export const RELAY_BUFFER = 16 * 1024;

/** The caller, as the node that holds its socket describes it. */
export interface Opening
  extends Pick<Connection, "transport" | "remoteAddress" | "claims" | "probeTime" | "acknowledges"> {
  ticket: Ticket;
  hasDialogue: boolean;
}

/** To the session's node. */
export type Inward =
  | ({ call: "open" } & Opening)
  | { call: "event"; event: InputEvent }
  | { call: "acknowledged"; total: number }
  | { call: "request"; request: SessionRequest };

/** From the session's node. `accepted` comes first, or the link closes. */
export type Outward =
  | { call: "accepted" | "askAcknowledgement" }
  | { call: "welcome"; welcome: Parameters<Dialogue["welcome"]>[0] }
  | { call: "shared"; share: Parameters<Dialogue["shared"]>[0] }
  | { call: "refuse"; code: ErrorCode; message: string }
  | { call: "close"; closing: Closing };

export function sendCall(socket: WebSocket, call: Inward | Outward): void {
  socket.send(JSON.stringify(call));
}
