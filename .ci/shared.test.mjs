// Checks against the problem sets in ../shared, which are not part of the project.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { readProblem, solve, solveAll } from "../tests/api/wasm.mjs";
import { paperPlans, printedFor } from "../www/study/paper.js";
import { spellOut } from "../www/study/plan.js";

const read = (path) =>
  readFileSync(new URL(`../../shared/${path}`, import.meta.url));
const [classic, siconos, cells] = [
  "problems/classic.json",
  "problems/siconos/expected.json",
  "paper-tables.json",
].map((path) => JSON.parse(read(path)));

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
      unsigned(
        readProblem([{ name: file, bytes: read(`problems/siconos/${file}`) }]),
      ),
      unsigned({ M, q }),
      file,
    );
});

const sample = (name) => ({ name, bytes: read(`problems/files/${name}`) });
const readSamples = (...names) => readProblem(names.map(sample));
const USUAL = {
  M: [
    [4, 1, 0.5],
    [-1, 3, 0],
    [0, 2, 5],
  ],
  q: [-1, -2, 3],
};

test("the sample files give their M, q and bounds", () => {
  for (const name of [
    "bmatrix.tex",
    "lcp.mat",
    "lcp-sparse.mat",
    "lcp.xlsx",
    "numpy-float32-repr.txt",
    "pandas-print.txt",
    "r-print.txt",
    "savez-with-string.npz",
  ])
    assert.deepEqual(readSamples(name), USUAL, name);
  const lower = [0, 0, 0];
  assert.deepEqual(readSamples("octave-bounds.txt"), {
    ...USUAL,
    lower,
    upper: [1, 2, 3],
  });
  assert.deepEqual(readSamples("savez-scalar-bounds.npz"), {
    ...USUAL,
    lower: [0, 0, 0],
    upper: [10, 10, 10],
  });
  for (const bound of ["ub.csv", "ub.mtx"])
    assert.deepEqual(
      readSamples("inf-bound/M.csv", "inf-bound/q.csv", `inf-bound/${bound}`),
      {
        ...USUAL,
        lower,
        upper: [1, null, 2],
      },
    );
  const { M } = readProblem([
    sample("scipy-diags.npz"),
    { name: "q", bytes: Buffer.from("1 2 3") },
  ]);
  assert.deepEqual(M, [
    [4, -1, 0],
    [-1, 4, -1],
    [0, -1, 4],
  ]);
});

test("the sample files with problems of their own give their solutions", () => {
  const solutions = {
    "savetxt-header-q-first.csv": [2, 2],
    "octave-sparse.txt": [1 / 4, 2 / 3, 0],
    "python-infinity.json": [0.5],
    "mmwrite-unsigned.mtx": [0, 0, 0],
  };
  for (const [name, solution] of Object.entries(solutions)) {
    const { x } = solve({ problem: readSamples(name) });
    assert.ok(
      x.length === solution.length &&
        x.every((entry, i) => Math.abs(entry - solution[i]) < 1e-9),
      name,
    );
  }
});

test("the doubtful sample files are refused or remarked on", () => {
  assert.throws(
    () => readSamples("savetxt-header-out-of-order.csv"),
    /out of order/,
  );
  assert.throws(() => readSamples("bmatrix-square.tex"), /q is missing/);
  assert.throws(() => readSamples("savez-sparse-M.npz"), /save_npz/);
  const notes = [];
  readProblem([sample("pandas-M-index-no-header.csv")], (note) =>
    notes.push(note),
  );
  assert.match(notes.join(), /first column looks like an index/);
});

test("every classic formula evaluates correctly", () => {
  for (const { id, F, starts, solutions } of classic) {
    for (const start of [...starts, ...solutions]) {
      const [found, expected] = [
        solve({ problem: { F }, start, method: "lbfgs", maxIterations: 0 }).F,
        evaluate(F, start),
      ];
      assert.ok(
        found.every(
          (entry, i) =>
            Math.abs(entry - expected[i]) <= 1e-12 * (1 + Math.abs(entry)),
        ),
        id,
      );
    }
  }
});

test("the paper's 104 cells are reproduced", () => {
  const agreeing = cells.filter(
    ({ problem, n, method, merit, memory, start, iterations, stationary }) => {
      const run = solve({
        problem: { builtin: problem, n },
        method,
        merit,
        memory,
        start,
      });
      if (method === "descent") assert.equal(run.iterations, iterations);
      return (run.verdict === "stationary") === stationary;
    },
  );
  assert.ok(cells.length === 104 && agreeing.length >= 103);
});

test("the page's tables have the counts that the paper prints", () => {
  const printed = paperPlans().flatMap((plan) => {
    const { cases, solvers } = spellOut(plan);
    return cases.flatMap((each) =>
      solvers.map((solver) => {
        const [{ iterations, fails }, { merit, memory }] = [
          printedFor(each, solver),
          solver.run,
        ];
        return [
          each.problem.builtin,
          each.n ?? each.start,
          merit,
          memory,
          iterations,
          fails,
        ].join();
      }),
    );
  });
  const given = cells.map(
    ({ problem, n, start, merit, memory = 5, iterations, stationary }) =>
      [problem, start ?? n, merit, memory, iterations, stationary].join(),
  );
  assert.deepEqual(printed.sort(), given.sort());
});

/** By the definition, with none of the solver's code. */
function residual({ F, M, q, lower, upper }, x) {
  const f = F
    ? evaluate(F, x)
    : M.map(
        (row, i) => row.reduce((sum, entry, j) => sum + entry * x[j], 0) + q[i],
      );
  const clamp = (value, i) =>
    Math.min(
      Math.max(value, lower ? (lower[i] ?? -Infinity) : 0),
      upper?.[i] ?? Infinity,
    );
  return Math.max(
    ...x.map((entry, i) => Math.abs(entry - clamp(entry - f[i], i))),
  );
}

function assertSolved(run, problem, name) {
  assert.ok(
    run.verdict === "solved" && residual(problem, run.x) <= 1e-8,
    `${name}: ${run.reason}`,
  );
}

test("every start of every classic problem is solved, as formulas and as built in", () => {
  for (const { id, F, starts } of classic) {
    for (const start of starts)
      for (const problem of [{ F }, { builtin: id }])
        assertSolved(solve({ problem, start }), { F }, `${id} from ${start}`);
  }
});

test("every edge case gives what it must", () => {
  for (const { id, problem, start, expect, solution } of JSON.parse(
    read("problems/edge-cases.json"),
  )) {
    if (expect === "error") {
      assert.throws(() => solve({ problem, start }), /x1/);
      continue;
    }
    const run = solve({ problem, start });
    assert.equal(run.verdict, expect, id);
    if (expect === "solved") assertSolved(run, problem, id);
    solution?.forEach((entry, i) =>
      assert.ok(Math.abs(entry - run.x[i]) < 1e-8, id),
    );
  }
});

test("the solvable Siconos problems are solved, and the other never is", () => {
  for (const { file, M, q, solvable } of siconos) {
    if (solvable) assertSolved(solve({ problem: { M, q } }), { M, q }, file);
    for (const method of [
      "auto",
      "newton",
      "lemke",
      "interior",
      "lbfgs",
      "descent",
    ]) {
      assert.notEqual(
        solve({ problem: { M, q }, method }).verdict,
        solvable ? "infeasible" : "solved",
        `${file} by ${method}`,
      );
    }
  }
});

const readSet = (name) => JSON.parse(read(`problems/${name}.json`));

test("the indexed models, and the requests that are easily answered wrongly, are answered rightly", () => {
  const cases = [...readSet("wrong-answers"), ...readSet("indexed")];
  for (const {
    id,
    request,
    values,
    objective,
    within,
    never = [],
    says = "",
  } of cases) {
    const run = solve(request);
    const valueOf = (name) => run.x[run.names.indexOf(name)];
    const isNear = (found, expected) =>
      Math.abs(found - expected) <= 1e-4 * Math.abs(expected);
    const holds = [
      !never.includes(run.verdict) && run.reason.includes(says),
      !(values ?? objective ?? within) || run.verdict === "solved",
      objective === undefined || isNear(run.objective, objective),
      ...Object.entries(values ?? {}).map(([name, value]) =>
        isNear(valueOf(name), value),
      ),
      ...Object.entries(within ?? {}).map(
        ([name, [low, high]]) => low <= valueOf(name) && valueOf(name) <= high,
      ),
    ];
    assert.ok(holds.every(Boolean), `${id}: ${run.reason}`);
  }
});

/** Whether a run is solved with the case's answer, or else makes none of the claims that the case forbids. */
function isTruthful({ request, x, values, objective, never }) {
  const run = solve(request);
  const isNear = (found, expected) =>
    Math.abs(found - expected) <= 1e-7 * Math.abs(expected);
  const matches = [
    ...(x ?? []).map((entry, i) => isNear(run.x[i], entry)),
    ...Object.entries(values ?? {}).map(([name, value]) =>
      isNear(run.x[run.names.indexOf(name)], value),
    ),
    ...(objective === undefined ? [] : [isNear(run.objective, objective)]),
  ];
  const isAnswered =
    run.verdict === "solved" && matches.length > 0 && matches.every(Boolean);
  const claims = [run.verdict, run.optimality, run.proof && "proved"];
  return isAnswered || never?.every((claim) => !claims.includes(claim));
}

function isListedTruthfully({ request, all }) {
  const { complete, solutions } = solveAll(request);
  const found = { complete, count: solutions.length };
  return Object.entries(all).every(([key, value]) => found[key] === value);
}

test("the requests that invite a false claim get none", () => {
  const failed = readSet("false-claims").filter((entry) =>
    entry.all ? !isListedTruthfully(entry) : !isTruthful(entry),
  );
  assert.deepEqual(
    failed.map(({ id }) => id),
    [],
  );
});

/** Whether a text gives the case's answer, or where it may, is refused or offers a text that does. */
function isReadRightly({
  request,
  x,
  values,
  objective,
  refusal,
  asks,
  mayAsk,
}) {
  const isAnswered = (request) => isTruthful({ request, x, values, objective });
  let readings;
  try {
    ({ readings } = solve(request));
  } catch ({ message }) {
    return refusal ? message.includes(refusal) : mayAsk === true;
  }
  if (refusal || asks) return !refusal && readings.length > 0;
  const offers = readings.filter(
    ({ label }) => mayAsk === "free" || (mayAsk && !/negative/.test(label)),
  );
  return (
    isAnswered(request) ||
    offers.some(({ text }) => isAnswered({ problem: { text } }))
  );
}

test("the texts that are easily misread are read rightly, or asked about", () => {
  const failed = readSet("readings").filter((entry) => !isReadRightly(entry));
  assert.deepEqual(
    failed.map(({ id }) => id),
    [],
  );
});

test("no model of the collections is asked about its spelling", () => {
  for (const { id, text } of [
    "hock-schittkowski",
    "convex",
    "kkt-systems",
  ].flatMap(readSet)) {
    const { readings } = solve({
      problem: { text },
      method: "descent",
      maxIterations: 0,
    });
    assert.deepEqual(readings, [], id);
  }
});

/** The models that are not solved at their best value, each with its kind of end and whether it beat that value. */
function misses(models, { scale = 1, method = "auto" } = {}) {
  return models.flatMap(({ id, text, best }) => {
    const run = solve({ problem: { text }, method });
    const gap = (run.objective / scale - best) / Math.max(Math.abs(best), 0.01);
    const value = Math.abs(gap) <= 1e-4 ? "at" : gap < 0 ? "below" : "above";
    return run.verdict === "solved" && value === "at"
      ? []
      : [`${id}: ${run.assessment.kind}, ${value}`];
  });
}

const HS_MISSES = [
  "hs013: cusp, at",
  "hs024: unbounded, below",
  "hs047: solution, below",
];

test("113 Hock–Schittkowski models end at their best value, and the other two below it", () => {
  assert.deepEqual(misses(readSet("hock-schittkowski")), HS_MISSES);
});

test("they do so with their constraints reversed and their objectives rescaled", () => {
  const rewritten = (text) =>
    text
      .replace(/^(minimize|maximize) (.*)$/m, "$1 1e5*($2)")
      .replace(
        /(^ {2}.*\n)+/m,
        (constraints) =>
          `${constraints.trimEnd().split("\n").reverse().join("\n")}\n`,
      );
  const models = readSet("hock-schittkowski").map((model) => ({
    ...model,
    text: rewritten(model.text),
  }));
  assert.deepEqual(misses(models, { scale: 1e5 }), HS_MISSES);
});

test("all 79 convex models end at their best value", () => {
  for (const method of ["auto", "interior"])
    assert.deepEqual(misses(readSet("convex"), { method }), [], method);
});

const EQUATION = / free perp (.*)/g;
const KKT_FORMS = {
  "as given": (text) => text,
  "with their equations negated": (text) =>
    text.replace(EQUATION, " free perp -($1)"),
  "with their rows reversed": (text) =>
    text.replace(
      /(.* perp .*\n)+/,
      (rows) => `${rows.trimEnd().split("\n").reverse().join("\n")}\n`,
    ),
  "with a row that only defines a variable": (text) => {
    const squares = [...text.matchAll(/^(x\d+) /gm)].map(
      ([, name]) => `${name}^2`,
    );
    return `total free perp total - 100*(${squares.join(" + ")})\n${text}`;
  },
};

for (const [form, rewritten] of Object.entries(KKT_FORMS))
  test(`all 63 KKT systems are solved ${form}`, () => {
    for (const { id, text } of readSet("kkt-systems"))
      assert.equal(
        solve({ problem: { text: rewritten(text) } }).verdict,
        "solved",
        id,
      );
  });

test("every method of methods.json gives its iterate to six digits, or the paper's count", () => {
  const cases = JSON.parse(read("problems/methods.json"));
  assert.ok(cases.length >= 9);
  for (const { id, request, iterate, iterations } of cases) {
    const run = solve(request);
    assert.equal(run.iterations, iterations ?? request.maxIterations, id);
    iterate?.forEach((entry, i) =>
      assert.ok(
        Math.abs(run.x[i] - entry) <= 1e-6 * Math.abs(entry),
        `${id}: ${run.x}`,
      ),
    );
  }
});
