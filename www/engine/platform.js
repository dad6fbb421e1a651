// Where the wasm and the worker come from. The single-file build replaces this module.
/* global BUILT */

const INTERRUPTED =
  "the solver's download failed. Check the connection, and reload the page";

/** What `npm run dist` knows of the site's files. A checkout has them under their plain names, unbundled. */
const built = typeof BUILT === "object" ? BUILT : null;
const WASM = new URL(
  `../../${built?.wasm ?? "pkg/ncp_explorer_bg.wasm"}`,
  import.meta.url,
);
const WORKER = new URL(
  `../../${built?.worker ?? "www/engine/worker.js"}`,
  import.meta.url,
);

/** @param {URL} address */
async function fetched(address) {
  const response = await fetch(address).catch(() => null);
  if (!response) throw new Error(INTERRUPTED);
  if (!response.ok)
    throw new Error(
      `the solver's file was not found (HTTP ${response.status}). If the site was just updated, reload the page`,
    );
  return response;
}

/**
 * The bytes to expect, if that is known. A compressed response gives only the length that it has on its way.
 * @param {Headers} headers
 */
function expectedLength(headers) {
  if (built) return built.wasmLength;
  if (headers.has("content-encoding")) return null;
  return Number(headers.get("content-length")) || null;
}

/**
 * Resolves to whether all of the response has come.
 * @param {Response} response
 * @param {(share: number) => void} onProgress
 */
async function arrivesWhole({ body, headers }, onProgress) {
  const [reader, expected] = [body?.getReader(), expectedLength(headers)];
  let received = 0;
  for (let chunk; (chunk = (await reader?.read())?.value);) {
    received += chunk.length;
    if (expected) onProgress(Math.min(received / expected, 1));
  }
  return received >= (expected ?? 1);
}

/** @param {Response} response */
async function compile(response) {
  // Streaming needs the right media type, which not every static server sends.
  if (response.headers.get("content-type") === "application/wasm")
    return WebAssembly.compileStreaming(response);
  return WebAssembly.compile(await response.arrayBuffer());
}

/** @param {(share: number) => void} onProgress is called only if the download's length is known */
export async function compileWasm(onProgress) {
  const response = await fetched(WASM);
  // A copy is counted, since browsers cache compiled code only for the response that they fetched.
  const isWhole = arrivesWhole(response.clone(), onProgress).catch(() => false);
  return compile(response).catch(async (error) => {
    throw (await isWhole) ? error : new Error(INTERRUPTED);
  });
}

/**
 * The ways to start a worker, the best first. One that starts from memory outlasts a lost network and a new release,
 * but a host's policy may allow only the file.
 * @returns {Promise<(() => Worker)[]>}
 */
export async function waysToSpawn() {
  if (!built) return [() => new Worker(WORKER, { type: "module" })];
  const source = await (await fetched(WORKER)).blob().catch(() => null);
  if (!source) throw new Error(INTERRUPTED);
  const inMemory = URL.createObjectURL(
    new Blob([source], { type: "text/javascript" }),
  );
  return [() => new Worker(inMemory), () => new Worker(WORKER)];
}
