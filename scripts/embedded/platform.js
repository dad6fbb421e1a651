// Takes the place of www/engine/platform.js in the single HTML file.
/* global PACKED_WASM, WORKER_SOURCE */

const workerAddress = URL.createObjectURL(
  new Blob([WORKER_SOURCE], { type: "text/javascript" }),
);

export async function compileWasm() {
  const packed = new Blob([
    Uint8Array.from(atob(PACKED_WASM), (byte) => byte.charCodeAt(0)),
  ]);
  return WebAssembly.compile(
    await new Response(
      packed.stream().pipeThrough(new DecompressionStream("gzip")),
    ).arrayBuffer(),
  );
}

export async function waysToSpawn() {
  return [() => new Worker(workerAddress)];
}
