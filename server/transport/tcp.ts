import { listenSockets } from "./acceptor.js";
import type { Listener, ListenOptions, Reception } from "./listener.js";
import { SocketConnection, STREAM_PROBE_TIME } from "./socket-connection.js";

/** Listens for raw TCP: a terminal's bytes and nothing else. */
export function listenTcp(options: ListenOptions, reception: Reception): Promise<Listener> {
  return listenSockets(options, reception, {
    open(socket, remoteAddress) {
      const connection = new SocketConnection("tcp", socket, remoteAddress, reception);
      connection.probeTime = STREAM_PROBE_TIME;
      reception.accept(connection);
    },
  });
}
