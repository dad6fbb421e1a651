// The runs' traces and sweeps as files. Numbers keep every digit.
/** @import { Problem, _Session, _sweepData } from "../../pkg/ncp_explorer.js" */
/** @typedef {ReturnType<_Session["traces"]>} Runs */
/** @typedef {{ problem: string, settings: string[] }} Origin What a table is of. It fills two last columns, where a run begins. */

const ORIGIN = ["problem", "settings"];
const SCALARS = /** @type {const} */ ([
  "iteration",
  "merit",
  "residual",
  "gradientNorm",
  "step",
  "trials",
  "evaluations",
  "jacobianEvaluations",
]);
/** With more variables, a row whose iterate was not stored ends early instead of in empty cells. */
const PADDED_VARIABLES = 100;

/**
 * A leading quote stops a spreadsheet from running the text as a formula.
 * @param {string} text
 */
export function csvText(text) {
  const inert = /^[\s]*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/**
 * @param {Origin} origin
 * @param {number} run
 * @param {number} row
 */
const originCells = ({ problem, settings }, run, row) =>
  row === 0 ? [problem, settings[run]].map(csvText) : ["", ""];

/**
 * @param {string[]} names
 * @param {Runs} runs
 * @param {Origin} origin
 */
export function traceCsv(names, runs, origin) {
  const absent = names.length <= PADDED_VARIABLES ? names.map(() => "") : null;
  const rows = runs.flatMap(({ label, trace }, run) =>
    trace.map((row, index) => {
      const x = row.x ?? absent;
      const scalars = [csvText(label), ...SCALARS.map((key) => row[key])];
      return x ? scalars.concat(x, originCells(origin, run, index)) : scalars;
    }),
  );
  return csvFile(["run", ...SCALARS].concat(names, ORIGIN), rows);
}

/**
 * A value that was not found is an empty cell.
 * @param {ReturnType<typeof _sweepData>} curves
 * @param {Origin} origin
 */
export function sweepCsv({ parameter, names, samples }, origin) {
  const rows = samples.map(({ at, values, outcome }, index) => {
    const cells = names.map((_, place) =>
      Number.isFinite(values[place]) ? values[place] : "",
    );
    return [at, ...cells, csvText(outcome), ...originCells(origin, 0, index)];
  });
  return csvFile([parameter, ...names, "outcome", ...ORIGIN], rows);
}

/**
 * @param {string[]} head
 * @param {(string | number)[][]} rows of cells that are ready to be written
 */
export function csvFile(head, rows) {
  // Without the byte-order mark, Excel misreads Ψ and λ.
  const lines = [head.map(csvText), ...rows].map(
    (row) => `${row.join(",")}\r\n`,
  );
  return new Blob(["\ufeff"].concat(lines), { type: "text/csv" });
}

/**
 * JSON has no infinity or NaN, so those are written as strings.
 * @param {{ title: string, problem: Problem, names: string[], runs: object[] }} contents
 */
export function traceJson(contents) {
  const json = JSON.stringify(
    { format: "ncp-explorer-trace", version: 1, ...contents },
    (_, value) =>
      typeof value === "number" && !Number.isFinite(value)
        ? String(value)
        : value,
  );
  return new Blob([json], { type: "application/json" });
}
