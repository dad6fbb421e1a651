// Joins the two parts of the site's wasm, in one thread. scripts/split/parts.mjs describes them.
// With a whole wasm, as in pkg/ and the single file, there is nothing to join.

/** @typedef {WebAssembly.Exports & { stubTable: WebAssembly.Table, isLinked: WebAssembly.Global }} PrimaryExports */

export const DOWNLOAD_LIMIT_MS = 120_000;
export const NOT_LOADED =
  "Part of the solver could not be loaded. Check the connection, then try again or reload the page.";

/** A table takes only wasm functions. This module makes one of a JavaScript function: it exports what it imports. */
const ADAPTER = Uint8Array.of(
  0,
  97,
  115,
  109,
  1,
  0,
  0,
  0,
  1,
  4,
  1,
  96,
  0,
  0,
  2,
  5,
  1,
  0,
  0,
  0,
  0,
  7,
  4,
  1,
  0,
  0,
  0,
);

export class LoadError extends Error {}

/** @type {{ primary: PrimaryExports, address: URL } | null} */
let parts = null;

/** Where the secondary is, for as long as this thread lacks it. */
export const missingSecondary = () =>
  parts && !parts.primary.isLinked.value ? parts.address : null;

/** @param {URL} address */
function downloadNow(address) {
  const request = new XMLHttpRequest();
  request.open("GET", address, false);
  // Outside a worker, a request that blocks can have no time limit, and can only give text.
  if (!("document" in self)) request.timeout = DOWNLOAD_LIMIT_MS;
  request.overrideMimeType("text/plain; charset=x-user-defined");
  request.send();
  if (request.status !== 200) throw new Error(`HTTP ${request.status}`);
  return Uint8Array.from(request.responseText, (byte) => byte.charCodeAt(0));
}

/** @param {WebAssembly.Module} secondary */
export function linkNow(secondary) {
  if (!parts || !missingSecondary()) return;
  new WebAssembly.Instance(secondary, { primary: parts.primary });
  parts.primary.isLinked.value = 1;
}

/**
 * For the page's thread, where a browser may refuse `linkNow`.
 * @param {WebAssembly.Module} secondary
 */
export async function link(secondary) {
  if (!parts) return;
  await WebAssembly.instantiate(secondary, { primary: parts.primary });
  parts.primary.isLinked.value = 1;
}

/**
 * From now on, a call that needs the secondary before it is linked waits for it, and then carries on.
 * If the download fails, the call throws a LoadError.
 * @param {WebAssembly.Module} module
 * @param {object} exports those of this thread's instance
 * @param {(message: string) => void} onFailure is told first
 */
export function linkOnDemand(module, exports, onFailure) {
  const [file] = WebAssembly.Module.customSections(module, "secondary");
  if (!file) return;
  const primary = /** @type {PrimaryExports} */ (exports);
  const address = new URL(new TextDecoder().decode(file), import.meta.url);
  parts = { primary, address };
  const load = () => {
    try {
      linkNow(new WebAssembly.Module(downloadNow(address)));
    } catch (cause) {
      onFailure(NOT_LOADED);
      throw new LoadError(NOT_LOADED, { cause });
    }
  };
  primary.stubTable.set(
    0,
    new WebAssembly.Instance(new WebAssembly.Module(ADAPTER), {
      "": { "": load },
    }).exports[""],
  );
}
