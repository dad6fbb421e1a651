// Filled in by scripts/dist.mjs.
declare const PACKED_WASM: string;
declare const WASM_BASE64: string;
declare const BUILT:
  { wasm: string; wasmLength: number; worker: string } | undefined;
declare const WORKER_SOURCE: string;
