// Writes dist/: a static site, the same page as one HTML file, and the npm package's entry point.
/** @import { Profile } from "./build.mjs" */
import { createHash } from "node:crypto";
import {
  mkdirSync,
  readFileSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "./build.mjs";
import { declarationsOf } from "./declarations.mjs";
import { MANUAL } from "./manual/index.mjs";
import { main, root, say } from "./shell.mjs";
import { FONTS } from "./vendor/fonts.mjs";
import { NOTICE, VENDOR } from "./vendor/index.mjs";

const WASM = "pkg/ncp_explorer_bg.wasm";
const EDITOR = "www/editor/code-view.js";
const read = (/** @type {string} */ path) => readFileSync(join(root, path));

/** @typedef {Record<string, string | Uint8Array>} Files by their paths within dist/ */

/**
 * @param {string} entry
 * @param {import("esbuild").BuildOptions} [options]
 */
async function bundleFiles(entry, options = {}) {
  // Imported late, since the build may only just have installed it.
  const esbuild = await import("esbuild");
  const common = {
    absWorkingDir: root,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    charset: /** @type {const} */ ("utf8"),
  };
  const all = { ...common, format: /** @type {const} */ ("esm"), ...options };
  return (await esbuild.build({ ...all, write: false })).outputFiles;
}

/** @type {(...request: Parameters<typeof bundleFiles>) => Promise<string>} */
const bundle = async (...request) => (await bundleFiles(...request))[0].text;

/** @param {Record<string, string>} tags take the places of index.html's: its "script", and each link by its `rel` */
function page(tags) {
  const unindented = String(read("index.html")).replace(/^ +/gm, "");
  return unindented.replace(
    /<link rel="(stylesheet|license)"[^>]*>|<script type="module"[^>]*><\/script>/g,
    (tag, rel = "script") => tags[rel] ?? tag,
  );
}

/** @param {import("esbuild").BuildOptions} fonts says what becomes of them */
const style = async (fonts) =>
  `<style>${await bundle("www/style/index.css", fonts)}</style>`;

/**
 * Leaves imports that match `filter` to the browser.
 * @param {RegExp} filter
 * @param {(name: string) => string} addressOf says where it finds a file
 * @returns {import("esbuild").Plugin}
 */
const apart = (filter, addressOf) => ({
  name: "keep apart",
  setup: (bundler) =>
    bundler.onResolve({ filter }, ({ path }) => ({
      path: addressOf(basename(path)),
      external: true,
    })),
});

/** A page on file:// or in a sandbox may start only a classic worker. */
const workerSource = () =>
  bundle("www/engine/worker.js", {
    format: "iife",
    define: { "import.meta.url": '""' },
  });

/**
 * The page's bundle lies where engine/platform.js does, so that its relative addresses still hold.
 * @param {string} workerCode
 * @returns {Promise<Files>}
 */
async function site(workerCode) {
  /** @type {Files} */
  const files = { [`site/${NOTICE}`]: read(NOTICE) };
  for (const name of readdirSync(join(root, MANUAL)))
    files[`site/${MANUAL}/${name}`] = read(`${MANUAL}/${name}`);
  /**
   * A name changes with the contents, so that neither a cache nor an open tab can mix two releases.
   * @param {string} path
   * @param {string | Uint8Array} [contents]
   */
  const publish = (path, contents = read(path)) => {
    const hash = createHash("sha256").update(contents).digest("hex");
    const hashed = path.replace(/(?=\.\w+$)/, `-${hash.slice(0, 10)}`);
    files[`site/${hashed}`] = contents;
    return hashed;
  };
  const fonts = Object.fromEntries(
    Object.keys(FONTS).map((name) => [name, publish(`${VENDOR}/${name}`)]),
  );
  const wasm = publish(WASM);
  const worker = publish("www/engine/worker.js", workerCode);
  const editor = publish(EDITOR, await bundle(EDITOR));
  // What the page imports only when it is wanted gets a file of its own, and so does what that shares with the page.
  const parts = await bundleFiles("www/main.js", {
    splitting: true,
    outdir: "parts",
    entryNames: "page",
    define: {
      BUILT: JSON.stringify({ wasm, wasmLength: read(WASM).length, worker }),
    },
    plugins: [apart(/\/code-view\.js$/, () => `../../${editor}`)],
  });
  /** @type {Set<string>} */
  const needed = new Set();
  /**
   * Those that it imports come first, since their names are part of its contents.
   * @type {(name: string, isNeeded: boolean) => string}
   */
  const publishPart = (name, isNeeded) => {
    const { text = "" } =
      parts.find(({ path }) => basename(path) === name) ?? {};
    const linked = text.replace(
      /(\(?)"\.\/([\w-]+-[A-Z0-9]{8}\.js)"/g,
      (_, call, other) =>
        `${call}"./${basename(publishPart(other, isNeeded && !call))}"`,
    );
    const path = publish(
      `www/engine/${name.replace(/-[A-Z0-9]{8}/, "")}`,
      linked,
    );
    if (isNeeded) needed.add(path);
    return path;
  };
  const script = publishPart("page.js", true);
  needed.delete(script);
  /** @type {(kind: string) => (path: string) => string} */
  const preload = (kind) => (path) =>
    `<link rel="preload" href="${path}" as="${kind}" crossorigin />`;
  const stylesheet = [
    await style({ plugins: [apart(/\.woff2$/, (name) => fonts[name])] }),
    ...[wasm, worker].map(preload("fetch")),
    ...Object.values(fonts).map(preload("font")),
    ...[...needed].map((path) => `<link rel="modulepreload" href="${path}" />`),
  ];
  files["site/index.html"] = page({
    stylesheet: stylesheet.join(""),
    script: `<script type="module" src="${script}"></script>`,
  });
  return files;
}

/**
 * @param {string} workerCode
 * @returns {Promise<Files>}
 */
async function singleFile(workerCode) {
  const define = {
    WORKER_SOURCE: JSON.stringify(workerCode),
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
  const html = page({
    stylesheet: await style({ loader: { ".woff2": "dataurl" } }),
    script: `<script type="module">${await bundle("www/main.js", { define, plugins: [inline] })}</script>`,
    license: `<script type="text/plain" id="licenses">${read(NOTICE)}</script>`,
  });
  // It travels alone, so the manual is not beside it.
  const alone = html.replace(
    /<a id="guide".*?<\/a>|<span id="newcomers".*?<\/span>/gs,
    "",
  );
  return { "ncp-explorer.html": alone, "site/ncp-explorer.html": alone };
}

/** @returns {Promise<Files>} */
async function library() {
  const define = {
    WASM_BASE64: JSON.stringify(read(WASM).toString("base64")),
    "import.meta.url": '""',
  };
  const entry = "scripts/embedded/library.js";
  const [, exported = ""] =
    /^export \{([^}]*)\}/m.exec(String(read(entry))) ?? [];
  return {
    "lib/index.js": await bundle(entry, { define }),
    "lib/index.d.ts": declarationsOf(
      String(read("pkg/ncp_explorer.d.ts")),
      exported.match(/\w+/g) ?? [],
    ),
  };
}

/**
 * @param {Profile} [profile]
 * @param {string} [folder]
 */
export async function dist(profile = "release", folder = join(root, "dist")) {
  await build(profile);
  const worker = await workerSource();
  const parts = await Promise.all([
    site(worker),
    singleFile(worker),
    library(),
  ]);
  rmSync(folder, { recursive: true, force: true });
  for (const [path, contents] of parts.flatMap(Object.entries)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), contents);
  }
}

await main(import.meta.url, async () => {
  await dist();
  say(
    "wrote dist/site/ for a web server, and dist/ncp-explorer.html for opening directly",
  );
});
