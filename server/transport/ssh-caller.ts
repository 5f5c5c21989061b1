// One SSH client, from its first byte to its shell.
import type { Socket } from "node:net";
import type { AuthContext, Connection as Client, ServerChannel, Session } from "ssh2";
import type { TerminalClaims } from "../session/connection.js";
import type { Refusal } from "./acceptor.js";
import { hangUp, lateMessage, textLine } from "./hang-up.js";
import type { Reception } from "./listener.js";
import { endChannel, prepareChannel, SshConnection } from "./ssh-connection.js";
import { SshLogin } from "./ssh-login.js";

const DEFAULT_LOGIN_TIMEOUT = 60;

/** Only one of them can have a shell. The others are there to be told so. */
const MAX_CHANNELS = 8;

/** The most output that may wait for a client, beside a frame. Only replies that it provokes can get this far. */
const MAX_UNREAD = 1 << 20;

const NO_TERMINAL = "This service needs a terminal. Connect with ssh -t, and give no command.";
const NO_COMMANDS = "This service runs no commands. Connect with ssh -t, and give no command.";
const NO_SUBSYSTEMS = "This service has no file transfer or other subsystem.";
const ONE_SHELL = "This service gives one shell to a connection. Connect again, with ControlPath=none.";

/** The earliest of these that the client sends names its locale. */
const LOCALE_VARIABLES = ["LC_ALL", "LC_CTYPE", "LANG"];

function claimsOfEnvironment(environment: ReadonlyMap<string, string>): TerminalClaims {
  const claims: TerminalClaims = {};
  const locale = LOCALE_VARIABLES.map((name) => environment.get(name)).find(Boolean) ?? "";
  if (/utf-?8/i.test(locale)) claims.charset = "utf-8";
  else if (/8859-?15?\b/.test(locale)) claims.charset = "latin1";
  if (/^(?:truecolor|24bit)$/i.test(environment.get("COLORTERM") ?? "")) claims.features = { trueColor: true };
  return claims;
}

export class SshCaller {
  private readonly login: SshLogin;
  private deadline: NodeJS.Timeout;
  private channels = 0;
  private connection: SshConnection | undefined;

  /** A client with a `refusal` is let in as far as a channel, since only there can it be told. */
  constructor(
    private readonly socket: Socket,
    private readonly remoteAddress: string,
    private readonly reception: Reception,
    private readonly refusal?: Refusal,
  ) {
    this.login = new SshLogin(remoteAddress, reception);
    const seconds = reception.settings.handshakeTimeout;
    this.deadline = setTimeout(() => hangUp(socket, textLine(lateMessage("SSH greeting", seconds))), seconds * 1000);
    socket.on("close", () => clearTimeout(this.deadline));
  }

  /** Takes over once the client has said that it speaks SSH. */
  greeted(client: Client): void {
    const { socket, reception } = this;
    const { handshakeTimeout, loginTimeout = DEFAULT_LOGIN_TIMEOUT } = reception.settings;
    clearTimeout(this.deadline);
    this.deadline = setTimeout(() => this.dismiss(client), (this.refusal ? handshakeTimeout : loginTimeout) * 1000);
    socket.on("data", () => {
      if (socket.writableLength > MAX_UNREAD + 2 * (this.connection?.largestWrite ?? 0)) socket.destroy();
    });
    client.on("error", (error) => {
      reception.log.debug({ remoteAddress: this.remoteAddress, reason: error.message }, "SSH connection failed");
      hangUp(socket);
    });
    client.on("end", () => hangUp(socket));
    client.on("authentication", (context) => this.authenticate(client, context));
    client.on("session", (accept, reject) =>
      ++this.channels > MAX_CHANNELS ? reject() : this.serve(client, accept()),
    );
  }

  private dismiss(client: Client): void {
    client.end();
    hangUp(this.socket);
  }

  private async authenticate(client: Client, context: AuthContext): Promise<void> {
    try {
      if (this.refusal || !this.reception.authenticate) context.accept();
      else if (!(await this.login.answer(context))) this.dismiss(client);
    } catch (error) {
      // ssh2 throws when an answer comes after its client has gone.
      if (this.socket.writable) this.reception.log.error({ err: error }, "could not check an SSH login");
      this.socket.destroy();
    }
  }

  /** ssh2 gives no `accept` for a request that wants no reply. */
  private serve(client: Client, session: Session): void {
    const environment = new Map<string, string>();
    let terminal: TerminalClaims | undefined;
    let own: SshConnection | undefined;
    session.on("pty", (accept, _reject, { term, rows, cols }: { term?: string; rows: number; cols: number }) => {
      terminal = { term: term || undefined, rows: rows || undefined, cols: cols || undefined };
      accept?.();
    });
    session.on("env", (accept, _reject, { key, val }) => {
      if (key === "COLORTERM" || LOCALE_VARIABLES.includes(key)) environment.set(key, String(val).slice(0, 64));
      accept?.();
    });
    session.on("window-change", (accept, _reject, { rows, cols }) => {
      if (own) own.resized(rows, cols);
      else if (terminal && rows && cols) Object.assign(terminal, { rows, cols });
      accept?.();
    });
    session.on("exec", (accept) => this.decline(client, accept(), NO_COMMANDS));
    session.on("subsystem", (accept) => this.decline(client, accept(), NO_SUBSYSTEMS));
    session.on("shell", (accept) => {
      const channel = accept();
      if (!channel || !terminal || this.refusal || this.connection) {
        this.decline(client, channel, terminal ? ONE_SHELL : NO_TERMINAL);
        return;
      }
      clearTimeout(this.deadline);
      own = new SshConnection(client, prepareChannel(channel), this.login.identity, this.remoteAddress, this.reception);
      Object.assign(own.claims, terminal, claimsOfEnvironment(environment));
      this.connection = own;
      this.reception.accept(own);
    });
    session.on("close", () => own?.left());
  }

  /** A second request on one channel gets no channel. */
  private decline(client: Client, channel: ServerChannel | undefined, message: string): void {
    if (!channel) return;
    const refusal = this.refusal ?? { code: "unsupported", message };
    endChannel(client, prepareChannel(channel).resume(), { kind: "error", ...refusal });
  }
}
