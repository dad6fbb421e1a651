// `npm test` runs the usual suites; `npm test -- native page` runs those named.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { dist } from "./dist.mjs";
import { main, root, run, say } from "./shell.mjs";
import {
  chromedriver,
  chromium,
  geckodriver,
  wasmPack,
  wasmTarget,
  withPath,
} from "./tools.mjs";

const RUST_COUNT = /^test result: ok\. (\d+) passed/gm;
const NODE_COUNT = /^(?:#|ℹ) pass (\d+)/gm;

/** @param {string[]} browserArgs */
async function inBrowser(browserArgs) {
  await wasmTarget();
  const env = {
    PATH: withPath(await wasmPack()),
    WASM_BINDGEN_TEST_TIMEOUT: "300",
    WASM_BINDGEN_TEST_DRIVER_TIMEOUT: "60",
  };
  return run(
    "wasm-pack",
    [
      "test",
      "--headless",
      "--mode",
      "no-install",
      ...browserArgs,
      "--locked",
      "--test",
      "solver",
    ],
    env,
  );
}

/** @param {string} folder */
async function inNode(folder) {
  await dist();
  const files = readdirSync(join(root, folder))
    .filter((name) => name.endsWith(".test.mjs"))
    .map((name) => join(folder, name));
  if (files.length === 0) return "";
  return run(process.execPath, ["--test", "--test-reporter=spec", ...files]);
}

/** @type {Record<string, [RegExp, () => Promise<string>]>} */
const SUITES = {
  native: [RUST_COUNT, () => run("cargo", ["test", "--locked"])],
  chrome: [
    RUST_COUNT,
    () =>
      chromium()
        .then(chromedriver)
        .then((driver) => inBrowser(["--chrome", "--chromedriver", driver])),
  ],
  api: [NODE_COUNT, () => inNode("tests/api")],
  page: [NODE_COUNT, () => chromium().then(() => inNode("tests/e2e"))],
  firefox: [
    RUST_COUNT,
    () =>
      geckodriver().then((driver) =>
        inBrowser(["--firefox", "--geckodriver", driver]),
      ),
  ],
  "firefox-page": [
    NODE_COUNT,
    () => geckodriver().then(() => inNode("tests/firefox")),
  ],
  packages: [NODE_COUNT, () => inNode("tests/packages")],
};
const USUAL = ["native", "chrome", "api", "page"];

await main(import.meta.url, async () => {
  const names = process.argv.length > 2 ? process.argv.slice(2) : USUAL;
  let total = 0;
  for (const name of names) {
    if (!Object.hasOwn(SUITES, name))
      throw new Error(
        `There is no suite "${name}". Choose from: ${Object.keys(SUITES).join(", ")}.`,
      );
    say(`running the ${name} tests`);
    const [pattern, suite] = SUITES[name];
    const output = stripVTControlCharacters(await suite());
    const passed = [...output.matchAll(pattern)].reduce(
      (sum, match) => sum + Number(match[1]),
      0,
    );
    if (passed === 0) throw new Error(`The ${name} suite ran no test.`);
    total += passed;
  }
  console.log(`${total} passed, 0 failed`);
});
