// A terminal on an SSH session channel.
import type { Socket } from "node:net";
import type { Connection as Client, ServerChannel } from "ssh2";
import type { Closing, Identity } from "../session/connection.js";
import { BaseConnection, HIGH_WATER, PROBE_TIME } from "./base-connection.js";
import { forceLater, ignore, textLine } from "./hang-up.js";
import { heartbeatOf, Liveness } from "./heartbeat.js";
import type { Reception } from "./listener.js";
import { allowanceOf, canSend, heldByRekey, onPong, ping, socketOf } from "./ssh-internals.js";

const NOTHING = new Uint8Array(0);

/** ssh2 loops for ever on a client that asks for packets of no size. Real clients take 16 KiB or more. */
const LEAST_PACKET_SIZE = 1024;

/** Far more than pacing ever has in flight. */
const MAX_UNANSWERED_PINGS = 4096;

/** Makes a new channel safe to write to. */
export function prepareChannel(channel: ServerChannel): ServerChannel {
  const allowance = allowanceOf(channel);
  allowance.packetSize = Math.max(allowance.packetSize, LEAST_PACKET_SIZE);
  channel.stderr.on("error", ignore);
  return channel.on("error", ignore);
}

/** Ends a channel after what waits on it, with a status, and with the reason for an error on stderr. */
export function endChannel(client: Client, channel: ServerChannel, closing: Closing): void {
  channel.write(NOTHING, () => {
    if (!canSend(client)) return;
    if (closing.kind === "error") {
      const line = Buffer.from(textLine(closing.message));
      // ssh2 mixes its two streams up when stderr has to wait for room.
      (allowanceOf(channel).window >= line.length ? channel.stderr : channel).write(line);
    }
    channel.exit(closing.kind === "exit" ? closing.code >>> 0 : 1);
    channel.end();
  });
}

export class SshConnection extends BaseConnection {
  /** The most that has been written at once. */
  largestWrite = 0;
  private readonly socket: Socket;
  private readonly liveness = new Liveness();
  /** The client has answered a ping. */
  acknowledges = false;
  /** For each ping still unanswered, what had been written before it. */
  private readonly pings: number[] = [];
  private written = 0;
  private congested = false;

  constructor(
    private readonly client: Client,
    private readonly channel: ServerChannel,
    readonly identity: Identity | undefined,
    remoteAddress: string,
    reception: Reception,
  ) {
    super("ssh", remoteAddress, reception);
    this.probeTime = PROBE_TIME;
    this.socket = socketOf(client).on("close", () => this.gone());
    channel.on("data", (bytes: Buffer) => this.state === "open" && this.listener.data(bytes));
    onPong(client, () => {
      this.acknowledges = true;
      const total = this.pings.shift();
      if (total) this.listener.acknowledged(total);
    });
    this.askAcknowledgement();
    heartbeatOf(reception).add(this);
  }

  write(bytes: Uint8Array): boolean {
    const { channel, client } = this;
    if (this.state !== "open" || !canSend(client) || !channel.writable) return true;
    this.largestWrite = Math.max(this.largestWrite, bytes.length);
    channel.write(bytes);
    this.written += bytes.length;
    if (this.acknowledges && this.liveness.sent(bytes.length)) this.askAcknowledgement();
    if (channel.writableLength + this.socket.writableLength < HIGH_WATER && !heldByRekey(client)) return true;
    if (!this.congested) channel.write(NOTHING, () => this.awaitSocket());
    this.congested = true;
    return false;
  }

  askAcknowledgement(): void {
    if (this.pings.length >= MAX_UNANSWERED_PINGS) return;
    this.pings.push(this.written);
    ping(this.client);
  }

  /** Silence means nothing from a client that has never answered a ping. TCP keepalive watches over that one. */
  beat(): void {
    const { socket } = this;
    if (!this.acknowledges && !this.paused) return;
    if (this.liveness.check(socket.bytesRead, this.paused) === "gone") socket.destroy();
    else if (socket.writableLength < HIGH_WATER && !heldByRekey(this.client)) this.askAcknowledgement();
  }

  resized(rows: number, cols: number): void {
    if (this.state === "open" && rows && cols) this.listener.event({ type: "resize", rows, cols });
  }

  /** The client has closed the channel. */
  left(): void {
    if (this.state === "open") forceLater(this.socket, () => this.socket.destroy());
    this.socket.end();
    this.socket.resume();
    this.gone();
  }

  /** A paused channel would still take 2 MB, and more from a client that ignores its window. */
  protected setReading(reading: boolean): void {
    if (reading) this.socket.resume();
    else this.socket.pause();
  }

  /** The socket stays until the client has closed the channel too, or it would report a lost connection. */
  protected shut(closing: Closing): void {
    if (this.socket.destroyed) return;
    endChannel(this.client, this.channel, closing);
    forceLater(this.socket, () => this.socket.destroy());
  }

  private awaitSocket(): void {
    if (this.state !== "open" || !this.socket.writable) return;
    if (heldByRekey(this.client)) {
      this.client.once("rekey", () => setImmediate(() => this.awaitSocket()));
      return;
    }
    this.socket.write(NOTHING, () => {
      this.congested = false;
      if (this.state === "open") this.listener.drain();
    });
  }
}
