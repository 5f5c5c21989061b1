// The end of the relay at the session's node.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:https";
import type { AddressInfo } from "node:net";
import { type WebSocket, WebSocketServer } from "ws";
import type { Closing, Connection, ConnectionListener, Dialogue, TerminalClaims } from "../../session/connection.js";
import type { Address } from "../address.js";
import type { SessionNode } from "../node.js";
import {
  type Inward,
  type Opening,
  RELAY_BUFFER,
  RELAY_PROTOCOL,
  RELAY_TLS,
  sendCall,
  watchLink,
} from "./relay-link.js";

const HANDSHAKE_TIME = 5000;

/** A terminal that is connected to another node. Its probe, fences and acknowledgements go all the way. */
class RelayedConnection implements Connection {
  readonly transport: string;
  readonly remoteAddress: string;
  readonly claims: TerminalClaims;
  readonly probeTime: number | undefined;
  readonly acknowledges: boolean | undefined;
  readonly dialogue: Dialogue | undefined;
  private listener: ConnectionListener | undefined;
  private congested = false;

  constructor(
    private readonly socket: WebSocket,
    opening: Opening,
  ) {
    this.transport = opening.transport;
    this.remoteAddress = opening.remoteAddress;
    this.claims = opening.claims;
    this.probeTime = opening.probeTime;
    this.acknowledges = opening.acknowledges;
    if (!opening.hasDialogue) return;
    this.dialogue = {
      welcome: (welcome) => sendCall(socket, { call: "welcome", welcome }),
      askLogin: async () => undefined,
      shared: (share) => sendCall(socket, { call: "shared", share }),
      refuse: (code, message) => sendCall(socket, { call: "refuse", code, message }),
    };
  }

  listen(listener: ConnectionListener): void {
    this.listener = listener;
    this.socket.on("close", () => listener.closed());
    this.socket.on("message", (data: Buffer, binary) => {
      if (binary) return listener.data(data);
      const message: Inward = JSON.parse(data.toString());
      if (message.call === "event") listener.event(message.event);
      if (message.call === "acknowledged") listener.acknowledged(message.total);
      if (message.call === "request") listener.request(message.request);
    });
  }

  askAcknowledgement(): void {
    sendCall(this.socket, { call: "askAcknowledgement" });
  }

  write(bytes: Uint8Array): boolean {
    this.socket.send(bytes, () => {
      if (!this.congested || this.socket.bufferedAmount >= RELAY_BUFFER) return;
      this.congested = false;
      this.listener?.drain();
    });
    this.congested ||= this.socket.bufferedAmount >= RELAY_BUFFER;
    return !this.congested;
  }

  pause(): void {
    this.socket.pause();
  }

  resume(): void {
    this.socket.resume();
  }

  close(closing: Closing): void {
    sendCall(this.socket, { call: "close", closing });
    this.socket.resume();
    this.socket.close();
  }
}

function open(node: SessionNode, socket: WebSocket, opening: Opening): void {
  const { ticket } = opening;
  if (!node.switchboard.allows(ticket)) {
    socket.close();
    return;
  }
  sendCall(socket, { call: "accepted" });
  watchLink(socket, opening.keepalive);
  node.gateway.receive(new RelayedConnection(socket, opening), async (terminal) => {
    if (ticket.kind !== "admin") terminal.identity = ticket.identity;
    const hangUp = (): void => terminal.close({ kind: "exit", code: 0 });
    const watching = ticket.kind === "admin" && ticket.mode === "watch";
    if (!node.switchboard.connectHere(terminal, ticket, watching ? hangUp : undefined)) {
      node.gateway.refuse(terminal, "unknown-session", "That session has ended.");
    }
  });
}

/** Where other nodes bring terminals for this node's sessions. */
export interface RelayServer extends Address {
  secret: string;
  close(): void;
}

export async function listenRelay(address: Address, node: SessionNode): Promise<RelayServer> {
  const secret = randomBytes(32);
  const server = createServer({
    ...RELAY_TLS,
    pskCallback: () => secret,
    handshakeTimeout: HANDSHAKE_TIME,
  });
  server.maxConnections = node.settings.maxSessions + 1000;
  const sockets = new WebSocketServer({
    server,
    handleProtocols: (offered) => offered.has(RELAY_PROTOCOL) && RELAY_PROTOCOL,
  });
  sockets.on("error", () => {});
  sockets.on("connection", (socket) => {
    socket.on("error", () => socket.terminate());
    socket.once("message", (data) => open(node, socket, JSON.parse(data.toString())));
  });
  await once(server.listen(address.port, address.host), "listening");
  return {
    host: address.host,
    port: (server.address() as AddressInfo).port,
    secret: secret.toString("hex"),
    close() {
      for (const socket of sockets.clients) socket.terminate();
      server.close();
      server.closeAllConnections();
    },
  };
}
