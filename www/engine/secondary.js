// Fetches the second part of the site's wasm in the background, once for the page and all its workers.
import { Signal } from "../state/signal.js";
import { DOWNLOAD_LIMIT_MS, link, missingSecondary } from "./linker.js";
import { compileWasm } from "./platform.js";

/** @type {WebAssembly.Module | null} */
export let secondary = null;
/** @type {Signal<WebAssembly.Module>} */
export const secondaryArrived = new Signal();
/** @type {Promise<boolean> | null} */
let loading = null;

/** @param {URL} address */
async function load(address) {
  try {
    secondary = await compileWasm(
      address,
      AbortSignal.timeout(DOWNLOAD_LIMIT_MS),
    );
    secondaryArrived.emit(secondary);
    await link(secondary);
    return true;
  } catch {
    loading = null;
    return false;
  }
}

/** Resolves to whether all of the wasm is now there. After a failure, the next call tries again. */
export async function loadSecondary() {
  const address = missingSecondary();
  return !address || (loading ??= load(address));
}
