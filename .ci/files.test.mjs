// Checks the file readers against the models and labelled files in ../shared, which are not part of the project.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { readProblem, solve } from "../tests/api/wasm.mjs";

/** @param {string} path */
const read = (path) =>
  readFileSync(new URL(`../../shared/problems/${path}`, import.meta.url));
/** @param {string} name */
const open = (name) => readProblem([{ name, bytes: read(name) }]);

const models = Object.entries(JSON.parse(`${read("models/expected.json")}`));
for (const [name, expected] of models)
  test(`${name} gives what HiGHS finds`, () => {
    const run = () => solve({ problem: open(`models/${name}`) });
    if (expected === "refused") return assert.throws(run, /Integer variables/);
    const { verdict, reason, objective, optimality, readings } = run();
    assert.deepEqual(readings, []);
    if (typeof expected === "number") {
      assert.deepEqual([verdict, optimality], ["solved", "global"]);
      assert.ok(Math.abs(objective / expected - 1) < 1e-9, `${objective}`);
    } else {
      // Either way the KKT system has no solution.
      assert.equal(verdict, "infeasible");
      assert.equal(/unbounded/.test(reason), expected === "unbounded", reason);
    }
  });

test("labels decide which array is which", () => {
  const M = [
    [4, 1, 0.5],
    [-1, 3, 0],
    [0, 2, 5],
  ];
  for (const name of [
    "q-left.xlsx",
    "b-left.xlsx",
    "b-first.csv",
    "notes-sheet.xlsx",
    "workspace.mat",
  ])
    assert.deepEqual(open(`files/${name}`), { M, q: [-1, -2, 3] }, name);
});

test("a workbook that was never calculated is refused", () => {
  assert.throws(() => open("files/uncalculated.xlsx"), /not been calculated/);
});

test("quadprog's arrays are its program", () => {
  const { text } = open("files/quadprog.mat");
  assert.match(text, /minimize -x1 - 2\*x2 \+ 3\*x3 \+ 4\*x1\^2/);
  assert.match(text, /A1: 2\*x1 \+ x2 \+ x3 <= 4/);
  assert.equal(solve({ problem: { text } }).optimality, "global");
});
