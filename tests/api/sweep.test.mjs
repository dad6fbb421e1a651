// Parameters, definitions and sweeps.
import assert from "node:assert/strict";
import { test } from "node:test";
import { solve, solveMany, sweep } from "./wasm.mjs";

const problem = {
  text: "param c = 1\nprice = 10 - q\n0 <= q <= 4 perp c + q - price",
};
const rounded = (value) => Number(value.toFixed(7));

test("parameters take the place of the text's values", () => {
  const run = solve({ problem, parameters: { c: 4 } });
  assert.deepEqual([run.x[0], run.definitions.price].map(rounded), [3, 7]);
  const fading = { text: "param c = 1; x >= 0 perp c*x - 1" };
  assert.deepEqual(
    solveMany({ problem: fading, parameters: { c: -1 }, starts: [1] }).verdicts,
    ["infeasible"],
  );
});

test("a sweep gives a run for each value", () => {
  const runs = sweep({
    problem,
    parameter: "c",
    values: Float64Array.of(0, 4, 12),
    method: "newton",
  });
  assert.deepEqual(
    runs.map((run) => `${run.verdict} ${rounded(run.x[0])}`),
    ["solved 4", "solved 3", "solved 0"],
  );
  assert.deepEqual(sweep({ problem, parameter: "c", values: [] }), []);
});

test("bad parameters are refused by name", () => {
  assert.throws(() => solve({ problem, parameters: { d: 1 } }), {
    field: "parameters",
  });
  assert.throws(() => solve({ problem, parameters: { c: NaN } }), /finite/);
  assert.throws(() => solve({ problem: { F: ["x1"] }, parameters: { c: 1 } }), {
    field: "parameters",
  });
  assert.throws(() => sweep({ problem, parameter: "q", values: [1] }), {
    field: "parameter",
  });
  assert.throws(
    () => sweep({ problem, parameter: "c", values: [1, Infinity] }),
    { field: "values" },
  );
});

test("the labelled problems of the catalogue still name their variables by number", () => {
  for (const [builtin, n] of [
    ["transmcp", 11],
    ["nash", 10],
    ["nash5", 5],
  ]) {
    const numbered = Array.from({ length: n }, (_, i) => `x${i + 1}`);
    assert.deepEqual(solve({ problem: { builtin } }).names, numbered);
  }
});
