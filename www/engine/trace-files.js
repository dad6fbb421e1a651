// The runs' traces, and sweeps, as files. Numbers keep every digit.
/** @import { _Session, _sweepData } from "../../pkg/ncp_explorer.js" */
/** @typedef {ReturnType<_Session["traces"]>} Runs */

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
 * @param {string[]} names
 * @param {Runs} runs
 */
export function traceCsv(names, runs) {
  const absent = names.length <= PADDED_VARIABLES ? names.map(() => "") : [];
  const rows = runs.flatMap(({ label, trace }) =>
    trace.map(
      (row) =>
        `${[csvText(label), ...SCALARS.map((key) => row[key])].concat(row.x ?? absent).join(",")}\r\n`,
    ),
  );
  return csvFile(["run", ...SCALARS].concat(names), rows);
}

/**
 * A value that was not found is an empty cell.
 * @param {ReturnType<typeof _sweepData>} curves
 */
export function sweepCsv({ parameter, names, samples }) {
  const rows = samples.map(({ at, values, outcome }) => {
    const cells = names.map((_, place) =>
      Number.isFinite(values[place]) ? values[place] : "",
    );
    return `${[at, ...cells, csvText(outcome)].join(",")}\r\n`;
  });
  return csvFile([parameter, ...names, "outcome"], rows);
}

/**
 * @param {string[]} head
 * @param {string[]} rows
 */
function csvFile(head, rows) {
  // Without the byte-order mark, Excel misreads Ψ and λ.
  return new Blob(
    ["\ufeff", `${head.map(csvText).join(",")}\r\n`].concat(rows),
    { type: "text/csv" },
  );
}

/**
 * JSON has no infinity or NaN, so those are written as strings.
 * @param {string[]} names
 * @param {object[]} runs
 */
export function traceJson(names, runs) {
  const json = JSON.stringify(
    { format: "ncp-explorer-trace", version: 1, names, runs },
    (_, value) =>
      typeof value === "number" && !Number.isFinite(value)
        ? String(value)
        : value,
  );
  return new Blob([json], { type: "application/json" });
}
