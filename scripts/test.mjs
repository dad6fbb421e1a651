// `npm test` runs the usual suites; `npm test -- native page` runs those named, and a path runs one file of Node's tests.
// These take a quick build, or with `--shipped` the optimised one.
/** @import { Profile } from "./build.mjs" */
import { cpSync, readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { parseArgs, stripVTControlCharacters } from "node:util";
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

const isTestFile = (/** @type {string} */ path) => path.endsWith(".test.mjs");

/** @type {Promise<string[]> | undefined} */
let browserTools;

/** @param {string[]} browserArgs */
async function inBrowser(browserArgs) {
  await wasmTarget();
  const env = {
    PATH: withPath(await (browserTools ??= wasmPack())),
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

/** The package that was built last, which is also the one in pkg/. @type {Profile | undefined} */
let staged;

/**
 * Builds the package, and gives its folder. A quick build stays out of dist/, from where it might get published.
 * @param {Profile} profile
 */
async function stage(profile) {
  const folder =
    profile === "release" ? root : join(root, "target/quick-package");
  if (profile !== staged) await dist(profile, join(folder, "dist"));
  if (folder !== root)
    cpSync(join(root, "bin"), join(folder, "bin"), { recursive: true });
  staged = profile;
  return folder;
}

/**
 * @param {string} path a folder of tests, or one file
 * @param {Profile} profile
 */
async function inNode(path, profile) {
  const files = isTestFile(path)
    ? [path]
    : readdirSync(join(root, path))
        .filter(isTestFile)
        .map((name) => join(path, name));
  if (files.length === 0) return "";
  // Node's default leaves a core idle, which on two cores is half of them.
  const concurrency = Math.max(2, availableParallelism() - 1);
  return run(
    process.execPath,
    [
      "--test",
      "--test-reporter=spec",
      `--test-concurrency=${concurrency}`,
      ...files,
    ],
    { NCP_EXPLORER_BUILT: await stage(profile) },
  );
}

/** @typedef {[count: RegExp, suite: (profile: Profile) => Promise<string>]} Suite */

/** @type {Record<string, Suite>} */
const SUITES = {
  native: [RUST_COUNT, () => run("cargo", ["test", "--locked"])],
  chrome: [
    RUST_COUNT,
    () =>
      chromium()
        .then(chromedriver)
        .then((driver) => inBrowser(["--chrome", "--chromedriver", driver])),
  ],
  api: [NODE_COUNT, (profile) => inNode("tests/api", profile)],
  page: [
    NODE_COUNT,
    (profile) => chromium().then(() => inNode("tests/e2e", profile)),
  ],
  firefox: [
    RUST_COUNT,
    () =>
      geckodriver().then((driver) =>
        inBrowser(["--firefox", "--geckodriver", driver]),
      ),
  ],
  "firefox-page": [
    NODE_COUNT,
    (profile) => geckodriver().then(() => inNode("tests/firefox", profile)),
  ],
  size: [NODE_COUNT, () => inNode("tests/size", "release")],
  packages: [NODE_COUNT, () => inNode("tests/packages", "release")],
};
const USUAL = ["native", "chrome", "api", "page"];

/**
 * @param {string} name
 * @returns {Suite}
 */
function suiteOf(name) {
  if (Object.hasOwn(SUITES, name)) return SUITES[name];
  if (isTestFile(name)) return [NODE_COUNT, (profile) => inNode(name, profile)];
  throw new Error(
    `There is no suite "${name}". Choose from: ${Object.keys(SUITES).join(", ")}.`,
  );
}

await main(import.meta.url, async () => {
  const { values, positionals } = parseArgs({
    options: { shipped: { type: "boolean" } },
    allowPositionals: true,
  });
  const names = positionals.length > 0 ? positionals : USUAL;
  // If these must be compiled, that goes on beside the earlier suites. The suite that needs them reports a failure.
  if (names.includes("chrome")) (browserTools = wasmPack()).catch(() => {});
  let total = 0;
  for (const name of names) {
    const [[pattern, suite], began] = [suiteOf(name), Date.now()];
    say(`running the ${name} tests`);
    const output = stripVTControlCharacters(
      await suite(values.shipped ? "release" : "quick"),
    );
    const passed = [...output.matchAll(pattern)].reduce(
      (sum, match) => sum + Number(match[1]),
      0,
    );
    if (passed === 0) throw new Error(`The ${name} suite ran no test.`);
    say(`the ${name} tests took ${Math.round((Date.now() - began) / 1000)} s`);
    total += passed;
  }
  console.log(`${total} passed, 0 failed`);
});
