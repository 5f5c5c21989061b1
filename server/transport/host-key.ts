// The key by which SSH clients know this daemon.
import { createHash, randomUUID } from "node:crypto";
import { link, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { ParsedKey, utils } from "ssh2";
import { decodeTextFile } from "../../terminfo/text.js";

/** A private key in OpenSSH's format, and its fingerprint as `ssh` shows it. */
interface HostKey {
  key: string;
  fingerprint: string;
  created: boolean;
}

type KeyTools = typeof utils;

const FILE_NAME = "ssh_host_ed25519_key";

/** Reads the host key in `stateDir`, or makes one there that only its owner can read. */
export async function loadHostKey(stateDir: string): Promise<HostKey> {
  const tools = (await import("ssh2")).default.utils;
  const path = join(stateDir, FILE_NAME);
  let created = false;
  const bytes = await readFile(path).catch(async (error) => {
    if (error.code !== "ENOENT") throw error;
    created = await writeOnce(path, generateKey(tools));
    return readFile(path);
  });
  const key = decodeTextFile(bytes, path).replace(/^[ \t]+|[ \t]+$/gm, "");
  const parsed = parsePrivateKey(tools, key);
  if (parsed instanceof Error) {
    throw new Error(`${path} is not a usable SSH private key (${parsed.message}). Remove it to have a new one made.`);
  }
  const digest = createHash("sha256").update(parsed.getPublicSSH()).digest("base64");
  return { key, fingerprint: `SHA256:${digest.replace(/=+$/, "")}`, created };
}

function parsePrivateKey(tools: KeyTools, text: string): ParsedKey | Error {
  const parsed = tools.parseKey(text);
  return parsed instanceof Error || parsed?.isPrivateKey() ? parsed : new Error("it has no private part");
}

/** About one in 250 of the keys that ssh2 makes is malformed. */
function generateKey(tools: KeyTools): string {
  for (;;) {
    const key = tools.generateKeyPairSync("ed25519").private;
    if (!(parsePrivateKey(tools, key) instanceof Error)) return key;
  }
}

/** Writes a whole file or none. If another daemon was first, its file stands and the result is false. */
async function writeOnce(path: string, text: string): Promise<boolean> {
  const draft = `${path}.${randomUUID()}`;
  try {
    await writeFile(draft, text, { mode: 0o600, flush: true });
    // Some volumes have no hard links.
    await link(draft, path).catch(() => writeFile(path, text, { mode: 0o600, flag: "wx" }));
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    return false;
  } finally {
    await rm(draft, { force: true });
  }
}
