// Formatters and linters on all code, the type checker on the source, and the browser minimums on the page.
import { join } from "node:path";
import { build } from "./build.mjs";
import { main, root, run } from "./shell.mjs";
import { WASM_TARGET, rustLinters } from "./tools.mjs";

const BROWSER_CODE = /^(www|scripts[\\/]embedded)[\\/].*\.js$/;

/**
 * @param {string} script
 * @param {string[]} args
 */
const runPackage = (script, args) =>
  run(process.execPath, [join(root, "node_modules", script), ...args]);

await main(import.meta.url, async () => {
  await rustLinters();
  // The page's types come from pkg/. The build installs the npm packages too.
  await build("quick");
  const generator = ["--manifest-path", "scripts/bindgen/Cargo.toml"];
  for (const crate of [[], generator])
    await run("cargo", ["fmt", "--check", ...crate]);
  for (const variant of [
    [],
    ["--target", WASM_TARGET],
    ["--no-default-features"],
    [...generator, "--target-dir", "target/bindgen"],
  ]) {
    await run("cargo", [
      "clippy",
      "--locked",
      "--all-targets",
      ...variant,
      "--",
      "--deny",
      "warnings",
    ]);
  }
  await runPackage("prettier/bin/prettier.cjs", ["--check", "."]);
  await runPackage("eslint/bin/eslint.js", ["--max-warnings", "0", "."]);
  await runPackage("typescript/bin/tsc", ["--project", "tsconfig.json"]);
  // Imported late, since the build may only just have installed what it needs.
  const { builtInsTooNew } = await import("./browsers/built-ins.mjs");
  const uses = builtInsTooNew(join(root, "tsconfig.json"), (path) =>
    BROWSER_CODE.test(path),
  );
  if (uses.length > 0)
    throw new Error(
      ["These are too new for the supported browsers:", ...uses].join("\n  "),
    );
});
