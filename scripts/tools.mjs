// Finds each tool, and installs it on first use. Downloaded and compiled tools go to a per-user cache.
/** @import { Archive } from "./prebuilt/archives.mjs" */
import { createHash } from "node:crypto";
import { existsSync, readFileSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { GECKODRIVER, WASM_BINDGEN, WASM_PACK } from "./prebuilt/archives.mjs";
import { ask, executableSuffix, root, run, say, which } from "./shell.mjs";

export const WASM_TARGET = "wasm32-unknown-unknown";
const cache =
  process.env.NCP_EXPLORER_CACHE ??
  join(
    process.env.XDG_CACHE_HOME ??
      process.env.LOCALAPPDATA ??
      join(homedir(), ".cache"),
    "ncp-explorer",
  );
const system = `${process.platform}-${process.arch}`;
const bindgenVersion = /name = "wasm-bindgen"\r?\nversion = "(.+)"/.exec(
  readFileSync(join(root, "Cargo.lock"), "utf8"),
)?.[1];

export async function wasmTarget() {
  const folder = ask("rustc", [
    "--print",
    "target-libdir",
    "--target",
    WASM_TARGET,
  ]);
  if (folder === null)
    throw new Error(
      "Rust was not found. Install it from https://rustup.rs and run this again.",
    );
  if (existsSync(folder)) return;
  say(`adding Rust's ${WASM_TARGET} target`);
  await run("rustup", ["target", "add", WASM_TARGET]);
}

export async function rustLinters() {
  if (
    ask("cargo", ["clippy", "--version"]) &&
    ask("cargo", ["fmt", "--version"])
  )
    return;
  say("adding clippy and rustfmt");
  await run("rustup", ["component", "add", "clippy", "rustfmt"]);
}

/** @type {Promise<void> | undefined} */
let packagesInstalled;

/** All callers share one install, since two of `npm ci` at once delete each other's files. */
export function nodePackages() {
  packagesInstalled ??= installPackages();
  return packagesInstalled;
}

async function installPackages() {
  const changed = (/** @type {string} */ file) =>
    statSync(join(root, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (
    changed("node_modules/.package-lock.json") >=
      changed("package-lock.json") &&
    changed("node_modules/binaryen")
  )
    return;
  say("installing the npm packages used for building and testing");
  await run("npm", [
    "ci",
    "--ignore-scripts",
    "--include=dev",
    "--no-audit",
    "--no-fund",
  ]);
}

/**
 * Compiles a tool once, unoptimised: these take far longer to compile than they ever run.
 * @param {string} name the folder in the cache
 * @param {string} program
 * @param {string[]} args for `cargo install`
 * @param {Parameters<typeof run>[3]} [options]
 */
async function compiled(name, program, args, options) {
  const folder = join(cache, name, "bin");
  if (!existsSync(join(folder, program + executableSuffix))) {
    say(`compiling ${name} into ${cache}; this happens once`);
    const env = { CARGO_PROFILE_DEV_DEBUG: "false", PATH: withPath([folder]) };
    await run(
      "cargo",
      ["install", "--quiet", "--debug", "--root", join(cache, name), ...args],
      env,
      options,
    );
  }
  return folder;
}

/**
 * The folder that holds a crate's programs: from the first archive that works, or else compiled.
 * @param {{ crate: string, version: string, programs: string[], archives?: Archive[], flags: string[] }} tool
 */
async function prebuiltOrCompiled({
  crate,
  version,
  programs,
  archives = [],
  flags,
}) {
  const folderOf = (/** @type {{ version: string }} */ release) =>
    join(cache, `${crate}-${release.version}`, "bin");
  const isComplete = (/** @type {string} */ folder) =>
    programs.every((program) =>
      existsSync(join(folder, program + executableSuffix)),
    );
  const present = [{ version }, ...archives].map(folderOf).find(isComplete);
  if (present) return present;

  for (const archive of archives) {
    await nodePackages();
    // Imported late, since what unpacks archives may only just have been installed.
    const { installPrebuilt } = await import("./prebuilt/install.mjs");
    say(`downloading ${archive.url}`);
    try {
      await installPrebuilt(archive, programs, folderOf(archive));
      return folderOf(archive);
    } catch (error) {
      say(
        `that download cannot be used: ${error instanceof Error ? error.message : error}`,
      );
    }
  }
  const wanted = programs.flatMap((program) => ["--bin", program]);
  return compiled(`${crate}-${version}`, programs[programs.length - 1], [
    `${crate}@${version}`,
    ...wanted,
    ...flags,
  ]);
}

/** @param {string[]} folders */
export function withPath(folders) {
  return [...folders, process.env.PATH].join(delimiter);
}

export async function bindgen() {
  const source = join(root, "scripts", "bindgen");
  if (
    !readFileSync(join(source, "Cargo.toml"), "utf8").includes(
      `"=${bindgenVersion}"`,
    )
  ) {
    throw new Error(
      `scripts/bindgen/Cargo.toml must name wasm-bindgen ${bindgenVersion}, as Cargo.lock does.`,
    );
  }
  const args = [
    "--locked",
    "--path",
    source,
    "--target-dir",
    join(root, "target", "bindgen"),
  ];
  const edition = createHash("sha256")
    .update(readFileSync(join(source, "main.rs")))
    .digest("hex")
    .slice(0, 8);
  // The solver compiles meanwhile, and leaves a core idle while it waits for faer.
  return join(
    await compiled(`bindgen-${bindgenVersion}-${edition}`, "bindgen", args, {
      yields: true,
    }),
    "bindgen",
  );
}

/** The folders that hold wasm-pack and its test runner. */
export async function wasmPack() {
  return [
    await prebuiltOrCompiled({
      crate: "wasm-pack",
      version: "0.15.1",
      programs: ["wasm-pack"],
      archives: WASM_PACK[system],
      flags: ["--locked"],
    }),
    await prebuiltOrCompiled({
      crate: "wasm-bindgen-cli",
      version: String(bindgenVersion),
      programs: ["wasm-bindgen", "wasm-bindgen-test-runner"],
      // The runner works only with the very version that the tests were compiled with.
      archives: WASM_BINDGEN[system]?.filter(
        ({ version }) => version === bindgenVersion,
      ),
      // Not --locked: that crate's lock file can name releases that a registry does not serve yet.
      flags: [],
    }),
  ];
}

/**
 * A program from the system's packages. Those are installed only as root on Debian.
 * @param {() => string | undefined} find
 * @param {{ what: string, debian: string[], brew?: string, winget?: string }} packages
 */
async function systemProgram(find, { what, debian, brew, winget }) {
  if (
    !find() &&
    process.getuid?.() === 0 &&
    existsSync("/etc/debian_version")
  ) {
    say(`installing ${debian.join(", ")} with apt-get`);
    await run("apt-get", ["update", "-qq"]);
    await run(
      "apt-get",
      ["install", "-y", "-qq", "--no-install-recommends", ...debian],
      {
        DEBIAN_FRONTEND: "noninteractive",
      },
    );
  }
  const found = find();
  if (found) return found;
  const commands = {
    darwin: `brew install ${brew}`,
    win32: `winget install ${winget}`,
  };
  const command = Object.entries(commands).find(
    ([platform]) => platform === process.platform,
  )?.[1];
  throw new Error(
    `${what} was not found. Install it with:\n  ${command ?? `sudo apt-get install ${debian.join(" ")}`}`,
  );
}

const CHROMIUM = {
  debian: [
    "chromium",
    "chromium-driver",
    "chromium-headless-shell",
    "fonts-dejavu-core",
  ],
  brew: "--cask google-chrome chromedriver",
  winget: "Google.Chrome Chromium.ChromeDriver",
};

export function chromium() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const bundles = [
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
  ];
  return systemProgram(
    () => which([process.env.CHROMIUM, ...names, ...bundles]),
    {
      what: "Chromium (or the CHROMIUM variable)",
      ...CHROMIUM,
    },
  );
}

/** Chromium's headless shell where there is one: it opens a page for half the work of the whole browser. */
export async function headlessChromium() {
  const whole = await chromium();
  return which([process.env.CHROMIUM, "chromium-headless-shell"]) ?? whole;
}

export function chromedriver() {
  return systemProgram(
    () => which([process.env.CHROMEDRIVER, "chromedriver"]),
    { what: "ChromeDriver", ...CHROMIUM },
  );
}

function firefox() {
  const names = [
    process.env.FIREFOX,
    "firefox",
    "firefox-esr",
    "/Applications/Firefox.app/Contents/MacOS/firefox",
  ];
  return systemProgram(() => which(names), {
    what: "Firefox",
    debian: ["firefox-esr"],
    brew: "--cask firefox",
    winget: "Mozilla.Firefox",
  });
}

export async function geckodriver() {
  await firefox();
  const tool = {
    crate: "geckodriver",
    version: "0.37.1",
    programs: ["geckodriver"],
    archives: GECKODRIVER[system],
    flags: ["--locked"],
  };
  return (
    which(["geckodriver"]) ??
    join(await prebuiltOrCompiled(tool), "geckodriver")
  );
}

/** WebKitGTK's driver. Its browser has no headless mode, so it needs a display and a message bus too. */
export async function webkitDriver() {
  if (process.platform !== "linux")
    throw new Error(
      "The webkit suite needs WebKitGTK, and runs on Linux only.",
    );
  const hasHelpers = () =>
    ["xvfb-run", "xauth", "dbus-run-session"].every((name) => which([name]));
  return systemProgram(
    () => (hasHelpers() ? which(["WebKitWebDriver"]) : undefined),
    {
      what: "WebKitWebDriver (with Xvfb and D-Bus)",
      debian: ["webkit2gtk-driver", "xvfb", "xauth", "dbus-x11"],
    },
  );
}
