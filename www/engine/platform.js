// Where the wasm and the worker come from. The single-file build replaces this module.

export async function compileWasm() {
  const response = await fetch(
    new URL("../../pkg/ncp_explorer_bg.wasm", import.meta.url),
  );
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
