// `inspect` across the boundary, and its answers in words. tests/solver has the mathematics.
import assert from "node:assert/strict";
import { test } from "node:test";
import { OPENING, withProblem } from "../../www/state/scenario.js";
import { detailsOf, inspect } from "./wasm.mjs";

const problem = {
  text: "param r = 1\nminimize x + y\nx, y free\nsubject to x^2 + y^2 <= r^2",
};

test("entries are numbers or formulas, and an answer that does not arise is null", () => {
  const x = ["-sqrt(2)", -Math.SQRT2];
  const on = inspect({ problem, x, parameters: { r: 2 } });
  assert.deepEqual(
    [on.feasible, on.active, on.kkt, on.secondOrder],
    [true, [0], true, "optimum"],
  );
  assert.ok(Math.abs(on.multipliers[0] - Math.SQRT2 / 4) < 1e-15);
  const off = inspect({ problem, x: Float64Array.of(3, 0) });
  assert.deepEqual(
    [off.feasible, off.licq, off.kkt, off.multipliers],
    [false, null, false, null],
  );
});

test("a bad point throws, and names x", () => {
  for (const x of [
    undefined,
    "1, 2",
    [1],
    [1, null],
    [1, NaN],
    [1, "1/0"],
    [1, "2\nF3 = 4"],
  ])
    assert.throws(() => inspect({ problem, x }), { field: "x" }, String(x));
});

test("the page's words follow the answers", () => {
  const cases = [
    [
      problem.text,
      "sqrt(2)/2, sqrt(2)/2",
      /no KKT point.*would be −0.707107, which is the wrong sign/,
    ],
    [
      problem.text,
      "-0.7071, -0.7071",
      /If you mean the one at \(−0.7071067812, /,
    ],
    [problem.text, "2, 0", /is not feasible.*violates x² \+ y² ≤ 1/],
    [problem.text, "1, 2, 3", /cannot be used.*needs 2 numbers/],
    [problem.text, null, /is a KKT point, and a global minimum/],
    [
      "minimize -x\nsubject to y <= (1 - x)^3",
      "1, 0",
      /Fritz John.*may still be an optimum/,
    ],
    [
      "maximize x + y\nsubject to\nx <= 1\ny <= 1\nx + 2y <= 3",
      "1 1",
      /not unique.*0.5 to 1/,
    ],
    ["minimize abs(x - 1)", "1", /may be a KKT point.*a kink/],
    [
      "F1 = x1\nF2 = x2 - 1",
      "0, 1",
      /degenerate solution.*vanish for x₁.*Does not apply/,
    ],
  ];
  for (const [text, point, words] of cases)
    assert.match(
      detailsOf({
        ...OPENING,
        ...withProblem({ text }),
        method: "auto",
        tab: "point",
        point,
      }),
      words,
    );
});
