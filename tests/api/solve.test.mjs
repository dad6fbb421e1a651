import assert from "node:assert/strict";
import { test } from "node:test";
import { catalog, solve, solveMany } from "./wasm.mjs";

const hs35 = { builtin: "hs35" };

test("solve returns the documented fields", () => {
  const run = solve({
    problem: hs35,
    method: "lbfgs",
    merit: "ms",
    alpha: 1.1,
    memory: 5,
    start: [10, 10, 10, 10],
    stop: "gradient",
    tolerance: 1e-5,
    maxIterations: 2000,
  });
  assert.equal(run.verdict, "stationary");
  assert.match(run.reason, /true stationary point/);
  assert.deepEqual(
    run.x.slice(0, 3).map((entry) => entry.toFixed(4)),
    ["0.4286", "0.4286", "0.8571"],
  );
  assert.deepEqual(
    [run.merit.toFixed(6), run.residual.toFixed(3), run.F[3].toFixed(3)],
    ["0.122727", "0.857", "0.429"],
  );
  assert.ok(run.meritHistory instanceof Float64Array);
  assert.deepEqual(
    [run.meritHistory.length, run.meritHistory.at(-1)],
    [run.iterations + 1, run.merit],
  );
});

test("the paper's methods default to the settings of its tables", () => {
  assert.equal(
    solve({
      problem: { builtin: "diagonal", n: 256 },
      method: "descent",
      merit: "ms",
    }).iterations,
    5584,
  );
});

test("a matrix problem takes bounds, with null or infinity for none", () => {
  const at = (bounds) =>
    solve({
      problem: { M: [[2]], q: [1], ...bounds },
      method: "lbfgs",
    }).x[0].toFixed(3);
  const ends = [
    {},
    { lower: [null] },
    { lower: [-Infinity], upper: [-2] },
    { lower: new Float64Array([1]), upper: [null] },
  ].map(at);
  assert.deepEqual(ends, ["0.000", "-0.500", "-2.000", "1.000"]);
});

test("a trace has a row for every iteration", () => {
  const { trace, iterations, x } = solve({
    problem: hs35,
    method: "lbfgs",
    start: 10,
    trace: true,
  });
  assert.deepEqual(
    [trace.length, trace[0].x, trace.at(-1).x],
    [iterations + 1, [10, 10, 10, 10], x],
  );
  assert.deepEqual(
    [trace[0].search.at(-1).outcome, trace[0].search.at(-1).step],
    ["accepted", trace[1].step],
  );
});

test("solveMany gives an entry for each start", () => {
  const starts = new Float64Array([10, 10, 10, 10, 0.5, 0.5, 0.5, 1]);
  const { verdicts, iterations } = solveMany({
    problem: hs35,
    method: "lbfgs",
    merit: "ms",
    starts,
  });
  assert.deepEqual(verdicts, ["stationary", "approximate"]);
  assert.equal(
    iterations[1],
    solve({
      problem: hs35,
      method: "lbfgs",
      merit: "ms",
      start: starts.subarray(4),
    }).iterations,
  );
  assert.throws(
    () => solveMany({ problem: hs35, starts: starts.subarray(1) }),
    /4 numbers for each start/,
  );
});

test("bad input throws an Error that names the cause", () => {
  const cases = [
    [undefined, /Expected an object/],
    [{}, /problem must be one of/],
    [
      { problem: hs35, tolerence: 1 },
      /Unknown key “tolerence”.*Did you mean tolerance/,
    ],
    [{ problem: { builtin: "hs36" } }, /no built-in problem “hs36”/],
    [{ problem: { ...hs35, n: 5 } }, /always has n = 4/],
    [{ problem: { ...hs35, lower: [] } }, /Unknown key “lower”/],
    [{ problem: { builtin: "diagonal", n: 1e12 } }, /from 1 to 1,000,000/],
    [{ problem: { builtin: "diagonal", n: 2.5 } }, /whole number/],
    [{ problem: hs35, alpha: 1 }, /greater than 1/],
    [{ problem: hs35, alpha: "2" }, /alpha must be a number/],
    [{ problem: hs35, merit: "psi" }, /Choose one of: fb, ms/],
    [{ problem: hs35, start: [1, 2] }, /needs 4 numbers/],
    [{ problem: hs35, start: [1, 2, "3", 4] }, /Entry 3 of the start/],
    [{ problem: hs35, start: [1, 2, NaN, 4] }, /Entry 3 of the start/],
    [{ problem: { M: [[1, 2]], q: [1] } }, /must be square/],
    [{ problem: { M: [], q: [] } }, /no variables/],
    [{ problem: { M: [[1]], q: [1, 2] } }, /one number for each row/],
    [{ problem: { M: [[Infinity]], q: [1] } }, /row 1, column 1/],
    [{ problem: { M: [[1]], q: [1], upper: [-1] } }, /upper bound of x1/],
  ];
  for (const [options, message] of cases)
    assert.throws(() => solve(options), { name: "Error", message });
});

test("every catalogue entry is described, and its solutions solve it", () => {
  assert.ok(catalog().length >= 9);
  for (const {
    id,
    n,
    title,
    teaches,
    monotonicity,
    formulas,
    names,
    starts,
    solutions,
  } of catalog()) {
    assert.ok(
      [title, teaches, monotonicity, formulas[0]].every(Boolean) &&
        names.length === n &&
        starts[0].length === n,
      id,
    );
    for (const start of solutions)
      assert.equal(
        solve({ problem: { builtin: id }, start, maxIterations: 0 }).verdict,
        "solved",
        id,
      );
  }
});

test("a run carries its assessment, its proof and its other readings", () => {
  const root = solve({ problem: { F: ["1e9*(x1^2 - 2)"] } });
  assert.deepEqual(root.assessment, {
    verdict: "solved",
    kind: "solution",
    proof: root.proof,
  });
  assert.ok(
    Math.abs(root.x[0] - Math.SQRT2) <= root.proof.radius &&
      root.proof.radius < 1e-14,
  );

  const dip = solve({ problem: { builtin: "billups" }, method: "lbfgs" });
  assert.deepEqual(
    [dip.assessment, "proof" in dip],
    [{ verdict: "stationary", kind: "dip" }, false],
  );

  const disc = solve({
    problem: { text: "minimize x + y\nsubject to\nx^2 + y^2 <= 2" },
  });
  const freed = solve({ problem: { text: disc.readings[0].text } });
  assert.deepEqual(
    [disc.objective, freed.objective.toFixed(9), freed.optimality],
    [0, "-2.000000000", "global"],
  );
});
