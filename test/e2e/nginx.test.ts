import { join } from "node:path";
import { expect, test } from "vitest";
import { openPage } from "../support/browser.js";
import { folderWith } from "../support/cli.js";
import { notepad, startDaemon } from "../support/daemon.js";
import { codeBlocks } from "../support/docs.js";
import { need } from "../support/programs.js";
import { freePort, startServer } from "../support/servers.js";

/** The documented timing, 20 s against 60 s, sped up. */
const KEEPALIVE = 1;
const READ_TIMEOUT = 3;

test("the page works behind nginx under a sub-path, and outlasts its idle timeout", async (context) => {
  const options = { basePath: "/bbs/", trustedProxy: ["127.0.0.1"], keepalive: KEEPALIVE };
  const daemon = await startDaemon(notepad, options);
  const port = await freePort();
  const [location] = codeBlocks("docs/scaling.md", "nginx");
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((name) => `${name}_temp_path ${name};`);
  const folder = folderWith({
    "nginx.conf": `daemon off; master_process off; pid nginx.pid; events {}
      http { access_log off; ${temporary.join(" ")} proxy_read_timeout ${READ_TIMEOUT}s; proxy_max_temp_file_size 0;
        server { listen 127.0.0.1:${port}; ${location.replace("8080", daemon.addresses.http.port)} } }`,
  });
  const words = ["-p", folder, "-e", "stderr", "-c", join(folder, "nginx.conf")];
  await startServer(need(context, "nginx", "nginx-light"), words, port);

  const tab = await openPage(context, `http://127.0.0.1:${port}/bbs`);
  await tab.waitFor(">");
  await tab.type("hi");
  await tab.waitFor("> hi");
  await expect.poll(async () => (await daemon.admin.sessions())[0].idleSeconds).toBeGreaterThan(READ_TIMEOUT);
  await tab.type("!");
  await tab.waitFor("> hi!");
  expect(daemon.log.filter((line) => line.msg === "terminal attached")).toHaveLength(1);
  expect(tab.faults).toEqual([]);
});
