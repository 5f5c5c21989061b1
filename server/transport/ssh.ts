import type { Socket } from "node:net";
import type { ServerConfig } from "ssh2";
import { listenSockets } from "./acceptor.js";
import type { Listener, Reception, SshOptions } from "./listener.js";
import type { SshCaller } from "./ssh-caller.js";
import { injectSocket, socketOf } from "./ssh-internals.js";

/** Listens for SSH. */
export async function listenSsh(options: SshOptions, reception: Reception): Promise<Listener> {
  const [{ default: ssh2 }, { SshCaller }] = await Promise.all([import("ssh2"), import("./ssh-caller.js")]);
  const callers = new WeakMap<Socket, SshCaller>();
  const configuration: ServerConfig = {
    hostKeys: [options.hostKey],
    ident: "cursesd",
    // Compression would cost more memory than the rest of a session.
    algorithms: { compress: ["none"] },
  };
  const server = new ssh2.Server(configuration, (client) => callers.get(socketOf(client))?.greeted(client));
  const begin = (socket: Socket, caller: SshCaller): void => {
    callers.set(socket, caller);
    injectSocket(server, socket);
  };
  return listenSockets(options, reception, {
    open: (socket, remoteAddress) => begin(socket, new SshCaller(socket, remoteAddress, reception)),
    refuse: (socket, refusal) => begin(socket, new SshCaller(socket, socket.remoteAddress ?? "", reception, refusal)),
  });
}
