// Makes the wasm smaller with Binaryen, the library behind wasm-opt.
import binaryen from "binaryen";
import { reorder } from "./reorder.mjs";

/** Rust's functions that word a panic and then trap. Nothing prints those words in a browser. */
const PANICS =
  /^(core|std)\S*::(panicking::|slice_index_fail|slice_error_fail|unwrap_failed|expect_failed|panic_already)|^equator::do_panic_impl|^alloc\S*::(raw_vec::handle_error|capacity_overflow|handle_alloc_error)/;

// Binaryen's types put this on a module, where it is not.
const { setBody } = /** @type {binaryen.Module} */ (
  /** @type {unknown} */ (binaryen)
).Function;

/** More than a source file has. */
const [MOST_LINES, MOST_COLUMNS] = [100_000, 500];

/**
 * Blanks the place in the source that each panic would name: the address and length of a file's name, a line and a
 * column. They come to 18 KB of the download, and only the functions above would read them.
 * @param {Uint8Array} wasm
 */
function withoutLocations(wasm) {
  const module = binaryen.readBinary(wasm);
  // @ts-expect-error Binaryen's declarations still have this method's former name.
  const { offset, data } = module.getDataSegmentInfo(
    module.getDataSegment(".rodata"),
  );
  module.dispose();
  const [copy, base] = [Buffer.from(wasm), offset ?? 0];
  const bytes = copy
    .subarray(copy.indexOf(Buffer.from(data)))
    .subarray(0, data.byteLength);
  const names = [];
  for (let at = -base & 3; at + 16 <= bytes.length; at += 4) {
    const [address, length, line, column] = [0, 4, 8, 12].map((field) =>
      bytes.readUInt32LE(at + field),
    );
    const [from, to] = [address - base, address - base + length];
    const isPlace =
      line > 0 && line < MOST_LINES && column > 0 && column < MOST_COLUMNS;
    if (!isPlace || from < 0 || to > bytes.length) continue;
    if (
      !/^[!-~][ -~]*\.rs$/.test(
        bytes.toString("latin1", from, Math.min(to, from + 300)),
      )
    )
      continue;
    bytes.fill(0, at, at + 16);
    names.push([from, to]);
  }
  for (const [from, to] of names) bytes.fill(0, from, to);
  return copy;
}

/** @param {Uint8Array} wasm with its functions' names, which the result lacks */
export function shrink(wasm) {
  const module = binaryen.readBinary(withoutLocations(wasm));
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
  // The second time finds what the first has laid bare.
  module.optimize();
  module.optimize();
  reorder(module);
  if (!module.validate())
    throw new Error("Binaryen's output is not valid WebAssembly.");
  return module.emitBinary();
}
