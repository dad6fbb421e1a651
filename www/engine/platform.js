// Where the wasm and the worker come from. The single-file build replaces this module.

/**
 * @param {URL} [address]
 * @param {AbortSignal} [signal]
 */
export async function compileWasm(
  address = new URL("../../pkg/ncp_explorer_bg.wasm", import.meta.url),
  signal,
) {
  const response = await fetch(address, { signal });
  if (!response.ok)
    throw new Error(
      `the solver's file was not found (HTTP ${response.status})`,
    );
  // Streaming needs the right media type, which not every static server sends.
  if (response.headers.get("content-type") === "application/wasm")
    return WebAssembly.compileStreaming(response);
  return WebAssembly.compile(await response.arrayBuffer());
}

export function spawnWorker() {
  return new Worker(new URL("./worker.js", import.meta.url), {
    type: "module",
  });
}
