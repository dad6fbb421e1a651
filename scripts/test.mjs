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
  nodePackages,
  wasmPack,
  wasmTarget,
  webkitDriver,
  withPath,
} from "./tools.mjs";

/** How each runner reports the tests that passed. */
const COUNTS = {
  cargo: /^test result: ok\. (\d+) passed/gm,
  node: /^(?:#|ℹ) pass (\d+)/gm,
};

const isTestFile = (/** @type {string} */ path) => path.endsWith(".test.mjs");

/** @param {string[]} browserArgs */
async function inBrowser(browserArgs) {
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

/**
 * @typedef {object} Suite
 * @property {keyof typeof COUNTS} runner
 * @property {(() => Promise<unknown>)[]} needs tools that two suites must not install at once
 * @property {(profile: Profile) => Promise<string>} start
 */

/**
 * @param {string} path
 * @param {{ needs?: Suite["needs"], always?: Profile }} [options]
 * @returns {Suite}
 */
const nodeSuite = (path, { needs = [], always } = {}) => ({
  runner: "node",
  needs: [wasmTarget, nodePackages, ...needs],
  start: (profile) => inNode(path, always ?? profile),
});

/** @type {Record<string, Suite>} */
const SUITES = {
  native: {
    runner: "cargo",
    needs: [],
    start: () => run("cargo", ["test", "--locked"]),
  },
  chrome: {
    runner: "cargo",
    needs: [wasmTarget, chromium, chromedriver],
    start: async () =>
      inBrowser(["--chrome", "--chromedriver", await chromedriver()]),
  },
  firefox: {
    runner: "cargo",
    needs: [wasmTarget, geckodriver],
    start: async () =>
      inBrowser(["--firefox", "--geckodriver", await geckodriver()]),
  },
  api: nodeSuite("tests/api"),
  page: nodeSuite("tests/e2e", { needs: [chromium] }),
  "firefox-page": nodeSuite("tests/firefox", { needs: [geckodriver] }),
  webkit: nodeSuite("tests/webkit", { needs: [webkitDriver] }),
  size: nodeSuite("tests/size", { needs: [chromium], always: "release" }),
  packages: nodeSuite("tests/packages", { always: "release" }),
};
const USUAL = ["native", "chrome", "api", "page"];

/** @param {string} name */
function suiteOf(name) {
  if (Object.hasOwn(SUITES, name)) return { name, ...SUITES[name] };
  if (isTestFile(name)) return { name, ...nodeSuite(name) };
  throw new Error(
    `There is no suite "${name}". Choose from: ${Object.keys(SUITES).join(", ")}.`,
  );
}

/**
 * The number of tests that passed. Rejects if one failed.
 * @param {Suite & { name: string }} suite
 * @param {Profile} profile
 */
async function passedIn({ name, runner, start }, profile) {
  const began = Date.now();
  say(`running the ${name} tests`);
  const output = stripVTControlCharacters(await start(profile));
  const passed = [...output.matchAll(COUNTS[runner])].reduce(
    (sum, match) => sum + Number(match[1]),
    0,
  );
  if (passed === 0) throw new Error(`The ${name} suite ran no test.`);
  say(`the ${name} tests took ${Math.round((Date.now() - began) / 1000)} s`);
  return passed;
}

await main(import.meta.url, async () => {
  const { values, positionals } = parseArgs({
    options: { shipped: { type: "boolean" } },
    allowPositionals: true,
  });
  const suites = (positionals.length > 0 ? positionals : USUAL).map(suiteOf);
  for (const install of new Set(suites.flatMap(({ needs }) => needs)))
    await install();

  let total = 0;
  /** @type {string[]} */
  const failures = [];
  // Cargo's suites run beside Node's, since each leaves a core idle for long stretches.
  const runAllOf = async (/** @type {string} */ runner) => {
    for (const suite of suites.filter((each) => each.runner === runner)) {
      if (failures.length > 0) return;
      await passedIn(suite, values.shipped ? "release" : "quick").then(
        (passed) => (total += passed),
        (error) => failures.push(`${suite.name}: ${error.message}`),
      );
    }
  };
  await Promise.all(Object.keys(COUNTS).map(runAllOf));
  if (failures.length > 0) throw new Error(failures.join("\n"));
  console.log(`${total} passed, 0 failed`);
});
