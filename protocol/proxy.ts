// The header that HAProxy's PROXY protocol, version 1 or 2, puts before a connection's own bytes.
import { byteString } from "./bytes.js";

/** A header's length and the client's address, which a proxy's own health check has none of; or what is wrong. */
export type ProxyHeader = { length: number; address?: string; error?: undefined } | { error: string };

const V1_SIGNATURE = "PROXY ";
const V1_MAX_LENGTH = 107;
const V1_LINE = /^PROXY (?:UNKNOWN(?: .*)?|TCP[46] ([\d.:a-fA-F]+) [\d.:a-fA-F]+ \d{1,5} \d{1,5})$/;
const V2_SIGNATURE = "\r\n\r\n\0\r\nQUIT\n";
const V2_START = 16;
const V2_LOCAL = 0x20;
const V2_PROXY = 0x21;

/** The size of an address, by version 2's number for its family. */
const V2_ADDRESS_SIZES: Readonly<Record<number, number | undefined>> = { 1: 4, 2: 16 };

/** Reads the header at the start of `bytes`. Undefined if more bytes are needed, at most 65,551 in all. */
export function parseProxyHeader(bytes: Uint8Array): ProxyHeader | undefined {
  const start = byteString(bytes.subarray(0, V1_MAX_LENGTH));
  if (start.startsWith(V1_SIGNATURE)) return parseLine(start);
  if (start.startsWith(V2_SIGNATURE)) return parseBinary(bytes);
  if (V1_SIGNATURE.startsWith(start) || V2_SIGNATURE.startsWith(start)) return undefined;
  return { error: "This port expects a PROXY header first." };
}

function parseLine(text: string): ProxyHeader | undefined {
  const end = text.indexOf("\r\n");
  if (end < 0 && text.length < V1_MAX_LENGTH) return undefined;
  const match = end >= 0 && V1_LINE.exec(text.slice(0, end));
  return match ? { length: end + 2, address: match[1] } : { error: "The PROXY line is malformed." };
}

function parseBinary(bytes: Uint8Array): ProxyHeader | undefined {
  if (bytes.length < V2_START) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const command = bytes[12];
  if (command !== V2_LOCAL && command !== V2_PROXY)
    return { error: "The PROXY header's version or command is unknown." };
  const length = V2_START + view.getUint16(14);
  if (bytes.length < length) return undefined;
  const size = V2_ADDRESS_SIZES[bytes[13] >> 4];
  if (command === V2_LOCAL || !size) return { length };
  if (length < V2_START + 2 * size + 4) return { error: "The PROXY header is too short for its addresses." };
  if (size === 4) return { length, address: bytes.subarray(V2_START, V2_START + 4).join(".") };
  const groups = Array.from({ length: 8 }, (_, index) => view.getUint16(V2_START + 2 * index).toString(16));
  return { length, address: groups.join(":") };
}
