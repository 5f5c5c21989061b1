// The daemon's own HTTP routes: health, readiness and metrics.
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { Metrics } from "./metrics.js";

export function answer(
  response: ServerResponse,
  status: number,
  body: string,
  type = "text/plain; charset=utf-8",
): void {
  response.writeHead(status, {
    "content-type": type,
    "cache-control": "no-store",
    "x-content-type-options": "nosniff",
  });
  response.end(body);
}

/** Answers `healthz` and `readyz`. False for any other path. */
export function routeHealth(path: string, response: ServerResponse, stopping: boolean): boolean {
  const name = path.replace(/^\//, "");
  if (name === "healthz") answer(response, 200, "ok\n");
  else if (name === "readyz") answer(response, stopping ? 503 : 200, stopping ? "draining\n" : "ready\n");
  else return false;
  return true;
}

/** A server for the operator's side alone, so that the figures are never on the public port. */
export function createMetricsServer(metrics: Metrics, node: { readonly stopping: boolean }): Server {
  return createServer((request: IncomingMessage, response) => {
    const [path] = (request.url ?? "/").split("?");
    if (routeHealth(path, response, node.stopping)) return;
    if (path !== "/metrics") return answer(response, 404, "Not found\n");
    metrics.text().then(
      (text) => answer(response, 200, text, metrics.contentType),
      () => answer(response, 500, "The metrics could not be read\n"),
    );
  });
}
