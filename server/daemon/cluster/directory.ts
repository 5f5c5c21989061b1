// Which node has which session. Each node writes hashes of its own, which expire with it.
import { createHash } from "node:crypto";
import { normalizeCode } from "../../session/codes.js";
import type { SessionCore } from "../../session/core.js";
import type { SessionRegistry } from "../../session/registry.js";
import type { SessionInfo } from "../../session/types.js";
import { type Membership, NODE_LIFE } from "./membership.js";

/** Byte counts and idle times are written this often, for the sessions where they changed. */
const BEATS_PER_REFRESH = 5;
const TABLES = ["sessions", "secrets", "detached"] as const;

type Table = (typeof TABLES)[number];
type Command = (string | number)[];

/** Redis never holds a secret, only what lets its holder find the node. */
function digest(secret: string): string {
  return createHash("sha256").update(normalizeCode(secret)).digest("base64url");
}

function parseEntry(json: string): SessionInfo {
  const { lastInputAt, ...info } = JSON.parse(json);
  return { ...info, idleSeconds: Math.max(0, Math.floor((Date.now() - lastInputAt) / 1000)) };
}

export class Directory {
  /** A sum that changes whenever a session's figures do. */
  private readonly written = new WeakMap<SessionCore, number>();
  private beats = 0;

  constructor(
    private readonly membership: Membership,
    private readonly registry: SessionRegistry,
  ) {
    membership.on("registered", () => {
      const sessions = [...registry.sessions.values()];
      const secrets = sessions.flatMap((session) => session.secrets.map((secret) => this.secretCommand(secret, true)));
      this.write([...sessions.flatMap((session) => this.sessionCommands(session)), ...secrets]);
    });
    membership.on("beat", () => this.write(++this.beats % BEATS_PER_REFRESH === 0 ? this.refreshCommands() : []));
  }

  changed(session: SessionCore): void {
    this.write(this.sessionCommands(session));
  }

  keyChanged(secret: string, valid: boolean): void {
    this.write([this.secretCommand(secret, valid)]);
  }

  /** The id of the other node that has a session, or that a secret is for. */
  async locate(wanted: { id: string } | { secret: string }): Promise<string | undefined> {
    const [table, field]: [Table, string] =
      "id" in wanted ? ["sessions", wanted.id] : ["secrets", digest(wanted.secret)];
    const answers = await this.askAll((node) => ["hexists", this.membership.key(table, node), field]);
    return answers.find(([, found]) => found === 1)?.[0];
  }

  async sessions(): Promise<SessionInfo[]> {
    return this.entries((node) => ["hvals", this.membership.key("sessions", node)]);
  }

  async detachedOf(user: string): Promise<SessionInfo[]> {
    const detached = await this.entries((node) => ["hvals", this.membership.key("detached", node)]);
    return detached.filter((session) => session.user === user);
  }

  private async entries(command: (node: string) => Command): Promise<SessionInfo[]> {
    const all = (await this.askAll(command)).flatMap(([, values]) => (values as string[]).map(parseEntry));
    // A node that has registered afresh, this one too, is briefly there under its old id as well.
    const foreign = all.filter(({ id }) => !this.registry.sessions.has(id));
    return [...new Map(foreign.map((session) => [session.id, session])).values()];
  }

  private async askAll(command: (node: string) => Command): Promise<[string, unknown][]> {
    if (this.membership.id === undefined) return [];
    try {
      const nodes = [...(await this.membership.census()).keys()];
      const answers = await this.membership.run(nodes.map(command));
      return nodes.map((node, index) => [node, answers[index]]);
    } catch {
      return [];
    }
  }

  private own(table: Table): string {
    return this.membership.key(table, this.membership.id ?? "");
  }

  private write(commands: Command[]): void {
    this.membership.write([...commands, ...TABLES.map((table) => ["pexpire", this.own(table), 2 * NODE_LIFE])]);
  }

  private secretCommand(secret: string, valid: boolean): Command {
    return valid ? ["hset", this.own("secrets"), digest(secret), 1] : ["hdel", this.own("secrets"), digest(secret)];
  }

  private sessionCommands(session: SessionCore, info = session.info): Command[] {
    const json = JSON.stringify({ ...info, idleSeconds: undefined, lastInputAt: session.lastInputAt });
    const set = (table: Table, present: boolean): Command =>
      present ? ["hset", this.own(table), session.id, json] : ["hdel", this.own(table), session.id];
    const offered = !session.ended && info.state === "detached" && info.user !== undefined;
    return [set("sessions", !session.ended), set("detached", offered)];
  }

  private refreshCommands(): Command[] {
    return [...this.registry.sessions.values()].flatMap((session) => {
      const { info } = session;
      const sum = info.bytesIn + info.bytesOut + info.viewers;
      if (this.written.get(session) === sum) return [];
      this.written.set(session, sum);
      return this.sessionCommands(session, info).slice(0, 1);
    });
  }
}
