import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import sirv from "sirv";
import { UsageError } from "../workbook/workbook.ts";
import { say } from "./print.ts";

/** Serves the built pane, to this machine only. Workbooks stay in the browser and never reach the server. */
export async function serve({ port }: { port: string }): Promise<void> {
  if (!/^\d+$/.test(port) || Number(port) > 65_535) throw new UsageError("Enter a port from 0 to 65535.");
  const files = sirv(fileURLToPath(new URL("../../web", import.meta.url)), {
    setHeaders(response, path) {
      response.setHeader("Cache-Control", "no-cache");
      response.setHeader("X-Content-Type-Options", "nosniff");
      // A page's Content Security Policy does not apply to its workers, so scripts carry their own.
      if (path.endsWith(".js")) response.setHeader("Content-Security-Policy", "default-src 'self' 'wasm-unsafe-eval'");
    },
  });
  const server = createServer(files).listen(Number(port), "127.0.0.1");
  await once(server, "listening").catch((cause: unknown) => {
    throw new UsageError(`Port ${port} cannot be used. Choose another with --port.`, { cause });
  });
  say(`Open http://127.0.0.1:${(server.address() as AddressInfo).port}/ in a browser. Press Ctrl+C to stop.`);
}
