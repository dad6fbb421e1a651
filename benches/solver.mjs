// The solver in Node.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { catalog, initSync, solveAll, solveMany } from "../pkg/ncp_explorer.js";
import { plainJavaScript } from "./baseline.mjs";
import { quantile, race, report, short } from "./measure.mjs";

const here = (/** @type {string} */ name) =>
  fileURLToPath(new URL(name, import.meta.url));
const STARTS = 16_384;
const HS35 = {
  M: [
    [4, 2, 2, 1],
    [2, 4, 0, 1],
    [2, 0, 2, 2],
    [-1, -1, -2, 0],
  ],
  q: [-8, -6, -4, 3],
};
const HS35_ROWS = [
  "4*x1 + 2*x2 + 2*x3 + x4 - 8",
  "2*x1 + 4*x2 + x4 - 6",
  "2*x1 + 2*x3 + 2*x4 - 4",
  "3 - x1 - x2 - 2*x3",
];
const HS34_MODEL =
  "maximize x1\nsubject to\nx2 >= exp(x1)\nx3 >= exp(x2)\nx1 <= 100\nx2 <= 100\nx3 <= 10";

/**
 * Seeded, uniform in [0, high].
 * @param {number} count
 * @param {number} high
 */
function randomStarts(count, high) {
  let state = 1;
  return Float64Array.from(
    { length: count },
    () => (high * (state = (state * 48271) % 2147483647)) / 2147483647,
  );
}

export async function manyStarts() {
  initSync({ module: readFileSync(here("../pkg/ncp_explorer_bg.wasm")) });
  /** @type {(problem: import("../pkg/ncp_explorer.js").Problem, starts: Float64Array) => () => unknown} */
  const ours = (problem, starts) => () =>
    solveMany({ problem, method: "lbfgs", starts });
  const [starts, peer] = [
    randomStarts(4 * STARTS, 100),
    await plainJavaScript(HS35.M, HS35.q),
  ];
  const theirs = () =>
    peer &&
    Array.from({ length: STARTS }, (_, index) =>
      peer(starts.subarray(4 * index, 4 * index + 4)),
    );
  const [matrix, formulas, plain] = race([
    ours(HS35, starts),
    ours({ F: HS35_ROWS }, starts),
    theirs,
  ]).map((time) => (1000 * time) / STARTS);
  const against = peer
    ? `plain JavaScript, ${short(plain)} µs: ours is ${short(plain / matrix)}× faster`
    : "../shared/plain-lbfgs.mjs is absent";
  report(
    "`solveMany`, HS 35 as M and q, 16,384 starts",
    `${short(matrix)} µs a solve`,
    against,
    "2× faster; aim 4×",
    peer && plain >= 2 * matrix,
  );
  report(
    "the same as formulas",
    `${short(formulas)} µs`,
    `${short(formulas / matrix)}× the matrix form`,
    "within 1.5×",
    formulas <= 1.5 * matrix,
  );

  const fewer = randomStarts(8 * 1024, 2);
  const [builtin, typed] = race([
    ours({ builtin: "hs34" }, fewer),
    ours({ text: HS34_MODEL }, fewer),
  ]).map((time) => (1000 * time) / 1024);
  report(
    "HS 34 typed as a model",
    `${short(typed)} µs`,
    `${short(typed / builtin)}× the built-in form, itself formulas`,
    "within 1.5×",
    typed <= 1.5 * builtin,
  );
}

/**
 * The median of three solves, each in a new process so that its memory is its own.
 * @param {import("../pkg/ncp_explorer.js").SolveOptions & { only?: "reading" }} options
 * @returns {{ seconds: number, megabytes: number, iterations: number, sum: number, verdict: string }}
 */
function alone(options) {
  const runs = [0, 1, 2].map(() =>
    JSON.parse(
      execFileSync(
        process.execPath,
        [here("one-solve.mjs"), JSON.stringify(options)],
        { encoding: "utf8" },
      ),
    ),
  );
  return {
    ...runs[0],
    seconds: quantile(
      runs.map((run) => run.seconds),
      0.5,
    ),
  };
}

export function obstacle() {
  for (const side of [100, 300]) {
    const { seconds, megabytes, sum, verdict } = alone({
      problem: { builtin: "obstacle", n: side * side },
    });
    const { status, stdout } = spawnSync(
      "/usr/bin/python3",
      [here("obstacle_petsc.py"), String(side)],
      {
        encoding: "utf8",
      },
    );
    const peer = status === 0 ? JSON.parse(stdout) : null;
    if (verdict !== "solved" || Math.abs((peer?.sum ?? sum) - sum) > 1e-4)
      throw new Error(
        `The obstacle's sum is ${sum} (${verdict}), but PETSc's is ${peer?.sum}.`,
      );
    const against = peer
      ? `native PETSc, ${short(peer.seconds)} s: ours is ${short(peer.seconds / seconds)}× faster`
      : "needs Debian's python3-petsc4py";
    report(
      `\`obstacle\`, n = ${(side * side).toLocaleString("en")}`,
      `${short(seconds)} s, ${short(megabytes)} MB`,
      against,
      "faster, under 500 MB",
      peer && seconds < peer.seconds && megabytes < 500,
    );
  }
}

export function scaling() {
  const [small, large] = [1e5, 1e6].map((n) => {
    const { seconds, iterations, megabytes } = alone({
      problem: { builtin: "tridiagonal", n },
      method: "lbfgs",
    });
    return { time: (1000 * seconds) / iterations, megabytes };
  });
  const [time, memory] = [
    large.time / small.time,
    large.megabytes / small.megabytes,
  ];
  const ours = `${short(small.time)} and ${short(large.time)} ms an iteration; ${short(small.megabytes)} and ${short(large.megabytes)} MB`;
  report(
    "`tridiagonal`, L-BFGS, n = 10⁵ and 10⁶",
    ours,
    `${short(time)}× the time, ${short(memory)}× the memory`,
    "linear: 10×, give or take caches",
    time < 15 && memory < 12,
  );
}

export function indexedText() {
  const text = `m = 300; h = 1/(m + 1)
s(i, j) = sin(9.2*i*h)*sin(9.3*j*h)
v[i, j] = 0   for i in {0, m + 1}, j in 1..m
v[i, j] = 0   for i in 1..m, j in {0, m + 1}
s(i, j)^3 <= v[i, j] <= s(i, j)^2 + 0.2 ⊥ 4v[i, j] - v[i-1, j] - v[i+1, j] - v[i, j-1] - v[i, j+1] - h^2   for i in 1..m, j in 1..m`;
  const [typed, builtin] = [
    { text },
    { builtin: "obstacle", n: 300 * 300 },
  ].map((problem) => alone({ problem }));
  if (Math.abs(typed.sum - builtin.sum) > 1e-4)
    throw new Error(`The typed obstacle's sum is ${typed.sum}.`);
  const reading = alone({ problem: { text }, only: "reading" }).seconds;
  report(
    "that obstacle as five lines of text",
    `${short(typed.seconds)} s, with reading`,
    `${short(typed.seconds / builtin.seconds)}× the built-in one`,
    "within 2×",
    typed.seconds <= 2 * builtin.seconds,
  );
  report(
    "reading those five lines",
    `${short(reading)} s`,
    "",
    "0.7 s",
    reading <= 0.7,
  );
}

export function everySolution() {
  initSync({ module: readFileSync(here("../pkg/ncp_explorer_bg.wasm")) });
  const small = catalog().filter(({ n }) => n <= 4);
  const searches = small.map(
    ({ id }) =>
      () =>
        solveAll({ problem: { builtin: id } }),
  );
  const [times, isComplete] = [
    race(searches, 3),
    searches.map((search) => search().complete),
  ];
  const slowest = (/** @type {boolean} */ complete) =>
    short(Math.max(...times.filter((_, at) => isComplete[at] === complete)));
  const open = small
    .filter((_, at) => !isComplete[at])
    .map(({ id }) => `\`${id}\``);
  report(
    `\`solveAll\`, the ${small.length} problems of the catalogue with n ≤ 4`,
    `at most ${slowest(true)} ms; ${slowest(false)} ms for ${open.join(", ")}, left undecided`,
    "",
    "under 1 s each",
    Math.max(...times) < 1000,
  );
}
