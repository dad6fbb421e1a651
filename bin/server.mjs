// Serves the explorer's own files, to this machine only.
import { readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";

const DEFAULT_PORT = 8035;
const LOOPBACK = "127.0.0.1";
const TYPES = new Map([
  [".html", "text/html; charset=utf-8"],
  [".js", "text/javascript; charset=utf-8"],
  [".css", "text/css; charset=utf-8"],
  [".png", "image/png"],
  [".svg", "image/svg+xml"],
  [".txt", "text/plain; charset=utf-8"],
  [".woff2", "font/woff2"],
  [".wasm", "application/wasm"],
]);

/**
 * Each address with its file. A request is looked up here and never becomes a path.
 * @param {string} root
 */
function pageFiles(root) {
  const within = (/** @type {string} */ folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: "utf8" }).map(
      (name) => `${folder}/${name.replaceAll("\\", "/")}`,
    );
  const names = ["index.html", ...within("pkg"), ...within("www")].filter(
    (name) => TYPES.has(extname(name)),
  );
  return new Map([
    ["/", "index.html"],
    ...names.map((name) => /** @type {const} */ ([`/${name}`, name])),
  ]);
}

/**
 * @param {string} root
 * @param {number} [port] by default 8035, or any free port if that is taken
 * @returns {Promise<{ url: string, close: () => void }>}
 */
export function serve(root, port) {
  const files = pageFiles(root);
  const server = createServer(async (request, response) => {
    const name = files.get((request.url ?? "").split("?")[0]);
    const body =
      name &&
      ["GET", "HEAD"].includes(request.method ?? "") &&
      (await readFile(join(root, name)).catch(() => null));
    if (!name || !body)
      return response
        .writeHead(404, { "content-type": "text/plain" })
        .end("Not found\n");
    return response
      .writeHead(200, {
        "content-type": TYPES.get(extname(name)),
        "cache-control": "no-cache",
      })
      .end(body);
  });
  return new Promise((resolve, reject) => {
    server.on("error", (/** @type {NodeJS.ErrnoException} */ error) => {
      if (error.code !== "EADDRINUSE") reject(error);
      else if (port === undefined) server.listen(0, LOOPBACK);
      else
        reject(
          new Error(`Port ${port} is in use. Choose another with --port.`),
        );
    });
    server.on("listening", () => {
      const address = /** @type {import("node:net").AddressInfo} */ (
        server.address()
      );
      resolve({
        url: `http://${LOOPBACK}:${address.port}/`,
        close: () => server.close().closeAllConnections(),
      });
    });
    server.listen(port ?? DEFAULT_PORT, LOOPBACK);
  });
}
