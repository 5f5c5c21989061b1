import { createRequire } from "node:module";

/** From the package's own manifest, which lies above dist/. */
export const VERSION: string = createRequire(import.meta.url)("../../../package.json").version;
