// The package's TypeScript declarations, which are generated from Rust.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import {
  cpSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { root } from "../../scripts/shell.mjs";
import { built } from "../built.mjs";
import { inspect, solve, solveAll, solveMany, study, sweep } from "./wasm.mjs";

const folder = mkdtempSync(join(tmpdir(), "ncp-types-"));
after(() => rmSync(folder, { recursive: true }));
cpSync(built("dist/lib/index.d.ts"), join(folder, "today.d.ts"));
cpSync(join(root, "tests/stored/types-2.d.ts"), join(folder, "released.d.ts"));

function assertFilesCompile(files, libraries) {
  const compiler = join(root, "node_modules/typescript/bin/tsc");
  const { status, stdout } = spawnSync(
    process.execPath,
    [compiler, "--strict", "--noEmit", "--lib", libraries, ...files],
    { cwd: folder, encoding: "utf8" },
  );
  assert.equal(status, 0, stdout);
}

/** Without the DOM's types, which a program for Node does not have. */
function assertCompiles(lines) {
  const imports = ["today", "released"].map(
    (name) => `import type * as ${name} from "./${name}.js";`,
  );
  writeFileSync(join(folder, "program.ts"), [...imports, ...lines].join("\n"));
  assertFilesCompile(["program.ts"], "es2020");
}

const namesIn = (file) =>
  Array.from(
    readFileSync(join(folder, file), "utf8").matchAll(/^export \w+ (\w+)/gm),
    ([, name]) => name,
  );

test("a program that was typed against a release still compiles", () => {
  const results = [
    "AllSolutions",
    "Assessment",
    "CatalogEntry",
    "ManyRuns",
    "OtherReading",
    "Proof",
    "Run",
    "TraceRow",
    "Trial",
  ];
  const others = namesIn("released.d.ts").filter(
    (name) => !results.includes(name),
  );
  assert.equal(others.length, 15);
  assertCompiles([
    // A result may gain fields, and a list of names may gain entries.
    "type Widened<T> = T extends string ? string : T extends ArrayBufferView ? T : { [Key in keyof T]: Widened<T[Key]> };",
    ...results.map(
      (name) =>
        `(value: Widened<today.${name}>): Widened<released.${name}> => value;`,
    ),
    ...results.map(
      (name) => `(key: keyof released.${name}): keyof today.${name} => key;`,
    ),
    ...others.map(
      (name) => `(value: released.${name}): today.${name} => value;`,
    ),
    ...others.map(
      (name) => `(key: keyof released.${name}): keyof today.${name} => key;`,
    ),
  ]);
});

test("the declared options are exactly those that are read", () => {
  const calls = {
    SolveOptions: solve,
    SweepOptions: sweep,
    SolveManyOptions: solveMany,
    SolveAllOptions: solveAll,
    InspectOptions: inspect,
    StudyOptions: study,
    Case: (one) => study({ cases: [one], solvers: [{}] }),
    Solver: (one) => study({ cases: [{}], solvers: [one] }),
  };
  const keysOf = (call) => {
    try {
      call({ unheardOf: 1 });
    } catch ({ message }) {
      return /Known here: (.+)\.$/.exec(message)[1].split(", ");
    }
  };
  assertCompiles(
    Object.entries(calls).map(
      ([name, call]) =>
        `({ ${keysOf(call).map((key) => `${key}: 0`)} }) satisfies Record<keyof today.${name}, 0>;`,
    ),
  );
});

test("the package declares its own functions, and nothing of the page", () => {
  const names = namesIn("today.d.ts");
  assert.deepEqual(names.filter((name) => !/^[A-Z]/.test(name)).sort(), [
    "catalog",
    "inspect",
    "readProblem",
    "shelf",
    "solve",
    "solveAll",
    "solveMany",
    "study",
    "sweep",
  ]);
  for (const name of ["Picture", "Card", "InitOutput"])
    assert.ok(!names.includes(name), name);
});

test("the manual's examples compile as strict TypeScript", () => {
  const manual = readFileSync(join(root, "docs/javascript.md"), "utf8");
  const files = [...manual.matchAll(/```js\n([^]*?)```/g)].map(
    ([, code], index) => {
      const name = `example-${index}.ts`;
      const program = code.replace('"ncp-explorer"', '"./today.js"');
      writeFileSync(join(folder, name), program);
      return name;
    },
  );
  assert.ok(files.length >= 4);
  // One of them uses TextEncoder.
  assertFilesCompile(files, "es2020,dom");
});
