// Studies from JavaScript and from the terminal, their profiles, and their files.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { solverNames } from "../../www/study/names.js";
import { paperPlans, printedFor } from "../../www/study/paper.js";
import {
  firstPlan,
  plannedProblem,
  plannedSolver,
  spellOut,
} from "../../www/study/plan.js";
import { runStudyFile } from "../../www/study/terminal.js";
import { built } from "../built.mjs";
import {
  _costCurves,
  _studyProfile,
  solve,
  study,
  studyFile,
} from "./wasm.mjs";

const HS35 = { builtin: "hs35" };
const HALVING = {
  text: "# Halving\nparam t = 0.1\nrepeat; x = project(x - t*F(x)); end",
};

const inTerminal = (input, ...args) =>
  spawnSync(
    process.execPath,
    [built("bin/ncp-explorer.mjs"), "study", "-", ...args],
    { encoding: "utf8", input },
  );

for (const { name, costs, curves } of JSON.parse(
  readFileSync(new URL("perfprof_curves.json", import.meta.url)),
).tables)
  test(`the profile is perfprof's: ${name}`, () => {
    const all = Float64Array.from(costs.flat(), (cost) => cost ?? Infinity);
    const { profile } = _studyProfile(curves.map(String), all, "iterations");
    // It adds a corner at each end of its axis, where the curve does not rise.
    const rises = (curve) =>
      curve.filter(([, share], at) => share > (curve[at - 1]?.[1] ?? 0));
    assert.deepEqual(
      profile.map(({ steps }) => steps),
      curves.map(rises),
    );
  });

test("each cell is the run of solve, and the ratios follow from the cells", () => {
  const rule = { stop: "residual", tolerance: 1e-7, maxIterations: 2000 };
  const solvers = [
    { method: "lbfgs", merit: "ms", alpha: 2 },
    { method: "newton" },
    { method: HALVING },
  ];
  const cases = [
    { problem: HS35, start: 10 },
    { problem: HS35, start: { low: 0, high: 1, seed: 3, index: 2 } },
    { problem: { text: "param c = 1; F1 = x1 - c" }, parameters: { c: 0 } },
    { problem: { builtin: "unsolvable" } },
  ];
  for (const cost of ["iterations", "evaluations"]) {
    const { runs, profile } = study({
      cases,
      solvers: solvers.map((each) => ({ ...each, ...rule })),
      cost,
    });
    cases.forEach((each, row) => {
      const alone = solvers.map((solver) =>
        solve({ ...each, ...solver, ...rule }),
      );
      assert.deepEqual(
        runs[row].map((run) => [run.verdict, run[cost]]),
        alone.map((run) => [run.verdict, run[cost]]),
      );
      const costs = alone.map((run) =>
        /solved|approximate/.test(run.verdict)
          ? Math.max(1, run[cost])
          : Infinity,
      );
      assert.deepEqual(
        profile.map(({ ratios }) => ratios[row]),
        costs.map((own) => (own === Infinity ? own : own / Math.min(...costs))),
      );
    });
  }
});

test("a run that is shorter than the clock's tick has a time, and a clock that stands still ends the repeats", (context) => {
  const options = {
    cases: [{ problem: { F: ["x1 - 1"] } }],
    solvers: [{}, {}],
    cost: "seconds",
  };
  let readings = 0;
  const clock = context.mock.method(performance, "now", () =>
    Math.floor(readings++ / 50),
  );
  assert.deepEqual(
    study(options).runs[0].map(({ seconds }) => seconds > 0 && seconds < 1e-3),
    [true, true],
  );
  clock.mock.mockImplementation(() => 0);
  assert.deepEqual(
    study({ ...options, solvers: [{ method: "newton" }] }).profile[0].ratios,
    [1],
  );
});

test("a failure tells divergence from a value that is not finite, and from a slip", () => {
  const steps = ["x = x^2 + 1", "x = x + log(x - x)", "x = x(3)"];
  const { runs } = study({
    cases: [{ problem: { F: ["1/(1 + abs(x1)) + 1"] }, start: 2 }],
    solvers: steps.map((step) => ({
      method: { text: `repeat\n${step}\nend` },
    })),
  });
  assert.deepEqual(
    runs[0].map(({ failure }) => failure),
    [
      "the iterates diverge",
      "line 2 gives no finite value",
      "line 2 cannot be carried out",
    ],
  );
});

test("a run that runs away is not said to be outside its bounds", () => {
  const text = `t = 0.01
    repeat
      g = grad(x); s = -t*g; x = x + s; y = grad(x) - g
      t = min(max((s'*s)/(s'*y), 1e-10), 1e10)
    end`;
  const start = { low: 0, high: 10, seed: 1 };
  const each = { problem: { builtin: "tridiagonal", n: 200 }, start };
  const solver = { method: { text }, maxIterations: 10_000 };
  const { x } = solve({ ...each, ...solver });
  assert.ok(Math.min(...x) < -1e20);
  const { runs } = study({ cases: [each], solvers: [solver] });
  assert.equal(runs[0][0].failure, "running off to infinity");
});

test("failing on the hard cases does not lower a curve", () => {
  const runs = [
    [8, 1],
    [8, 5],
    [8, Infinity],
    [16, 1],
    [16, Infinity],
  ];
  const curve = { name: "A", place: 0, runs: Float64Array.from(runs.flat()) };
  assert.equal(
    _costCurves([curve], "n", "iterations").description,
    "A, 5 at n = 8, ∞ at n = 16.",
  );
});

test("bad input names its case or solver", () => {
  const [cases, solvers] = [[{ problem: HS35 }], [{}]];
  const refusals = [
    [
      { cases: [{ name: "mine", problem: { text: "F1 = (" } }], solvers },
      /^“mine”: /,
    ],
    [
      { cases: [...cases, { problem: HS35, start: [1] }], solvers },
      /^“case 2”: The start needs 4/,
    ],
    [{ cases, solvers: [{ name: "M", alpha: 1 }] }, /^“M”: α/],
    [{ cases, solvers: [{ start: 1 }] }, /Unknown key “start”/],
    [
      { cases, solvers, cost: "time" },
      /Choose one of: iterations, evaluations, seconds/,
    ],
    [{ cases }, /at least one problem and one solver/],
    [
      { cases: Array(50_001).fill(cases[0]), solvers: [{}, {}] },
      /limit of 100,000 runs/,
    ],
  ];
  for (const [options, message] of refusals)
    assert.throws(() => study(options), { message });
  const onProgress = () => assert.fail("from the listener");
  assert.throws(
    () => study({ cases, solvers: [{ onProgress }] }),
    /from the listener/,
  );
});

test("solvers are named by what tells them apart", () => {
  const slower = { text: HALVING.text.replace("0.1", "0.05") };
  const solvers = [
    plannedSolver("lbfgs"),
    plannedSolver("lbfgs", { memory: 7, merit: "ms" }),
    plannedSolver(HALVING),
    plannedSolver(slower),
    plannedSolver("newton", { name: "same" }),
    plannedSolver("auto", { name: "same" }),
  ];
  assert.deepEqual(solverNames(solvers), [
    ...["L-BFGS on Ψ, m = 5", "L-BFGS on M, m = 7"],
    ...["Halving, t = 0.1", "Halving, t = 0.05", "same #1", "same #2"],
  ]);
});

test("a printed count stands only beside the very run of the paper", () => {
  const [first] = paperPlans();
  const printed = (plan) => {
    const { cases, solvers } = spellOut(plan);
    return solvers.map((solver) => printedFor(cases[0], solver)?.iterations);
  };
  const solvers = [
    ...first.solvers,
    { ...first.solvers[1], alphas: [2] },
    plannedSolver("descent", { beta: 0.6 }),
  ];
  assert.deepEqual(printed({ ...first, solvers }), [
    35,
    10,
    undefined,
    undefined,
  ]);
  assert.deepEqual(
    printed({ ...first, rule: { ...first.rule, tolerance: 1e-6 } }),
    [undefined, undefined],
  );
});

test("names stay text in CSV and LaTeX", async () => {
  const name = '=1+1, "a" \\input{x} 50% #1 & $_^~ [λ₁ ≥ -2]';
  const outcome = await runStudyFile(
    studyFile({
      ...firstPlan(),
      title: "\\end{table}",
      problems: [
        plannedProblem(HS35, { name }),
        plannedProblem({ builtin: "billups" }),
      ],
      solvers: [plannedSolver("lemke", { name: "@cmd|' /C calc'!A0" })],
    }),
  );
  const [, row] = (await outcome.csv().text()).split("\r\n");
  assert.ok(
    row.includes(`,"'${name.replaceAll('"', '""')}",`) &&
      row.includes(",'@cmd"),
    row,
  );
  const latex = await outcome.latex().text();
  assert.ok(
    latex.includes(
      String.raw`\ensuremath{\backslash}input\{x\} 50\% \#1 \& \$\_`,
    ),
    latex,
  );
  assert.equal(latex.split("\\end{table}").length, 2);
  assert.match(latex, /^[\n -~]*$/);
  assert.match(latex, /0\\textsuperscript\{a\}/);
  assert.match(latex, /\(a\) does not apply/);
});

test("the terminal runs a saved study, or the options of study()", () => {
  const { bytes } = studyFile(paperPlans()[0]);
  assert.match(
    inTerminal(bytes).stdout,
    /^n = 8 +35 +10\n[^]*^solved +6 of 6 +6 of 6/m,
  );
  assert.match(
    inTerminal(bytes, "--latex").stdout,
    /^8 & 35 \(35\) & 10 \(10\) \\\\$/m,
  );
  assert.equal(inTerminal(bytes, "--csv").stdout.trim().split("\n").length, 13);
  const { cost, runs, profile } = JSON.parse(
    inTerminal(bytes, "--json", "--cost", "evaluations").stdout,
  );
  assert.deepEqual(
    [cost, profile[0].ratios[0]],
    ["evaluations", runs[0][0].evaluations / runs[0][1].evaluations],
  );
  const options = {
    cases: [{ name: "far\u001b[2J", problem: HS35, start: 10 }],
    solvers: [{ method: "lbfgs", merit: "ms" }],
  };
  const { stdout, status } = inTerminal(JSON.stringify(options));
  assert.match(stdout, /^far\ufffd\[2J +7 \(stuck at a stationary point\)$/m);
  assert.equal(status, 0);
});

test("the terminal says why a file cannot be run", () => {
  const withStart = {
    ...firstPlan(),
    problems: [plannedProblem(HS35, { starts: [[1, 2]] })],
  };
  const refusals = [
    ["F1 = x1", /holds no study/],
    [studyFile(firstPlan()).bytes.subarray(0, 300), /damaged or cut short/],
    [studyFile({ ...firstPlan(), solvers: 3 }).bytes, /“study” has a value/],
    [
      studyFile({ ...firstPlan(), solvers: [plannedSolver("LBFGS")] }).bytes,
      /at study\.solvers\[0\]\.method\./,
    ],
    [studyFile(withStart).bytes, /“HS 35”: The start needs 4 numbers/],
  ];
  for (const [input, message] of refusals) {
    const { status, stderr } = inTerminal(input);
    assert.match(stderr, message);
    assert.equal(status, 2);
  }
});
