import type { Logger } from "pino";
import type { SessionCore } from "../../session/core.js";
import type { Terminal } from "../../session/terminal.js";
import type { SessionInfo } from "../../session/types.js";
import { type Address, formatAddress, parseAddress } from "../address.js";
import type { SessionNode } from "../node.js";
import type { Order, Peers, Ticket } from "../peers.js";
import { reasonOf, UsageError } from "../usage-error.js";
import { Directory } from "./directory.js";
import { Membership } from "./membership.js";
import { RedisBus } from "./redis-bus.js";
import { relayTo } from "./relay-client.js";
import { listenRelay, type RelayServer } from "./relay-server.js";

/** The daemons that share one Redis. */
export class Cluster implements Peers {
  readonly bus: RedisBus;
  private readonly membership: Membership;
  private node!: SessionNode;
  private directory!: Directory;
  private relayServer: RelayServer | undefined;

  constructor(url: string, log: Logger) {
    if (!/^rediss?:/.test(url))
      throw new UsageError("--redis: expected an address that starts with redis:// or rediss://");
    this.membership = new Membership(url, log);
    this.bus = new RedisBus(this.membership);
  }

  async join(node: SessionNode): Promise<void> {
    const { membership } = this;
    this.node = node;
    this.directory = new Directory(membership, node.registry);
    node.switchboard.peers = this;
    const orders = membership.key("orders");
    membership.on(
      "registered",
      () => void membership.subscriber.subscribe(orders).catch((error) => membership.lose(error)),
    );
    membership.subscriber.on("message", (channel, text) => {
      const { from, order } = channel === orders ? JSON.parse(text) : { from: membership.id, order: undefined };
      if (from !== membership.id) node.switchboard.obey(order);
    });
    if (node.settings.relay !== undefined) {
      const address = parseAddress(node.settings.relay) as Address;
      this.relayServer = await listenRelay(address, node).catch((error) => {
        throw new UsageError(`cannot listen for other nodes on ${formatAddress(address)}: ${reasonOf(error)}`);
      });
    }
    // The address that this node reaches Redis from is one that the other nodes can reach too.
    await membership.start(async (localAddress) => {
      this.relayServer ??= await listenRelay({ host: localAddress, port: 0 }, node);
      const { host, port, secret } = this.relayServer;
      return { host: host === "0.0.0.0" || host === "::" ? localAddress : host, port, secret };
    });
  }

  get cutOff(): boolean {
    return this.membership.id === undefined;
  }

  sessions(): Promise<SessionInfo[]> {
    return this.directory.sessions();
  }

  detachedOf(user: string): Promise<SessionInfo[]> {
    return this.directory.detachedOf(user);
  }

  async send(order: Order): Promise<boolean> {
    const { membership } = this;
    if (order.id !== undefined && !(await this.directory.locate({ id: order.id }))) return false;
    membership.write([["publish", membership.key("orders"), JSON.stringify({ from: membership.id, order })]]);
    return true;
  }

  async relay(terminal: Terminal, ticket: Ticket, onVisitEnd?: () => void): Promise<boolean> {
    const id = await this.directory.locate(ticket);
    const other = id === undefined ? undefined : this.membership.others.get(id);
    return other !== undefined && relayTo(other, terminal, ticket, this.node.settings.keepalive, onVisitEnd);
  }

  changed(session: SessionCore): void {
    this.directory.changed(session);
  }

  keyChanged(secret: string, valid: boolean): void {
    this.directory.keyChanged(secret, valid);
  }

  async close(): Promise<void> {
    await this.membership.close();
    this.relayServer?.close();
  }
}
