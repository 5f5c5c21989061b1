// All that we use of ssh2 beyond its documented interface.
import type { Socket } from "node:net";
import type { Connection as Client, Server, ServerChannel } from "ssh2";

interface ClientInternals {
  _sock: Socket;
  _protocol: { ping(): void; _queue?: unknown[]; _handlers: Record<string, () => void> };
}

const inside = (client: Client): ClientInternals => client as unknown as ClientInternals;

/** Gives a server a socket, with ssh2's keepalive off: it takes a timer for each client, and drops the silent. */
export function injectSocket(server: Server, socket: Socket): void {
  const defaults = server.constructor as typeof Server;
  const interval = defaults.KEEPALIVE_CLIENT_INTERVAL;
  defaults.KEEPALIVE_CLIENT_INTERVAL = -1;
  try {
    server.injectSocket(socket);
  } finally {
    defaults.KEEPALIVE_CLIENT_INTERVAL = interval;
  }
}

export function socketOf(client: Client): Socket {
  return inside(client)._sock;
}

/** ssh2 frees its ciphers as soon as either side ends, and sending after that throws. */
export function canSend(client: Client): boolean {
  const socket = socketOf(client);
  return socket.writable && !socket.readableEnded;
}

/** Sends a keepalive request. */
export function ping(client: Client): void {
  if (canSend(client)) inside(client)._protocol.ping();
}

/** Hears of each answer to `ping`. */
export function onPong(client: Client, listener: () => void): void {
  Object.assign(inside(client)._protocol._handlers, { REQUEST_FAILURE: listener, REQUEST_SUCCESS: listener });
}

/** While keys are being exchanged again, ssh2 queues output with no limit. */
export function heldByRekey(client: Client): boolean {
  return Boolean(inside(client)._protocol._queue?.length);
}

/** What the client lets us send on a channel: in all for now, and in one packet. */
export function allowanceOf(channel: ServerChannel): { window: number; packetSize: number } {
  return channel.outgoing as { window: number; packetSize: number };
}
