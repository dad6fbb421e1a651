import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import loadHighs from "highs";
import { csvText } from "../../www/export/data-files.js";
import { validScenario } from "../../www/state/validation.js";
import { randomProgram } from "../files/random-program.mjs";
import {
  _problemText,
  _readFiles,
  catalog,
  readProblem,
  solve,
} from "./wasm.mjs";

const file = (name, text) => ({ name, bytes: new TextEncoder().encode(text) });
const valueAt = (problem, start) =>
  solve({ problem, start, method: "lbfgs", maxIterations: 0 }).F;

test("readProblem gives a value that solve takes", () => {
  assert.deepEqual(
    readProblem([file("q.csv", "-5\n-6"), file("M.CSV", "2;1\n0;2")]),
    {
      M: [
        [2, 1],
        [0, 2],
      ],
      q: [-5, -6],
    },
  );
  assert.deepEqual(
    readProblem([file("a.m", "M = [2]; q = [1]; lb = [-Inf]; ub = [4]")]),
    {
      M: [[2]],
      q: [1],
      lower: [null],
      upper: [4],
    },
  );
  assert.deepEqual(readProblem([file("a.txt", "\ufeffF1 = 2x1\r\n")]), {
    text: "F1 = 2x1\n",
  });
  assert.deepEqual(
    readProblem([
      { name: "a.json", bytes: file("", '{"F": ["x1"]}').bytes.buffer },
    ]),
    { F: ["x1"] },
  );
});

test("bounds in JSON may be Python's Infinity, or one number for all", () => {
  const bounded = (bounds) =>
    readProblem([file("a.json", `{"F": ["x1", "x2"], ${bounds}}`)]);
  assert.deepEqual(bounded('"lower": -Infinity, "upper": [Infinity, 3]'), {
    F: ["x1", "x2"],
    lower: [null, null],
    upper: [null, 3],
  });
  assert.deepEqual(bounded('"upper": 2').upper, [2, 2]);
  assert.throws(
    () => bounded('"upper": [1, -Infinity]'),
    /Entry 2 of upper.*wrong sign/,
  );
  assert.throws(
    () => readProblem([file("a.json", '{"M": [[Infinity]], "q": [1]}')]),
    /finite/,
  );
});

test("readProblem tells what it skipped", () => {
  const notes = [];
  readProblem([file("a.csv", "1,2,3\n# 7,8,9\n4,5,6")], (note) =>
    notes.push(note),
  );
  assert.match(notes.join(), /holds numbers: line 2/);
});

test("an LP file opens as formulas, with a note on each new name", () => {
  const notes = [];
  const problem = readProblem(
    [file("a.lp", "\\ toy\nMax\n 3 x.1\nst\n room: 2 x.1 < 4\nEnd")],
    (note) => notes.push(note),
  );
  assert.match(
    problem.text,
    /\nmaximize 3\*x1\nsubject to\n {2}room: 2\*x1 <= 4\nbounds\n {2}x1 >= 0\n$/,
  );
  assert.match(notes.join(), /“x.1” is x1/);
  assert.equal(solve({ problem }).objective, 6);
});

test("random programs have the optimum that HiGHS finds, in every format", async () => {
  const highs = await loadHighs();
  const bytesOf = (text) => new TextEncoder().encode(text);
  const programs = Number(process.env.RANDOM_PROGRAMS ?? 100);
  for (let seed = 1; seed <= programs; seed++) {
    const [free, fixed] = ["free", "fixed"].map((form) =>
      bytesOf(randomProgram(seed, form)),
    );
    const theirs = highs.withModel({ format: "mps", data: free }, (model) => {
      model.options.set("output_flag", false);
      model.run();
      return {
        optimum: model.getObjectiveValue(),
        lp: bytesOf(model.exportModel("lp")),
        mps: model.exportModel("mps"),
      };
    });
    for (const bytes of [free, fixed, theirs.lp, theirs.mps]) {
      const problem = readProblem([{ name: `seed ${seed}`, bytes }]);
      const { objective, readings } = solve({ problem });
      const error = Math.abs(objective - theirs.optimum);
      assert.ok(
        error <= 1e-5 * (1 + Math.abs(objective)) && readings.length === 0,
        `seed ${seed}: ${objective}, not ${theirs.optimum}, for\n${problem.text}`,
      );
    }
  }
});

test("a large sparse file stays sparse", () => {
  const n = 30_000;
  const entries = Array.from(
    { length: n },
    (_, i) => `${i + 1} ${i + 1} 2\n${i + 1} ${n + 1} -1\n`,
  ).join("");
  const problem = readProblem([
    file(
      "a.mtx",
      `%%MatrixMarket matrix coordinate integer general\n${n} ${n + 1} ${2 * n}\n${entries}`,
    ),
  ]);
  assert.deepEqual(
    [problem.M.values.length, valueAt(problem, 3).at(-1)],
    [n, 5],
  );
});

test("what cannot be read is refused with its cause", () => {
  const cases = [
    [[], /one file/],
    [[{ name: "a" }], /needs its bytes/],
    [
      [{ name: "big.csv", bytes: new Uint8Array((64 << 20) + 1) }],
      /“big.csv”.*64 MB/,
    ],
    [[file("a.json", '{"M": [[1')], /damaged or cut short/],
    [[file("a.json", '{"M": [[1]], "q": [1, 2]}')], /one number for each row/],
    [
      [file("a.json", '{"format": "ncp-explorer-scenario", "version": 99}')],
      /newer version/,
    ],
  ];
  for (const [files, message] of cases)
    assert.throws(() => readProblem(files), { name: "Error", message });
  assert.throws(
    () => solve({ problem: { F: ["x1", "x3"] } }),
    /F2: x3 has no condition/,
  );
  assert.throws(
    () => solve({ problem: { M: Array(2001).fill([]), q: [] } }),
    /limit for a dense matrix is 2,000/,
  );
  assert.throws(
    () =>
      solve({
        problem: { M: { rows: [1], columns: [0], values: [1] }, q: [1] },
      }),
    /entry at \(1, 0\)/,
  );
});

test("stored scenario files open whole", () => {
  for (const name of [
    "scenario-1.json",
    "scenario-2.json",
    "scenario-2-matrix.json",
  ]) {
    const bytes = readFileSync(new URL(`../stored/${name}`, import.meta.url));
    const { scenario, version } = _readFiles([{ name, bytes }]);
    const opened = validScenario(scenario, version);
    for (const [key, value] of Object.entries(JSON.parse(bytes).scenario))
      assert.deepEqual(opened[key], value, `${name}: ${key}`);
    assert.deepEqual(readProblem([{ name, bytes }]), opened.problem);
  }
});

test("a small problem opens in the editor as the same problem", () => {
  const problems = catalog()
    .filter(({ n }) => n <= 40)
    .map(({ id, n }) => [{ builtin: id }, n]);
  problems.push(
    [
      {
        M: [
          [1 / 3, -1e-9],
          [0, 2],
        ],
        q: [-1, 0],
        lower: [null, 1],
        upper: [2, 1],
      },
      2,
    ],
    [{ F: ["exp(x1)"], lower: [null] }, 1],
  );
  for (const [problem, n] of problems) {
    const start = Array.from({ length: n }, (_, i) => 0.5 + i);
    const [typed, original] = [{ text: _problemText(problem) }, problem].map(
      (problem) => solve({ problem, start, maxIterations: 0, method: "lbfgs" }),
    );
    assert.deepEqual(
      [typed.F, typed.merit],
      [original.F, original.merit],
      JSON.stringify(problem),
    );
  }
});

test("both of the paper's methods and merits handle bounds, and back off where F is undefined", () => {
  const problemFor = (target) => ({
    text: `0 <= q <= 4 ⊥ q - ${target}\np free ⊥ p = q/2\n y >= 0 ⊥ log(y) + 1\nstart 1, 1, 2`,
  });
  for (const [method, merit] of [
    ["descent", "fb"],
    ["descent", "ms"],
    ["lbfgs", "fb"],
    ["lbfgs", "ms"],
  ]) {
    // Algorithm 4.2's direction vanishes toward a bound that binds, so it gets a solution inside the box.
    const [target, q, p] =
      method === "lbfgs" ? [6, "4.0000", "2.0000"] : [3, "3.0000", "1.5000"];
    const run = solve({
      problem: problemFor(target),
      method,
      merit,
      alpha: 3,
      stop: "residual",
      tolerance: 1e-7,
      trace: true,
    });
    assert.deepEqual(
      run.x.map((entry) => entry.toFixed(4)),
      [q, p, "0.3679"],
      `${method} ${merit}`,
    );
    if (merit === "ms")
      assert.ok(
        run.trace.some(({ search }) =>
          search?.some(({ outcome }) => outcome === "undefined"),
        ),
      );
  }
  assert.match(
    solve({ problem: problemFor(6), method: "lbfgs", start: -1 }).reason,
    /Row 3 \(F3, paired with y\) is undefined at the start/,
  );
});

test("text in a CSV export cannot become a formula", () => {
  assert.deepEqual(["=1+1", "-a", "@x", 'a,"b"', "λ"].map(csvText), [
    "'=1+1",
    "'-a",
    "'@x",
    '"a,""b"""',
    "λ",
  ]);
});
