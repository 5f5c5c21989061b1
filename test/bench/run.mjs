// Runs every benchmark, or the one named first, with the remaining words as its arguments.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";

const SUFFIX = ".bench.mjs";
const names = readdirSync(new URL(".", import.meta.url))
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));
const [chosen, ...words] = process.argv.slice(2);
if (chosen && !names.includes(chosen)) {
  console.error(`There is no benchmark "${chosen}". Choose from: ${names.join(", ")}.`);
  process.exit(2);
}
for (const name of chosen ? [chosen] : names) {
  console.log(`\n== ${name}`);
  const script = fileURLToPath(new URL(name + SUFFIX, import.meta.url));
  if (spawnSync(process.execPath, [script, ...words], { stdio: "inherit" }).status !== 0) process.exitCode = 1;
}
