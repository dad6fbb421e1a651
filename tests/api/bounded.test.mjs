import assert from "node:assert/strict";
import { test } from "node:test";
import { solve, solveMany, sweep } from "./wasm.mjs";

const problem = { builtin: "tridiagonal", n: 20 };

test("only false from onProgress stops a run", () => {
  const heard = [];
  const run = solve({
    problem,
    method: "descent",
    onProgress: (progress) => void heard.push(progress),
  });
  assert.equal(run.verdict, "approximate");
  assert.deepEqual(
    [heard[0], heard.length],
    [{ iteration: 0, residual: 1 }, run.iterations + 1],
  );
  const stopped = solve({
    problem,
    method: "descent",
    onProgress: ({ iteration }) => iteration < 5,
  });
  assert.deepEqual(
    [stopped.verdict, stopped.iterations, stopped.residual],
    ["unfinished", 5, heard[5].residual],
  );
});

test("what onProgress throws is thrown on, and the solver goes on working", () => {
  const onProgress = () => {
    throw new RangeError("mine");
  };
  assert.throws(() => solve({ problem, onProgress }), RangeError);
  assert.throws(
    () => solveMany({ problem, starts: new Float64Array(20), onProgress }),
    RangeError,
  );
  assert.equal(solve({ problem }).verdict, "solved");
});

test("onProgress may call the solver itself", () => {
  const inner = [];
  const run = solve({
    problem,
    onProgress: () => void inner.push(solve({ problem, timeLimit: 0 }).verdict),
  });
  assert.deepEqual(
    [run.verdict, new Set(inner)],
    ["solved", new Set(["unfinished"])],
  );
});

test("timeLimit holds for a whole sweep, and is checked", () => {
  const request = {
    problem: { text: "c = 1\nx >= 0 perp x - c" },
    parameter: "c",
    values: [1, 2],
  };
  const verdicts = (timeLimit) =>
    sweep({ ...request, timeLimit }).map((run) => run.verdict);
  assert.deepEqual(
    [verdicts(0), verdicts(1000)],
    [Array(2).fill("unfinished"), Array(2).fill("solved")],
  );
  assert.throws(() => solve({ problem, timeLimit: -1 }), /timeLimit/);
  assert.throws(
    () => solve({ problem, onProgress: true }),
    /onProgress must be a function/,
  );
});
