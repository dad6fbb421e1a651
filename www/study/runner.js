// Makes the runs that a study still lacks, a portion at a time.
/** @import { Measurement, Problem, Start } from "../../pkg/ncp_explorer.js" */
/** @import { Pool } from "../engine/pool.js" */
/** @import { Fault } from "../types.js" */
/** @import { Results } from "./results.js" */
import { STOPPED } from "../engine/engine.js";

/** A study is cut into this many portions, so that the workers end together and the table fills evenly. */
const PORTIONS = 200;
const LARGEST_PORTION = 100;

/**
 * Reads each problem and tries its starts, so that a slip stops the study before it begins.
 * @param {Results} results
 * @param {Pick<Pool, "call">} pool
 * @param {AbortSignal} signal
 */
async function check({ cases, runs }, pool, signal) {
  /** @type {Map<Problem, { title: string, starts: Start[] }>} */
  const problems = new Map();
  cases.forEach(({ problem, title, start, n }, row) => {
    if (runs[row].every(Boolean)) return;
    const known = problems.get(problem);
    const starts = known?.starts ?? [];
    if (Array.isArray(start)) starts.push(start);
    if (!known)
      problems.set(problem, {
        title: n ? `${title}, n = ${n}` : title,
        starts,
      });
  });
  await Promise.all(
    [...problems].map(([problem, { title, starts }]) =>
      pool.call(signal, problem, "spelledOut", starts).catch((fault) => {
        if (fault === STOPPED) throw fault;
        throw new Error(`“${title}”: ${/** @type {Fault} */ (fault).message}`);
      }),
    ),
  );
}

/** The missing cells, in portions of one problem each. @param {Results} results */
function portionsOf({ cases, runs, total }) {
  const size = Math.min(Math.ceil(total / PORTIONS), LARGEST_PORTION);
  /** @type {{ problem: Problem, cells: [number, number][] }[]} */
  const portions = [];
  cases.forEach(({ problem }, row) =>
    runs[row].forEach((run, column) => {
      if (run) return;
      const last = portions.at(-1);
      if (last?.problem === problem && last.cells.length < size)
        last.cells.push([row, column]);
      else portions.push({ problem, cells: [[row, column]] });
    }),
  );
  return portions;
}

/**
 * @param {Results} results
 * @param {Pick<Pool, "call">} pool
 * @param {AbortSignal} signal
 * @param {(share: number) => void} [report] is called after each portion
 */
export async function complete(results, pool, signal, report) {
  await check(results, pool, signal);
  const [{ cases, solvers, total }, portions] = [results, portionsOf(results)];
  let missing = portions.reduce((sum, { cells }) => sum + cells.length, 0);
  await Promise.all(
    portions.map(async ({ problem, cells }) => {
      const runs = cells.map(([row, column]) => ({
        ...solvers[column].run,
        start: cases[row].start,
      }));
      /** @type {Measurement[]} */
      const measured = await pool.call(signal, problem, "measure", {
        runs,
        total,
      });
      cells.forEach(
        ([row, column], at) => (results.runs[row][column] = measured[at]),
      );
      missing -= cells.length;
      report?.(1 - missing / total);
    }),
  );
}
