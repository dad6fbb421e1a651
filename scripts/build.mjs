// Writes pkg/ as `wasm-pack build --target web` would, without first compiling wasm-pack.
// The page needs www/vendor/ and www/manual/ too, which are made meanwhile.
import { createHash } from "node:crypto";
import {
  cpSync,
  existsSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join, resolve } from "node:path";
import { manual } from "./manual/index.mjs";
import { main, root, run, say } from "./shell.mjs";
import { WASM_TARGET, bindgen, nodePackages, wasmTarget } from "./tools.mjs";
import { vendor } from "./vendor/index.mjs";

const pkg = join(root, "pkg");
const target = resolve(root, process.env.CARGO_TARGET_DIR ?? "target");

/**
 * Cargo's profile. "release" is what is shipped: it is shrunk too.
 * @typedef {"quick" | "release"} Profile
 */

/** @param {Profile} profile */
export async function build(profile) {
  const isShipped = profile === "release";
  await wasmTarget();
  say("compiling the solver to WebAssembly");
  const compile = [
    "rustc",
    "--lib",
    "--crate-type",
    "cdylib",
    "--locked",
    "--profile",
    profile,
    "--target",
    WASM_TARGET,
    "--target-dir",
    target,
  ];
  const [generator] = await Promise.all([
    bindgen(),
    run("cargo", compile),
    nodePackages().then(vendor).then(manual),
  ]);

  const compiled = join(target, WASM_TARGET, profile, "ncp_explorer.wasm");
  // Each profile keeps its own output, so that going from one to the other and back costs a copy.
  const bound = join(target, WASM_TARGET, profile, "pkg");
  const hash = createHash("sha256")
    .update(readFileSync(compiled))
    .update(readFileSync(new URL(import.meta.url)))
    .update(readFileSync(new URL("shrink.mjs", import.meta.url)))
    .update(readFileSync(new URL("reorder.mjs", import.meta.url)))
    .digest("hex");
  const stamp = join(bound, ".built-from");
  if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== hash) {
    rmSync(bound, { recursive: true, force: true });
    await run(generator, [
      compiled,
      bound,
      ...(isShipped ? ["--keep-names"] : []),
    ]);
    writeFileSync(join(bound, "package.json"), '{ "type": "module" }\n');
    if (isShipped) await shrinkAll(bound);
    writeFileSync(stamp, hash);
  }
  rmSync(pkg, { recursive: true, force: true });
  cpSync(bound, pkg, { recursive: true });
}

/** @param {string} folder wasm-bindgen's output */
async function shrinkAll(folder) {
  say("shrinking the wasm with Binaryen");
  // Imported late, since they may only just have been installed.
  const [{ shrink }, esbuild] = [
    await import("./shrink.mjs"),
    await import("esbuild"),
  ];
  const wasm = join(folder, "ncp_explorer_bg.wasm");
  writeFileSync(wasm, shrink(readFileSync(wasm)));
  const glue = join(folder, "ncp_explorer.js");
  const { code } = await esbuild.transform(readFileSync(glue), {
    minifyWhitespace: true,
  });
  writeFileSync(glue, code);
}

await main(import.meta.url, () => build("release"));
