// cursesd/client: a terminal's side of the WebSocket, for Node and for browsers.
export { Client, type ClientEvent } from "./client.js";
export type { ClientOptions, ClientState, Login, Outcome, SessionDetails } from "./types.js";
