// Writes pkg/: the same files as `wasm-pack build --target web`, without first compiling wasm-pack.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { main, root, run, say } from "./shell.mjs";
import { WASM_TARGET, bindgen, nodePackages, wasmTarget } from "./tools.mjs";

const pkg = join(root, "pkg");
/** An engine speeds a function up between calls, so a hot one must not be merged into a caller that runs only once. */
const WASM_OPT = ["-Os", "--one-caller-inline-max-function-size", "200"];

/** @param {{ optimise: boolean }} options whether to shrink the output, which needs the npm packages */
export async function build({ optimise }) {
  await wasmTarget();
  say("compiling the solver to WebAssembly");
  const target = resolve(root, process.env.CARGO_TARGET_DIR ?? "target");
  const compile = [
    "rustc",
    "--lib",
    "--crate-type",
    "cdylib",
    "--locked",
    "--release",
    "--target",
    WASM_TARGET,
    "--target-dir",
    target,
  ];
  const [generator] = await Promise.all([bindgen(), run("cargo", compile), optimise && nodePackages()]);

  const compiled = join(target, WASM_TARGET, "release", "ncp_explorer.wasm");
  const hash = createHash("sha256")
    .update(readFileSync(compiled))
    .update(readFileSync(new URL(import.meta.url)))
    .digest("hex");
  const stamp = join(pkg, ".built-from");
  if (existsSync(stamp) && [`${hash} true`, `${hash} ${optimise}`].includes(readFileSync(stamp, "utf8"))) return;

  rmSync(pkg, { recursive: true, force: true });
  await run(generator, [compiled, pkg]);
  if (optimise) {
    say("running wasm-opt");
    const wasm = join(pkg, "ncp_explorer_bg.wasm");
    await run(process.execPath, [join(root, "node_modules/binaryen/bin/wasm-opt"), ...WASM_OPT, wasm, "-o", wasm]);
    const [glue, esbuild] = [join(pkg, "ncp_explorer.js"), await import("esbuild")];
    writeFileSync(glue, (await esbuild.transform(readFileSync(glue), { minifyWhitespace: true })).code);
  }
  writeFileSync(stamp, `${hash} ${optimise}`);
}

await main(import.meta.url, () => build({ optimise: true }));
