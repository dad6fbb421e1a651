// Convex models and structured matrices of a real size. The collections are read from ../shared, if it is there.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import highsModule from "highs";
import { initSync, solve, solveAll, sweep } from "../pkg/ncp_explorer.js";
import { race, report, short } from "./measure.mjs";

initSync({
  module: readFileSync(new URL("../pkg/ncp_explorer_bg.wasm", import.meta.url)),
});

/** Its types describe the CommonJS build. */
const loadHighs = /** @type {typeof highsModule.default} */ (
  /** @type {unknown} */ (highsModule)
);

/**
 * @param {string} name
 * @returns {{ id: string, kind: string, text: string, best: number }[]}
 */
function collection(name) {
  const path = new URL(`../../shared/problems/${name}.json`, import.meta.url);
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : [];
}

/** @param {number[]} values */
const sum = (values) => values.reduce((total, value) => total + value, 0);

/**
 * @param {{ id: string, best: number }} model
 * @param {number | undefined} objective
 */
function checkOptimum({ id, best }, objective = NaN) {
  if (!(Math.abs(objective - best) <= 1e-4 * Math.max(Math.abs(best), 0.01)))
    throw new Error(`${id} ends at ${objective}, not at ${best}.`);
}

/**
 * A linear program of the collection in CPLEX's LP format, which is what HiGHS reads.
 * @param {string} text
 */
function lpFormat(text) {
  const [head, constraints] = text.replaceAll("*", " ").split("subject to\n");
  const [objective, ...bounds] = head.trim().split("\n");
  return [
    objective.replace("minimize", "Minimize\n"),
    "Subject To",
    constraints,
    "Bounds",
    ...bounds,
    "End",
  ].join("\n");
}

export async function linearPrograms() {
  const [models, highs] = [
    collection("convex").filter(({ kind }) => kind === "LP"),
    await loadHighs(),
  ];
  const times = models.map((model) => {
    const theirs = lpFormat(model.text);
    return race([
      () =>
        checkOptimum(model, solve({ problem: { text: model.text } }).objective),
      () => checkOptimum(model, highs.solve(theirs).ObjectiveValue),
    ]);
  });
  const [ours, peer] = [0, 1].map((side) =>
    sum(times.map((pair) => pair[side])),
  );
  const worst = Math.max(...times.map((pair) => pair[0] / pair[1]));
  report(
    `${models.length} Netlib LPs, from their text`,
    `${short(ours)} ms in all`,
    `HiGHS in wasm, ${short(peer)} ms: ${short(ours / peer)}× its time, at worst ${short(worst)}×`,
    "faster",
    models.length ? ours < peer : null,
  );
}

export function newParameter() {
  const [model] = collection("convex").sort(
    (a, b) => b.text.length - a.text.length,
  );
  if (!model) return;
  const text = `param scale = 1\n${model.text.replace(/^minimize (.*)/m, "minimize scale*($1)")}`;
  const values = Array.from({ length: 10 }, (_, k) => k + 1);
  const request = {
    problem: { text },
    method: /** @type {const} */ ("descent"),
    maxIterations: 0,
  };
  const [swept, anew] = race([
    () => sweep({ ...request, parameter: "scale", values }),
    () =>
      values.map((scale) =>
        solve({
          ...request,
          problem: { text: text.replace("= 1", `= ${scale}`) },
        }),
      ),
  ]).map((time) => time / values.length);
  report(
    `a new parameter value, in ${short(text.length / 1000)} KB of text`,
    `${short(swept)} ms`,
    `reading the text anew, ${short(anew)} ms`,
    "no parsing, so less",
    swept < anew,
  );
}

export function quadraticPrograms() {
  const models = collection("convex").filter(({ kind }) => kind === "QP");
  const times = race(
    models.map(
      (model) => () =>
        checkOptimum(model, solve({ problem: { text: model.text } }).objective),
    ),
    3,
  );
  const ours = `at most ${short(Math.max(...times))} ms; ${short(sum(times))} ms in all`;
  const isMet = models.length ? Math.max(...times) < 1000 : null;
  report(
    `${models.length} Maros–Mészáros QPs`,
    ours,
    "",
    "each under 1 s",
    isMet,
  );
}

export function hockSchittkowski() {
  const models = collection("hock-schittkowski");
  const began = performance.now();
  const runs = models.map(({ text }) => solve({ problem: { text } }));
  const seconds = (performance.now() - began) / 1000;
  const inPhases = sum(
    runs.flatMap(({ phases }) => phases.map((phase) => phase.seconds)),
  );
  report(
    `${models.length} Hock–Schittkowski models`,
    `${short(seconds)} s in all, ${short(inPhases)} s of it in \`phases\``,
    "",
    "under 10 s",
    models.length ? seconds < 10 : null,
  );
}

export function timeLimits() {
  const calls = [
    () =>
      sweep({
        problem: {
          text: "param c = 1\nx[i] ⊥ x[i]^3 + x[i] - c*i for i in 1..5000",
        },
        parameter: "c",
        values: Array.from({ length: 1000 }, (_, k) => k + 1),
        timeLimit: 1,
      }),
    () =>
      solveAll({
        problem: { text: "x[i] ⊥ 1 - x[i] for i in 1..20" },
        timeLimit: 1,
      }),
  ];
  const seconds = race(calls, 3).map((time) => time / 1000);
  report(
    "`timeLimit: 1` on a sweep of 1,000 values over 5,000 variables, and on `solveAll` with 2²⁰ solutions",
    `${seconds.map(short).join(" and ")} s`,
    "",
    "under 1.5 s",
    Math.max(...seconds) < 1.5,
  );
}

export function kktSystems() {
  const systems = collection("kkt-systems");
  const began = performance.now();
  const solved = systems.filter(
    ({ text }) => solve({ problem: { text } }).verdict === "solved",
  ).length;
  const ours = `${solved} solved, in ${short((performance.now() - began) / 1000)} s`;
  const isMet = systems.length ? solved === systems.length : null;
  report(
    `${systems.length} KKT systems`,
    ours,
    "PATH is recorded as solving all",
    "all",
    isMet,
  );
}

/**
 * In a new process, so that its memory is its own.
 * @param {keyof typeof import("./structured.mjs").families} family
 * @param {number} n
 * @returns {{ seconds: number, megabytes: number }}
 */
function structured(family, n) {
  const script = fileURLToPath(new URL("structured.mjs", import.meta.url));
  return JSON.parse(
    execFileSync(process.execPath, [script, family, String(n)], {
      encoding: "utf8",
    }),
  );
}

export function denseRowsAndMatrices() {
  const [small, large] = [12_000, 100_000].map((n) => structured("arrow", n));
  report(
    "a diagonal LCP with a dense row and column, n = 12,000 and 100,000",
    `${short(small.seconds)} and ${short(large.seconds)} s; ${short(small.megabytes)} and ${short(large.megabytes)} MB`,
    "",
    "seconds, under 200 MB",
    large.seconds < 10 && large.megabytes < 200,
  );
  const { seconds } = structured("manyConstraints", 5000);
  report(
    "two variables under 5,000 constraints",
    `${short(seconds)} s`,
    "",
    "under 1 s",
    seconds < 1,
  );
  const dense = structured("dense", 2000).seconds;
  report(
    "a dense positive definite LCP, n = 2,000",
    `${short(dense)} s`,
    "",
    "under 5 s",
    dense < 5,
  );
}
