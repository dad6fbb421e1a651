// Writes pkg/ as `wasm-pack build --target web` would, without first compiling wasm-pack.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { main, root, run, say } from "./shell.mjs";
import { WASM_TARGET, bindgen, nodePackages, wasmTarget } from "./tools.mjs";

const pkg = join(root, "pkg");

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
  const [generator] = await Promise.all([
    bindgen(),
    run("cargo", compile),
    optimise && nodePackages(),
  ]);

  const compiled = join(target, WASM_TARGET, "release", "ncp_explorer.wasm");
  const hash = createHash("sha256")
    .update(readFileSync(compiled))
    .update(readFileSync(new URL(import.meta.url)))
    .update(readFileSync(new URL("shrink.mjs", import.meta.url)))
    .digest("hex");
  const stamp = join(pkg, ".built-from");
  if (
    existsSync(stamp) &&
    [`${hash} true`, `${hash} ${optimise}`].includes(
      readFileSync(stamp, "utf8"),
    )
  )
    return;

  rmSync(pkg, { recursive: true, force: true });
  await run(generator, [compiled, pkg, ...(optimise ? ["--keep-names"] : [])]);
  writeFileSync(join(pkg, "package.json"), '{ "type": "module" }\n');
  if (optimise) {
    say("shrinking the wasm with Binaryen");
    const wasm = join(pkg, "ncp_explorer_bg.wasm");
    // Imported late, since it may only just have been installed.
    const { shrink } = await import("./shrink.mjs");
    writeFileSync(wasm, shrink(readFileSync(wasm)));
    const [glue, esbuild] = [
      join(pkg, "ncp_explorer.js"),
      await import("esbuild"),
    ];
    writeFileSync(
      glue,
      (await esbuild.transform(readFileSync(glue), { minifyWhitespace: true }))
        .code,
    );
  }
  writeFileSync(stamp, `${hash} ${optimise}`);
}

await main(import.meta.url, () => build({ optimise: true }));
