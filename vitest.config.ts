import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const { exports } = JSON.parse(readFileSync(new URL("package.json", import.meta.url), "utf8"));

// The package's own name leads to the source, so that a test and the code under it share modules.
const alias = Object.entries<{ default: string }>(exports).map(([path, target]) => ({
  find: new RegExp(`^cursesd${path.slice(1)}$`),
  replacement: fileURLToPath(new URL(target.default.replace("dist/", "").replace(/js$/, "ts"), import.meta.url)),
}));

export default defineConfig({
  resolve: { alias },
  test: {
    include: ["test/**/*.test.ts"],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    maxWorkers: 2,
    expect: { poll: { timeout: 20_000, interval: 20 } },
  },
});
