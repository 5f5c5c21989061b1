// This node's entry in Redis, which lasts only while it is renewed, and the entries of the others.
import { randomBytes } from "node:crypto";
import { EventEmitter } from "node:events";
import { Redis } from "ioredis";
import type { Logger } from "pino";
import { reasonOf } from "../usage-error.js";

const HEARTBEAT = 1000;
/** A node that is silent for this long is gone, with its sessions and its users' presence. */
export const NODE_LIFE = 4000;
const COMMAND_TIME = 1500;

/** How to reach a node's relay. Whoever can read this from Redis is trusted. */
export interface NodeRecord {
  host: string;
  port: number;
  secret: string;
}

interface Events {
  /** This node has a new, empty entry, and must write everything again. */
  registered: [];
  /** Redis can't be reached. */
  lost: [];
  /** The entry was renewed. */
  beat: [];
  /** A node has come or gone. */
  othersChanged: [];
}

/** The two connections to Redis, and who is there. */
export class Membership extends EventEmitter<Events> {
  readonly redis: Redis;
  readonly subscriber: Redis;
  /**
   * Names this registration, or is undefined while there is none. Each is new, so that whatever an
   * earlier one left in Redis counts as a dead node's, with no need to find and delete it.
   */
  id: string | undefined;
  others = new Map<string, NodeRecord>();
  /** Channels ignore the database's number, so it is part of every name. */
  private readonly prefix: string;
  private describe: ((localAddress: string) => Promise<NodeRecord>) | undefined;
  private timer: NodeJS.Timeout | undefined;
  private beating = false;
  private complained = false;
  private closed = false;

  constructor(
    url: string,
    private readonly log: Logger,
  ) {
    super();
    // Nothing queues while Redis is away: a command fails at once, and the node works alone.
    const options = {
      lazyConnect: true,
      enableOfflineQueue: false,
      autoResendUnfulfilledCommands: false,
      autoResubscribe: false,
      maxRetriesPerRequest: 0,
      commandTimeout: COMMAND_TIME,
      connectTimeout: 2 * COMMAND_TIME,
      disconnectTimeout: 100,
      retryStrategy: (tries: number) => Math.min(100 * tries, HEARTBEAT),
    };
    this.redis = new Redis(url, options);
    this.subscriber = new Redis(url, options);
    this.prefix = `cursesd:${this.redis.options.db ?? 0}`;
    for (const connection of [this.redis, this.subscriber]) {
      connection.on("error", (error) => this.complain(error));
      connection.on("close", () => this.lose(new Error("the connection closed")));
    }
  }

  key(...parts: string[]): string {
    return [this.prefix, ...parts].join(":");
  }

  /** Registers if Redis is there, and keeps trying if it isn't. */
  async start(describe: (localAddress: string) => Promise<NodeRecord>): Promise<void> {
    this.describe = describe;
    await Promise.allSettled([this.redis.connect(), this.subscriber.connect()]);
    await this.beat();
    this.timer = setInterval(() => void this.beat(), HEARTBEAT);
  }

  /** Runs writes whose failure needs no answer, except to register afresh. */
  write(commands: (string | number)[][]): void {
    if (this.id === undefined || commands.length === 0) return;
    this.run(commands).catch((error) => this.lose(error));
  }

  /** Runs commands in one round trip, and rejects if any fails. */
  async run(commands: (string | number)[][]): Promise<unknown[]> {
    const results = (await this.redis.pipeline(commands).exec()) ?? [];
    return results.map(([error, result]) => {
      if (error) throw error;
      return result;
    });
  }

  /** Reads who is alive now, and drops from the list those whose entry has run out. */
  async census(): Promise<Map<string, NodeRecord>> {
    const ids = (await this.redis.smembers(this.key("nodes"))).filter((id) => id !== this.id);
    const records = ids.length > 0 ? await this.redis.mget(ids.map((id) => this.key("node", id))) : [];
    const dead = ids.filter((_, index) => records[index] === null);
    if (dead.length > 0) this.write([["srem", this.key("nodes"), ...dead]]);
    const before = this.others;
    this.others = new Map(ids.flatMap((id, index) => (records[index] ? [[id, JSON.parse(records[index])]] : [])));
    const changed = before.size !== this.others.size || [...before.keys()].some((id) => !this.others.has(id));
    if (changed) this.emit("othersChanged");
    return this.others;
  }

  lose(error: unknown): void {
    this.complain(error);
    if (this.id === undefined) return;
    this.id = undefined;
    this.others = new Map();
    this.emit("lost");
    this.emit("othersChanged");
  }

  async close(): Promise<void> {
    this.closed = true;
    clearInterval(this.timer);
    const { id } = this;
    this.id = undefined;
    if (id !== undefined) await this.redis.del(this.key("node", id)).catch(() => {});
    this.redis.disconnect();
    this.subscriber.disconnect();
  }

  private async beat(): Promise<void> {
    if (this.beating || this.redis.status !== "ready" || this.subscriber.status !== "ready") return;
    this.beating = true;
    try {
      const renewed = this.id !== undefined && (await this.redis.pexpire(this.key("node", this.id), NODE_LIFE)) === 1;
      await this.subscriber.ping();
      if (!renewed) await this.register();
      this.emit("beat");
      await this.census();
    } catch (error) {
      this.lose(error);
      // A line that has gone silent would never be found dead otherwise.
      if (!this.closed) for (const connection of [this.redis, this.subscriber]) connection.disconnect(true);
    } finally {
      this.beating = false;
    }
  }

  private async register(): Promise<void> {
    const id = randomBytes(8).toString("hex");
    const record = await this.describe?.(this.redis.stream.localAddress ?? "127.0.0.1");
    await this.run([
      ["set", this.key("node", id), JSON.stringify(record), "PX", NODE_LIFE],
      ["sadd", this.key("nodes"), id],
    ]);
    if (this.closed) return;
    this.id = id;
    this.complained = false;
    this.log.info({ relay: record && `${record.host}:${record.port}` }, "joined the cluster");
    this.emit("registered");
  }

  private complain(error: unknown): void {
    if (this.complained || this.closed) return;
    this.complained = true;
    this.log.warn(`Redis can't be used, so this node works alone until it can: ${reasonOf(error)}`);
  }
}
