// Where the wasm and the worker come from. The single-file build replaces this module.
/* global WASM_LENGTH */

const INTERRUPTED =
  "the solver's download failed. Check the connection, and reload the page";

/**
 * The bytes to expect, if that is known. A compressed response gives only the length that it has on its way.
 * @param {Headers} headers
 */
function expectedLength(headers) {
  if (typeof WASM_LENGTH === "number") return WASM_LENGTH;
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
  const response = await fetch(
    new URL("../../pkg/ncp_explorer_bg.wasm", import.meta.url),
  ).catch(() => null);
  if (!response) throw new Error(INTERRUPTED);
  if (!response.ok)
    throw new Error(
      `the solver's file was not found (HTTP ${response.status})`,
    );
  // A copy is counted, since browsers cache compiled code only for the response that they fetched.
  const isWhole = arrivesWhole(response.clone(), onProgress).catch(() => false);
  return compile(response).catch(async (error) => {
    throw (await isWhole) ? error : new Error(INTERRUPTED);
  });
}

export function spawnWorker() {
  return new Worker(new URL("./worker.js", import.meta.url), {
    type: "module",
  });
}
