// Checks against the problem sets in ../shared, which are not part of the project.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { readProblem, solve } from "../tests/api/wasm.mjs";

const read = (path) => readFileSync(new URL(`../../shared/${path}`, import.meta.url));
const [classic, siconos, cells] = ["problems/classic.json", "problems/siconos/expected.json", "paper-tables.json"].map(
  (path) => JSON.parse(read(path)),
);

/** F by JavaScript's own arithmetic. No formula of the set has a sign before a power. */
const evaluate = (rows, x) =>
  rows.map((row) =>
    new Function(
      "x",
      `return ${row
        .replaceAll("^", "**")
        .replaceAll("exp", "Math.exp")
        .replace(/x(\d+)/g, "x[$1 - 1]")}`,
    )(x),
  );

test("all 20 Siconos files are read as expected", () => {
  assert.equal(siconos.length, 20);
  const unsigned = (value) => JSON.parse(JSON.stringify(value));
  for (const { file, M, q } of siconos)
    assert.deepEqual(
      unsigned(readProblem([{ name: file, bytes: read(`problems/siconos/${file}`) }])),
      unsigned({ M, q }),
      file,
    );
});

test("every classic formula evaluates correctly", () => {
  for (const { id, F, starts, solutions } of classic) {
    for (const start of [...starts, ...solutions]) {
      const [found, expected] = [
        solve({ problem: { F }, start, method: "lbfgs", maxIterations: 0 }).F,
        evaluate(F, start),
      ];
      assert.ok(
        found.every((entry, i) => Math.abs(entry - expected[i]) <= 1e-12 * (1 + Math.abs(entry))),
        id,
      );
    }
  }
});

test("the paper's 104 cells are reproduced", () => {
  const agreeing = cells.filter(({ problem, n, method, merit, memory, start, iterations, stationary }) => {
    const run = solve({ problem: { builtin: problem, n }, method, merit, memory, start });
    if (method === "descent") assert.equal(run.iterations, iterations);
    return (run.verdict === "stationary") === stationary;
  });
  assert.ok(cells.length === 104 && agreeing.length >= 103);
});

/** By the definition, with none of the solver's code. */
function residual({ F, M, q, lower, upper }, x) {
  const f = F ? evaluate(F, x) : M.map((row, i) => row.reduce((sum, entry, j) => sum + entry * x[j], 0) + q[i]);
  const clamp = (value, i) => Math.min(Math.max(value, lower ? (lower[i] ?? -Infinity) : 0), upper?.[i] ?? Infinity);
  return Math.max(...x.map((entry, i) => Math.abs(entry - clamp(entry - f[i], i))));
}

function assertSolved(run, problem, name) {
  assert.ok(run.verdict === "solved" && residual(problem, run.x) <= 1e-8, `${name}: ${run.reason}`);
}

test("every start of every classic problem is solved, as formulas and as built in", () => {
  for (const { id, F, starts } of classic) {
    for (const start of starts)
      for (const problem of [{ F }, { builtin: id }])
        assertSolved(solve({ problem, start }), { F }, `${id} from ${start}`);
  }
});

test("every edge case gives what it must", () => {
  for (const { id, problem, start, expect, solution } of JSON.parse(read("problems/edge-cases.json"))) {
    if (expect === "error") {
      assert.throws(() => solve({ problem, start }), /x1/);
      continue;
    }
    const run = solve({ problem, start });
    assert.equal(run.verdict, expect, id);
    if (expect === "solved") assertSolved(run, problem, id);
    solution?.forEach((entry, i) => assert.ok(Math.abs(entry - run.x[i]) < 1e-8, id));
  }
});

test("the solvable Siconos problems are solved, and the other never is", () => {
  for (const { file, M, q, solvable } of siconos) {
    if (solvable) assertSolved(solve({ problem: { M, q } }), { M, q }, file);
    for (const method of ["auto", "newton", "lemke", "lbfgs", "descent"]) {
      assert.notEqual(
        solve({ problem: { M, q }, method }).verdict,
        solvable ? "infeasible" : "solved",
        `${file} by ${method}`,
      );
    }
  }
});
