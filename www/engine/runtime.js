// Loads what every worker needs, and names what stands in the way.
/** @import { Runtime } from "../types.js" */
import { messageOf } from "../dom.js";
import { compileWasm, waysToSpawn } from "./platform.js";

/** The smallest module there is. Every browser with WebAssembly compiles it, unless that is forbidden. */
const EMPTY_MODULE = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);
const OLD_BROWSER =
  "This browser cannot run the explorer's WebAssembly. Use Chrome or Edge 111, Firefox 114, Safari 16.4 or later, with WebAssembly turned on.";
const POLICY = "the Content-Security-Policy of this site";
/** A violation is reported a moment after the failure that it causes. */
const REPORT_DELAY_MS = 100;

/** The directives of the host's policy that have blocked something. @type {Set<string>} */
const violated = new Set();
addEventListener("securitypolicyviolation", (event) => {
  if (event.disposition === "enforce") violated.add(event.effectiveDirective);
});

/**
 * @param {() => Worker} spawn
 * @returns {Promise<boolean>}
 */
function starts(spawn) {
  return new Promise((resolve) => {
    const worker = spawn();
    for (const type of ["message", "error"])
      worker.addEventListener(type, () => {
        worker.terminate();
        resolve(type === "message");
      });
  }).catch(() => false);
}

async function workingSpawn() {
  for (const spawn of await waysToSpawn())
    if (await starts(spawn)) return spawn;
  throw new Error(
    "the solver's worker did not load. Check the connection, and reload the page",
  );
}

/**
 * @param {(share: number) => void} onProgress
 * @returns {Promise<Runtime>}
 */
export async function loadRuntime(onProgress) {
  const [module, spawn] = await Promise.all([
    compileWasm(onProgress),
    workingSpawn(),
  ]);
  return { module, spawn };
}

/** @param {unknown} error what ended the page's start */
export async function whyNotStarted(error) {
  if (typeof WebAssembly === "undefined") return OLD_BROWSER;
  const mayCompile = await WebAssembly.compile(EMPTY_MODULE).catch(() => null);
  await new Promise((resolve) => setTimeout(resolve, REPORT_DELAY_MS));
  const because = (/** @type {string} */ cause) =>
    `The explorer could not start: ${cause}.`;
  if (!mayCompile)
    return because(
      `${POLICY} forbids WebAssembly. Its script-src must have 'wasm-unsafe-eval'`,
    );
  if (violated.has("connect-src"))
    return because(
      `${POLICY} forbids loading the solver. Its connect-src must have 'self'`,
    );
  if (error instanceof WebAssembly.CompileError) return OLD_BROWSER;
  if (violated.has("worker-src"))
    return because(`${POLICY} forbids workers. Its worker-src must have blob:`);
  return because(messageOf(error));
}
