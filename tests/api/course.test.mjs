// solveAll, and merit functions by name and by formula.
import assert from "node:assert/strict";
import { test } from "node:test";
import { solve, solveAll } from "./wasm.mjs";

test("solveAll looks within a box, and says what it left undecided", () => {
  const problem = { F: ["sin(x1)"] };
  const { solutions, complete, undecided } = solveAll({
    problem,
    within: { lower: 1, upper: [10] },
  });
  assert.deepEqual(
    [solutions.map(({ x }) => Math.round(x[0] / Math.PI)), complete, undecided],
    [[1, 2, 3], true, []],
  );
  assert.ok(
    solutions.every(
      ({ x, proof }, at) =>
        Math.abs(x[0] - (at + 1) * Math.PI) <= proof.radius + 1e-15,
    ),
  );

  const cut = solveAll({ problem, timeLimit: 0 });
  assert.deepEqual(
    [cut.complete, cut.undecided],
    [false, [{ lower: [0], upper: [Infinity] }]],
  );
});

test("solveAll refuses bad options by name", () => {
  const problem = { builtin: "kojshin" };
  assert.throws(() => solveAll({ problem, within: { lower: [0] } }), {
    field: "within",
  });
  assert.throws(() => solveAll({ problem, within: { lower: 2, upper: 1 } }), {
    field: "within",
  });
  assert.throws(() => solveAll({ problem, timeLimit: -1 }), {
    field: "timeLimit",
  });
  assert.throws(() => solveAll({ problem, start: 1 }), /Unknown key/);
});

test("a merit function is chosen by name or by formula", () => {
  const atStart = (merit) =>
    solve({ problem: { F: ["x1 + 1"] }, start: 3, merit, maxIterations: 0 })
      .meritHistory[0];
  // At (a, b) = (3, 4), a + b − √(a² + b²) is 2.
  assert.deepEqual([atStart("min"), atStart({ phi: "min(a, b)^2" })], [4.5, 9]);
  assert.ok(
    Math.abs(atStart("penalized-fb") - (0.95 * 2 + 0.05 * 12) ** 2 / 2) < 1e-12,
  );
  for (const merit of ["own", {}, { phi: 3 }, { phi: "a +" }, { psi: "a" }])
    assert.throws(() => atStart(merit), { field: "merit" });
});
