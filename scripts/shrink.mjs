// Makes the wasm smaller with Binaryen, the library behind wasm-opt.
import binaryen from "binaryen";

/** Rust's functions that word a panic and then trap. Nothing prints those words in a browser. */
const PANICS =
  /^(core|std)\S*::(panicking::|slice_index_fail|slice_error_fail|unwrap_failed|expect_failed|panic_already)|^equator::do_panic_impl|^alloc\S*::(raw_vec::handle_error|capacity_overflow|handle_alloc_error)/;

// Binaryen's types put this on a module, where it is not.
const { setBody } = /** @type {binaryen.Module} */ (
  /** @type {unknown} */ (binaryen)
).Function;

/** @param {Uint8Array} wasm with its functions' names, which the result lacks */
export function shrink(wasm) {
  const module = binaryen.readBinary(wasm);
  for (let index = 0; index < module.getNumFunctions(); index++) {
    const candidate = module.getFunctionByIndex(index);
    // Every check stays, and still traps.
    if (PANICS.test(binaryen.getFunctionInfo(candidate).name))
      setBody(candidate, module.unreachable());
  }
  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(1);
  // An engine speeds a function up between calls, so a hot one must not be merged into a caller that runs only once.
  binaryen.setOneCallerInlineMaxSize(200);
  binaryen.setDebugInfo(false);
  module.optimize();
  // Copies of one generic function compress better side by side.
  module.runPasses(["reorder-functions-by-name"]);
  if (!module.validate())
    throw new Error("Binaryen's output is not valid WebAssembly.");
  return module.emitBinary();
}
