// `ncp-explorer study FILE`
/** @import { Cost, Measurement, Profile, ProblemFile, StudyOptions } from "../pkg/ncp_explorer.js" */
import { parseArgs } from "node:util";
import { decoded, inert, load, messageOf } from "./files.mjs";

/** @typedef {Pick<typeof import("../pkg/ncp_explorer.js"), "study"> & { _runStudyFile: typeof import("../www/study/terminal.js").runStudyFile }} Library */
/** @typedef {{ conditions?: string, cost: Cost, cases: string[], runs: Measurement[][], profile: Profile[], csv?: () => Blob, latex?: () => Blob }} Outcome */

const USAGE = `ncp-explorer study FILE [--cost NAME] [--json | --csv | --latex]

Runs a study that the page has saved, and prints its table and totals. FILE may also hold the options of study()
as JSON, for which there is no CSV or LaTeX. A FILE of - is the input.

  --cost NAME  what the solvers are compared by: iterations, evaluations or seconds
  --json       prints the cases' names, the runs and the profile. A ratio of null is a failure
  --csv        prints a row for each run
  --latex      prints the table for booktabs

Exits with 0 if the study has been run, whatever its runs came to, and 2 if it could not be read.`;
const COSTS = /** @type {const} */ (["iterations", "evaluations", "seconds"]);
const FORMATS = /** @type {const} */ (["json", "csv", "latex"]);

/** @param {ProblemFile} file @returns {StudyOptions | undefined} */
function optionsIn({ bytes }) {
  try {
    const value = JSON.parse(decoded(bytes));
    return "cases" in value ? value : undefined;
  } catch {
    // The library's reader says what is wrong.
    return undefined;
  }
}

/**
 * @param {Library} library
 * @param {ProblemFile} file
 * @param {Cost} [chosen]
 * @returns {Promise<Outcome>}
 */
async function run(library, file, chosen) {
  const options = optionsIn(file);
  if (!options) return library._runStudyFile(file, chosen);
  const cost = chosen ?? options.cost ?? "iterations";
  const found = library.study({ ...options, cost });
  const cases = options.cases.map(({ name }, place) =>
    String(name ?? `case ${place + 1}`),
  );
  return { ...found, cost, cases };
}

/** @param {Outcome} outcome */
function linesOf({ conditions, cost, cases, runs, profile }) {
  const amount = (/** @type {number} */ value) =>
    String(cost === "seconds" ? value.toPrecision(2) : value);
  /** @param {Measurement} run */
  const cell = (run) =>
    run.failure ? `${amount(run[cost])} (${run.failure})` : amount(run[cost]);
  const rows = [
    [cost, ...profile.map(({ name }) => name)],
    ...runs.map((row, place) => [cases[place], ...row.map(cell)]),
    ["solved", ...profile.map(({ solved }) => `${solved} of ${cases.length}`)],
    [
      "median of those",
      ...profile.map(({ median }) => (median === null ? "-" : amount(median))),
    ],
  ].map((row) => row.map(inert));
  const widths = rows[0].map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, row[column].length), 0),
  );
  const table = rows.map((row) =>
    row
      .map((text, column) => text.padEnd(widths[column]))
      .join("  ")
      .trimEnd(),
  );
  return conditions ? [...table, conditions] : table;
}

/**
 * @param {string[]} args those after `study`
 * @param {Library} library
 * @returns {Promise<number>} the exit code
 */
export async function studyFromCommandLine(args, library) {
  try {
    const flag = /** @type {const} */ ({ type: "boolean" });
    const { values, positionals } = parseArgs({
      args,
      allowPositionals: true,
      options: {
        cost: { type: "string" },
        json: flag,
        csv: flag,
        latex: flag,
        help: { ...flag, short: "h" },
      },
    });
    if (values.help) return (console.log(USAGE), 0);
    const [format, ...others] = FORMATS.filter((name) => values[name]);
    const cost = COSTS.find((name) => name === values.cost);
    if (positionals.length !== 1)
      throw new Error("Name one file. See ncp-explorer study --help.");
    if (others.length > 0)
      throw new Error("Choose one of --json, --csv and --latex.");
    if (values.cost !== cost)
      throw new Error(`--cost takes one of: ${COSTS.join(", ")}.`);
    const [name] = positionals;
    const outcome = await load(name)
      .then((file) => run(library, file, cost))
      .catch((error) =>
        Promise.reject(new Error(`${name}: ${messageOf(error)}`)),
      );
    if (!format) console.log(linesOf(outcome).join("\n"));
    else if (format === "json") {
      const { cases, runs, profile } = outcome;
      console.log(
        JSON.stringify({ cost: outcome.cost, cases, runs, profile }, null, 2),
      );
    } else {
      const text = await outcome[format]?.().text();
      if (!text)
        throw new Error(`--${format} needs a study that the page has saved.`);
      console.log(text.trimEnd().split(/\r?\n/).map(inert).join("\n"));
    }
    return 0;
  } catch (error) {
    console.error(`ncp-explorer: ${inert(messageOf(error))}`);
    return 2;
  }
}
