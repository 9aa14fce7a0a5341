import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { extname } from "node:path";
import type { Site } from "./site.js";

const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".svg": "image/svg+xml",
};

const HEADERS = {
  "Cache-Control": "no-cache",
  "X-Content-Type-Options": "nosniff",
  "Cross-Origin-Resource-Policy": "same-origin",
  // A worker takes its policy from here and not from the page, so this keeps a grammar's code off the network.
  "Content-Security-Policy":
    "default-src 'self' blob:; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'self'",
};

async function respond(
  site: Site,
  { method, url = "", headers }: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const send = (status: number, body: string | Uint8Array, type = "text/plain"): void =>
    void response.writeHead(status, { ...HEADERS, "Content-Type": `${type}; charset=utf-8` }).end(body);
  // Another site can point its own name at this address, and would then be allowed to read the grammar.
  if (!/^(?:127\.0\.0\.1|localhost)(?::\d+)?$/.test(headers.host ?? ""))
    return send(403, "Use 127.0.0.1 or localhost.");
  if (method !== "GET" && method !== "HEAD") return send(405, "Only GET is served.");
  const name = url.replace(/\?.*/s, "").slice(1) || "index.html";
  const make = site.get(name);
  if (!make) return send(404, "There is no such file.");
  try {
    send(200, await make(), TYPES[extname(name)]);
  } catch (error) {
    send(500, (error as Error).message);
  }
}

/** Serves `site` to this machine alone. Port 0 is any free one. */
export async function serve(site: Site, port: number): Promise<Server> {
  const server = createServer((request, response) => void respond(site, request, response));
  await once(server.listen(port, "127.0.0.1"), "listening");
  return server;
}
