// `ncp-explorer solve FILE…`
/** @import { Problem, Run, SolveOptions } from "../pkg/ncp_explorer.js" */
import { existsSync } from "node:fs";
import { parseArgs } from "node:util";
import { decoded, inert, load, messageOf } from "./files.mjs";

/** @typedef {Pick<typeof import("../pkg/ncp_explorer.js"), "readProblem" | "solve">} Library */
/** @typedef {{ files: string[], notes?: string[], run?: Run, error?: string }} Outcome */

const USAGE = `ncp-explorer solve FILE… [--json] [--set NAME=VALUE]… [--method NAME|FILE] [--merit NAME]

Solves each file: formulas, a program (.lp, .mps or .qps), a matrix (text, .xlsx, .mat, .mtx, .npy or .npz) or a saved
scenario. M, q and the bounds may come in a file each. A FILE of - is the input.

  --json            prints a list with one result for each problem
  --set NAME=VALUE  gives a parameter another value
  --method NAME     auto (the default), newton, interior, lemke, lbfgs, descent, or one from the shelf, such as bfgs
  --method FILE     a method as text
  --merit NAME      what the method goes down: fb (the default), ms, min, penalized-fb or objective

Exits with 0 if every problem was solved, 1 if one was not, and 2 if something could not be read.`;
/** M, q, lower and upper. */
const MOST_PARTS = 4;
const DIGITS = 10;

/**
 * Files that make one problem together are one. Otherwise each is its own.
 * @param {Library} library
 * @param {string[]} names
 * @returns {Promise<{ files: string[], problem?: Problem, notes?: string[], error?: string }[]>}
 */
async function problemsIn({ readProblem }, names) {
  const loading = new Map();
  const loadOnce = (/** @type {string} */ name) =>
    loading.get(name) ?? loading.set(name, load(name)).get(name);
  const read = (/** @type {string[]} */ files) =>
    Promise.all(files.map(loadOnce))
      .then((loaded) => {
        const notes = /** @type {string[]} */ ([]);
        return {
          files,
          problem: readProblem(loaded, (note) => notes.push(note)),
          notes,
        };
      })
      .catch((error) => ({ files, error: messageOf(error) }));
  const apart = [];
  for (const name of names) apart.push(await read([name]));
  if (
    names.length === 1 ||
    names.length > MOST_PARTS ||
    apart.every((each) => "problem" in each)
  )
    return apart;
  const together = await read(names);
  return "problem" in together ? [together] : apart;
}

/**
 * A name keeps its meaning even if a file has it too.
 * @param {Library} library
 * @param {string | undefined} name
 * @returns {Promise<SolveOptions["method"]>}
 */
async function methodOf({ solve }, name) {
  /** @param {SolveOptions["method"]} method */
  const faultOf = (method) => {
    try {
      solve({ problem: { F: ["x1"] }, method, timeLimit: 0 });
      return "";
    } catch (fault) {
      return messageOf(fault);
    }
  };
  const id = /** @type {SolveOptions["method"]} */ (name);
  const isWord = /^[\w-]*$/.test(name ?? "") && !existsSync(name ?? "");
  if (name === undefined || !faultOf(id) || (isWord && name !== "-")) return id;
  const text = await load(name).then(
    ({ bytes }) => decoded(bytes),
    (error) => Promise.reject(new Error(`${name}: ${messageOf(error)}`)),
  );
  const fault = faultOf({ text });
  if (fault) throw new Error(`${name}: ${fault}`);
  return { text };
}

/** @param {string[]} settings */
function parametersOf(settings) {
  const entry = (/** @type {string} */ setting) => {
    const [, name, value] =
      /^\s*([^=]+?)\s*=\s*([-+]?[\d.]+(?:e[-+]?\d+)?)\s*$/i.exec(setting) ?? [];
    if (!Number.isFinite(Number(value)))
      throw new Error(
        `--set takes a name and a number, as in c=0.5, not “${setting}”.`,
      );
    return [name, Number(value)];
  };
  return Object.fromEntries(settings.map(entry));
}

/** @param {Run} run @returns {[string, number][]} */
const namedValues = ({ x, names }) =>
  x.map((value, i) => [names?.[i] ?? `x${i + 1}`, value]);

/** @param {Outcome} outcome */
function linesOf({ files, notes = [], run, error }) {
  if (!run) return [`${files.join(" and ")}: ${error}`];
  const objective =
    run.objective === undefined ? [] : [["objective", run.objective]];
  const values = [
    ...objective,
    ...namedValues(run),
    ...Object.entries(run.definitions ?? {}),
  ];
  return [
    `${files.join(" and ")}: ${run.verdict}`,
    ...notes.map((note) => `  ${note}`),
    `  ${run.reason}`,
    ...(run.verdict === "solved"
      ? []
      : ["  These values are where the run ended, and are not a solution:"]),
    ...values.map(
      ([name, value]) =>
        `  ${name} = ${Number(Number(value).toPrecision(DIGITS))}`,
    ),
  ];
}

/** @param {Outcome} outcome */
function recordOf({ files, notes, run, error }) {
  if (!run) return { files, error };
  const {
    verdict,
    reason,
    residual,
    iterations,
    objective,
    optimality,
    proof,
    definitions,
    halt,
  } = run;
  const values = Object.fromEntries(namedValues(run));
  return {
    files,
    notes,
    verdict,
    reason,
    values,
    definitions,
    objective,
    optimality,
    proof,
    residual,
    iterations,
    halt,
  };
}

/**
 * @param {string[]} args those after `solve`
 * @param {Library} library
 * @returns {Promise<number>} the exit code
 */
export async function solveFromCommandLine(args, library) {
  try {
    const { values, positionals } = parseArgs({
      args,
      allowPositionals: true,
      options: {
        json: { type: "boolean" },
        set: { type: "string", multiple: true },
        method: { type: "string" },
        merit: { type: "string" },
        help: { type: "boolean", short: "h" },
      },
    });
    if (values.help) return (console.log(USAGE), 0);
    if (positionals.length === 0)
      throw new Error("Name a file to solve. See ncp-explorer solve --help.");
    const settings = {
      method: await methodOf(library, values.method),
      merit: /** @type {SolveOptions["merit"]} */ (values.merit),
      parameters: parametersOf(values.set ?? []),
    };
    /** @type {Outcome[]} */
    const outcomes = [];
    for (const { files, problem, notes, error } of await problemsIn(
      library,
      positionals,
    )) {
      /** @type {Outcome} */
      const outcome = { files, notes, error };
      try {
        outcome.run = problem && library.solve({ problem, ...settings });
      } catch (fault) {
        outcome.error = messageOf(fault);
      }
      outcomes.push(outcome);
      if (!values.json)
        console[outcome.run ? "log" : "error"](
          linesOf(outcome).map(inert).join("\n"),
        );
    }
    if (values.json)
      console.log(JSON.stringify(outcomes.map(recordOf), null, 2));
    if (outcomes.some(({ run }) => !run)) return 2;
    return outcomes.every(({ run }) => run?.verdict === "solved") ? 0 : 1;
  } catch (error) {
    console.error(`ncp-explorer: ${inert(messageOf(error))}`);
    return 2;
  }
}
