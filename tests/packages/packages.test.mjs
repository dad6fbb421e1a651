// The npm package and the crate, as someone else's project gets them. The git cases use the last commit.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { root } from "../../scripts/shell.mjs";

const scratch = mkdtempSync(join(tmpdir(), "ncp-packages-"));
after(() => rmSync(scratch, { recursive: true }));
const repository = pathToFileURL(root).href.replace(/\/$/, "");
/** Sharing the build folder spares compiling the dependencies again. */
const withRust = { ...process.env, CARGO_TARGET_DIR: join(root, "target") };
/** Its unoptimised library has the file name of the tests' own, and would take its place. */
const asDependent = {
  ...process.env,
  CARGO_TARGET_DIR: join(root, "target", "dependent"),
};
const withoutRust = {
  ...process.env,
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !existsSync(join(folder, "cargo")))
    .join(delimiter),
};
const run = (cwd, env, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

function project(name, files) {
  const folder = join(scratch, name);
  mkdirSync(join(folder, "src"), { recursive: true });
  for (const [path, text] of Object.entries(files))
    writeFileSync(join(folder, path), text);
  return folder;
}

async function checkInstalled(name, source, env) {
  const folder = project(name, {
    "package.json": '{ "private": true, "type": "module" }',
    "use.js":
      'import { solve } from "ncp-explorer"; console.log(solve({ problem: { F: ["2*x1 - 1"] } }).x[0].toFixed(6));',
    "typed.ts":
      'import { solve, type Verdict } from "ncp-explorer";\nexport const verdict: Verdict = solve({ problem: { text: "" } }).verdict;\n// @ts-expect-error: no such method\nsolve({ problem: { text: "" }, method: "guessing" });',
  });
  run(folder, env, "npm", "install", "--no-audit", "--no-fund", source);
  buildSync({
    absWorkingDir: folder,
    entryPoints: ["use.js"],
    bundle: true,
    platform: "browser",
    outfile: join(scratch, `${name}.js`),
  });
  for (const script of ["use.js", `../${name}.js`])
    assert.equal(
      run(folder, withoutRust, process.execPath, script),
      "0.500000\n",
    );
  run(
    folder,
    withoutRust,
    process.execPath,
    join(root, "node_modules/typescript/bin/tsc"),
    "--strict",
    "--noEmit",
    "--module",
    "nodenext",
    "typed.ts",
  );

  const server = spawn("npx", ["--no", "--", "ncp-explorer", "--port", "0"], {
    cwd: folder,
    env: withoutRust,
    detached: true,
  });
  try {
    const line = await new Promise((resolve) =>
      server.on("exit", resolve).stdout.on("data", resolve),
    );
    const [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(line);
    const html = await (await fetch(url)).text();
    const paths = [
      "",
      ...[
        /www\/engine\/page-\w+\.js/,
        /pkg\/[\w-]+\.wasm/,
        /www\/vendor\/inter-\w+\.woff2/,
      ].map((name) => name.exec(html)[0]),
      "www/vendor/LICENSES.txt",
      "package.json",
      "use.js",
      "..%2f..%2fpackage.json",
    ];
    assert.deepEqual(
      await Promise.all(
        paths.map(async (path) => (await fetch(url + path)).status),
      ),
      [200, 200, 200, 200, 200, 404, 404, 404],
    );
  } finally {
    process.kill(-server.pid);
  }
}

test("the npm tarball works without Rust", async () => {
  run(root, withRust, "npm", "pack", "--pack-destination", scratch);
  await checkInstalled(
    "from-tarball",
    join(
      scratch,
      readdirSync(scratch).find((name) => name.endsWith(".tgz")),
    ),
    withoutRust,
  );
});

test("the npm package installs from a git URL", () =>
  checkInstalled("from-git", `git+${repository}`, withRust));

test("the crate works from git and from cargo package, and needs no browser crate", () => {
  run(
    root,
    withRust,
    "cargo",
    "package",
    "--locked",
    "--no-verify",
    "--allow-dirty",
  );
  const [, version] = /^version = "(.+)"/m.exec(
    readFileSync(join(root, "Cargo.toml"), "utf8"),
  );
  run(
    scratch,
    withRust,
    "tar",
    "xzf",
    join(root, `target/package/ncp-explorer-${version}.crate`),
  );
  for (const [name, source] of [
    ["crate-git", `git = "${repository}"`],
    ["crate-packed", `path = "../ncp-explorer-${version}"`],
  ]) {
    const folder = project(name, {
      "Cargo.toml": `[package]\nname = "${name}"\nedition = "2024"\n[dependencies]\nncp-explorer = { ${source}, default-features = false }\n[profile.dev]\ndebug = false\n`,
      "src/main.rs":
        'use ncp_explorer::*;\nfn main() { print!("{:?}", solve(&Problem::builtin("billups", None).unwrap(), &Options::default()).unwrap().verdict) }',
    });
    assert.equal(run(folder, asDependent, "cargo", "run"), "Solved");
    assert.doesNotMatch(
      run(folder, withRust, "cargo", "tree", "--target", "all"),
      /plotters|wasm-bindgen|web-sys|js-sys/,
    );
  }
});
