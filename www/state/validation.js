// Checks a scenario that comes from outside: a link, a file or a draft.
/** @import { Scenario } from "../types.js" */
import { allMerits, allViews } from "./lists.js";
import { readingOf } from "./methods.js";
import {
  CONTROLS,
  MOST_PINS,
  MOST_PROBLEMS,
  MOST_SOLVERS,
  OPENING,
  OPENING_OF_VERSION_1,
  VERSION,
  checkSettings,
} from "./scenario.js";
import { asOpened } from "./exercise.js";

/** That of a list or an object also gives the check of each of its parts. @typedef {((value: any) => boolean) & { ofPart?: (key: string) => Check | undefined, keys?: string[] }} Check */

/** @type {Check} */
const isObject = (value) =>
  typeof value === "object" && value !== null && !Array.isArray(value);
/** @type {Check} */
const isFlag = (value) => typeof value === "boolean";
/** @type {Check} */
const isCount = (value) =>
  Number.isInteger(value) && value >= 0 && value < 2 ** 32;
/** @type {(check: Check) => Check} */
const orNull = (check) =>
  Object.assign(
    (/** @type {unknown} */ value) => value === null || check(value),
    check,
  );
/** @type {(choices: unknown[]) => Check} */
const oneOf = (choices) => (value) => choices.includes(value);
/** @type {(check: Check, least?: number, most?: number) => Check} */
const listOf = (check, least = 0, most = Infinity) =>
  Object.assign(
    (/** @type {unknown} */ value) =>
      Array.isArray(value) &&
      value.length >= least &&
      value.length <= most &&
      value.every(check),
    { ofPart: () => check },
  );
/** @type {(checks: Record<string, Check>) => Check} */
const shaped = (checks) =>
  Object.assign(
    (/** @type {any} */ value) =>
      isObject(value) &&
      Object.keys(value).length === Object.keys(checks).length &&
      Object.entries(checks).every(([key, check]) => check(value[key])),
    {
      ofPart: (/** @type {string} */ key) =>
        Object.hasOwn(checks, key) ? checks[key] : undefined,
      keys: Object.keys(checks),
    },
  );

/**
 * The way to the part of `value` that fails `check`, as "[1].method".
 * @param {Check | undefined} check
 * @param {any} value
 * @returns {string}
 */
function placeOfFault(check, value) {
  if (!check?.ofPart || typeof value !== "object" || !value) return "";
  const keys = [...Object.keys(value), ...(check.keys ?? [])];
  const key = keys.find((key) => !check.ofPart?.(key)?.(value[key]));
  if (key === undefined) return "";
  const step = Array.isArray(value) ? `[${key}]` : `.${key.slice(0, 40)}`;
  return step + placeOfFault(check.ofPart(key), value[key]);
}

/** @type {Check} */
const isText = (value) => typeof value === "string";
/** @type {Check} */
const isMethodId = (id) => isText(id) && id !== "own" && !readingOf(id).fault;
/** A text may have an error, as a problem's may. @type {Check} */
const isMethod = (method) =>
  isMethodId(method) || shaped({ text: isText })(method);
/** @type {Check} */
const isMerit = (merit) => allMerits().some(({ id }) => id === merit);
/** @type {Check} */
const isStart = (start) =>
  Number.isFinite(start) || listOf(Number.isFinite)(start);
const isStop = oneOf(["merit", "gradient", "residual"]);
const METHOD = {
  method: isMethod,
  memory: isCount,
  sigma: Number.isFinite,
  beta: Number.isFinite,
  rho: Number.isFinite,
};
const RUN = {
  ...METHOD,
  alpha: Number.isFinite,
  start: orNull(isStart),
  stop: orNull(isStop),
  tolerance: orNull(Number.isFinite),
  maxIterations: orNull(isCount),
};

/** @type {Check} */
const isParameters = (values) =>
  isObject(values) && Object.values(values).every(Number.isFinite);
/** @type {Check} */
const isPinnedMerit = (merit) =>
  isMerit(merit) || shaped({ phi: isText })(merit);
/** @type {Check} */
const isPin = (pin) =>
  shaped({ ...RUN, merit: isPinnedMerit, parameters: isParameters })({
    parameters: {},
    ...pin,
  });
/** @type {Check} */
const isRange = (ends) =>
  listOf((end) => Number.isFinite(end) && Math.abs(end) <= 1e100, 2, 2)(ends) &&
  ends[0] < ends[1];

/** @type {(most: number) => Check} */
const isTextUpTo = (most) => (value) => isText(value) && value.length <= most;
export const [LONGEST_TITLE, LONGEST_QUESTION] = [200, 2000];

/** What each field of the random-start experiment must be, in words and as a check.
 * @type {Record<keyof Scenario["experiment"], [string, Check]>} */
export const EXPERIMENT = {
  count: [
    "a whole number from 1 to 100,000",
    (count) => isCount(count) && count >= 1 && count <= 100_000,
  ],
  low: [
    "between −1e100 and 1e100",
    (end) => Number.isFinite(end) && Math.abs(end) <= 1e100,
  ],
  high: [
    "between −1e100 and 1e100",
    (end) => Number.isFinite(end) && Math.abs(end) <= 1e100,
  ],
  seed: ["a whole number from 0 to 4,294,967,295", isCount],
};

const isExperiment = shaped(
  Object.fromEntries(
    Object.entries(EXPERIMENT).map(([key, [, check]]) => [key, check]),
  ),
);
const isName = isTextUpTo(LONGEST_TITLE);
const isPlannedProblem = shaped({
  name: isName,
  problem: isObject,
  sizes: listOf(isCount),
  starts: orNull(
    (starts) => listOf(isStart, 1)(starts) || isExperiment(starts),
  ),
});
const isPlannedSolver = shaped({
  ...METHOD,
  name: isName,
  merit: isPinnedMerit,
  alphas: listOf(Number.isFinite, 1, MOST_SOLVERS),
});
/** The ranges of its settings are checked when it is run. */
export const isPlan = shaped({
  title: isName,
  problems: listOf(isPlannedProblem, 0, MOST_PROBLEMS),
  solvers: listOf(isPlannedSolver, 0, MOST_SOLVERS),
  rule: orNull(
    shaped({
      stop: isStop,
      tolerance: Number.isFinite,
      maxIterations: isCount,
    }),
  ),
  cost: oneOf(["iterations", "evaluations", "seconds"]),
});

/** The solver checks the inside of the problem. @type {Record<keyof Scenario, Check>} */
const CHECKS = {
  ...RUN,
  problem: isObject,
  merits: (merits) =>
    listOf(isMerit, 1)(merits) && new Set(merits).size === merits.length,
  phi: isText,
  beside: orNull(isMethodId),
  pins: listOf(isPin, 0, MOST_PINS),
  k: orNull(isCount),
  line: orNull(isCount),
  listed: orNull(isMerit),
  axes: orNull(listOf(isCount, 2, 2)),
  suspense: isFlag,
  subject: oneOf([null, "problem", "merit"]),
  relief: orNull(
    (/** @type {number[]} */ pose) =>
      listOf(Number.isFinite, 2, 2)(pose) && pose[1] >= 0 && pose[1] <= 90,
  ),
  cones: orNull(
    (/** @type {number} */ reach) => Number.isFinite(reach) && reach > 0,
  ),
  shading: oneOf(["lowest", "slice"]),
  bestFit: isFlag,
  window: orNull(listOf(listOf(Number.isFinite, 2, 2), 2, 2)),
  quantity: oneOf(["merit", "residual", "gradient"]),
  abscissa: oneOf(["iterations", "evaluations"]),
  tab: orNull((tab) => allViews().some(({ id }) => id === tab)),
  experiment: isExperiment,
  sweep: shaped({
    parameter: orNull(isText),
    range: orNull(isRange),
    shown: orNull(listOf(isText)),
  }),
  point: orNull(isText),
  study: orNull(isPlan),
  page: oneOf(["explore", "lessons", "lab", "study", "tables", "editor"]),
  lesson: orNull(
    shaped({ id: isText, step: isCount, answer: orNull(isCount) }),
  ),
  exercise: orNull(
    shaped({
      title: isTextUpTo(LONGEST_TITLE),
      question: isTextUpTo(LONGEST_QUESTION),
    }),
  ),
  outcome: oneOf(["open"]),
  focus: isFlag,
  withText: isFlag,
  present: isFlag,
  embed: isFlag,
  hide: listOf(oneOf(CONTROLS.map(([control]) => control))),
};

/**
 * The whole scenario that `stored` stands for. Throws if any part of it is wrong.
 * @param {unknown} stored the fields that differ from the opening view
 * @param {number} [version] of the format that it was stored in
 * @returns {Scenario}
 */
export function validScenario(stored, version = VERSION) {
  if (!isObject(stored)) throw new Error("It holds no scenario.");
  const scenario = {
    ...(version === 1 ? OPENING_OF_VERSION_1 : OPENING),
    .../** @type {object} */ (stored),
  };
  for (const [key, value] of Object.entries(scenario)) {
    if (!Object.hasOwn(CHECKS, key))
      throw new Error(
        `It has a setting that this version does not know: “${key.slice(0, 40)}”.`,
      );
    const check = CHECKS[/** @type {keyof Scenario} */ (key)];
    if (check(value)) continue;
    const place = placeOfFault(check, value);
    throw new Error(
      `Its setting “${key}” has a value that cannot be used${place && `, at ${key}${place}`}.`,
    );
  }
  for (const settings of [
    { ...scenario, merit: { phi: scenario.phi } },
    ...scenario.pins,
  ])
    checkSettings(settings);
  return asOpened(scenario);
}
