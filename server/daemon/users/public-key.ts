import { UsageError } from "../usage-error.js";

/** The key types that the SSH listener can check, with the number of fields in each one's wire form. */
const FIELD_COUNTS = new Map([
  ["ssh-ed25519", 2],
  ["ssh-rsa", 3],
  ["ecdsa-sha2-nistp256", 3],
  ["ecdsa-sha2-nistp384", 3],
  ["ecdsa-sha2-nistp521", 3],
]);

/** The wire form of the key on an OpenSSH line, `TYPE BASE64 COMMENT`. Undefined if the line holds no whole key. */
export function parsePublicKey(line: string): Buffer | undefined {
  const [type, encoded = ""] = line.trim().split(/\s+/);
  const key = Buffer.from(encoded, "base64");
  const fields = splitFields(key);
  return fields.length === FIELD_COUNTS.get(type) && fields[0].toString() === type ? key : undefined;
}

/** The keys in a `.pub` file, an `authorized_keys` file or a PuTTY export, as OpenSSH lines. */
export function readPublicKeys(text: string, file: string): string[] {
  if (/PRIVATE KEY|^PuTTY-User-Key-File/.test(text)) {
    throw new UsageError(`${file} holds a private key; give the public one, which usually ends in .pub`);
  }
  const lines = text.includes("BEGIN SSH2 PUBLIC KEY") ? [fromRfc4716(text)] : text.split("\n");
  const keys = lines.flatMap((line, index) => {
    if (/^\s*(#|$)/.test(line)) return [];
    if (parsePublicKey(line)) return [line.trim().replace(/\s+/g, " ")];
    // Options such as from="..." are refused too, since to drop them would lift a restriction.
    const types = [...FIELD_COUNTS.keys()].join(", ");
    throw new UsageError(`${file}, line ${index + 1}: expected a whole public key that starts with one of ${types}`);
  });
  if (keys.length === 0) throw new UsageError(`${file} holds no public key`);
  return keys;
}

function fromRfc4716(text: string): string {
  const lines = text.replaceAll("\\\n", "").split("\n");
  const encoded = lines.filter((line) => !/:|----/.test(line)).map((line) => line.trim());
  return `${splitFields(Buffer.from(encoded.join(""), "base64"))[0]} ${encoded.join("")}`;
}

/** A wire form is a run of fields, each after its 32-bit length. None if the lengths don't add up. */
function splitFields(key: Buffer): Buffer[] {
  const fields: Buffer[] = [];
  let offset = 0;
  while (offset + 4 <= key.length) {
    const end = offset + 4 + key.readUInt32BE(offset);
    fields.push(key.subarray(offset + 4, end));
    offset = end;
  }
  return offset === key.length ? fields : [];
}
