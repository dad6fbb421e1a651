// Writes dist/: a static site, the same page as one HTML file, and the npm package's entry point.
import {
  cpSync,
  mkdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "./build.mjs";
import { main, root, say } from "./shell.mjs";

const WASM = "pkg/ncp_explorer_bg.wasm";
const read = (/** @type {string} */ path) => readFileSync(join(root, path));

/**
 * @param {string} path within dist/
 * @param {string | Uint8Array} contents
 */
function write(path, contents) {
  const target = join(root, "dist", path);
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, contents);
}

/**
 * @param {string} entry
 * @param {import("esbuild").BuildOptions} [options]
 */
async function bundle(entry, options = {}) {
  // Imported late, since the build may only just have installed it.
  const esbuild = await import("esbuild");
  const common = {
    absWorkingDir: root,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    charset: /** @type {const} */ ("utf8"),
  };
  return (
    await esbuild.build({ ...common, format: "esm", ...options, write: false })
  ).outputFiles[0].text;
}

/**
 * @param {string} style takes the place of the link to the style sheet
 * @param {string} script takes the place of the script tag
 */
function page(style, script) {
  const html = String(read("index.html"));
  return html.replace(
    /<link rel="stylesheet"[^>]*>|<script type="module"[^>]*><\/script>/g,
    (tag) => (tag.startsWith("<link") ? style : script),
  );
}

/** The bundle lies where engine/platform.js does, so that its relative addresses still hold. @param {string} css */
async function site(css) {
  const preload = `<link rel="preload" href="${WASM}" as="fetch" crossorigin />`;
  write(
    "site/index.html",
    page(
      `<style>${css}</style>${preload}`,
      '<script type="module" src="www/engine/page.js"></script>',
    ),
  );
  const define = { WASM_LENGTH: String(read(WASM).length) };
  write("site/www/engine/page.js", await bundle("www/main.js", { define }));
  write("site/www/engine/worker.js", await bundle("www/engine/worker.js"));
  write(`site/${WASM}`, read(WASM));
}

/** @param {string} css */
async function singleFile(css) {
  // A page on file:// may start only a classic worker, and only from a blob.
  const worker = await bundle("www/engine/worker.js", {
    format: "iife",
    define: { "import.meta.url": '""' },
  });
  const define = {
    WORKER_SOURCE: JSON.stringify(worker),
    PACKED_WASM: JSON.stringify(
      gzipSync(read(WASM), { level: 9 }).toString("base64"),
    ),
  };
  /** @type {import("esbuild").Plugin} */
  const inline = {
    name: "inline platform",
    setup: (bundler) =>
      bundler.onResolve({ filter: /\/platform\.js$/ }, () => ({
        path: join(root, "scripts/embedded/platform.js"),
      })),
  };
  write(
    "ncp-explorer.html",
    page(
      `<style>${css}</style>`,
      `<script type="module">${await bundle("www/main.js", { define, plugins: [inline] })}</script>`,
    ),
  );
}

async function library() {
  const define = {
    WASM_BASE64: JSON.stringify(read(WASM).toString("base64")),
    "import.meta.url": '""',
  };
  write(
    "lib/index.js",
    await bundle("scripts/embedded/library.js", { define }),
  );
  cpSync(
    join(root, "scripts/embedded/index.d.ts"),
    join(root, "dist/lib/index.d.ts"),
  );
  // The lists of merit functions and of methods write their own types.
  const listed =
    String(read("pkg/ncp_explorer.d.ts")).match(
      /^export type (Merit|Method) =.*$/gm,
    ) ?? [];
  write("lib/types.d.ts", [read("src/web/api.d.ts"), ...listed, ""].join("\n"));
}

export async function dist() {
  await build({ optimise: true });
  rmSync(join(root, "dist"), { recursive: true, force: true });
  const css = await bundle("www/style/index.css");
  await Promise.all([site(css), singleFile(css), library()]);
  cpSync(
    join(root, "dist/ncp-explorer.html"),
    join(root, "dist/site/ncp-explorer.html"),
  );
}

await main(import.meta.url, async () => {
  await dist();
  say(
    "wrote dist/site/ for a web server, and dist/ncp-explorer.html for opening directly",
  );
});
