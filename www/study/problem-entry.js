// A problem in a study's plan: its sizes and its starts.
/** @import { Problem } from "../../pkg/ncp_explorer.js" */
/** @import { App, PlannedProblem, Version } from "../types.js" */
import { _readNumber, _readStart } from "../../pkg/ncp_explorer.js";
import { openingOf } from "../editor/versions.js";
import { entryOf } from "../state/catalog.js";
import { EXPERIMENT, LONGEST_TITLE } from "../state/validation.js";
import { Entry, newerDraft, readList } from "./form.js";
import { counted, problemTitle } from "./names.js";
import { countStarts, listedStarts } from "./plan.js";

const RANDOM = { count: 20, low: 0, high: 10, seed: 1 };
const RANDOM_LABELS = /** @type {const} */ ([
  ["count", "How many"],
  ["low", "Entries from"],
  ["high", "Entries up to"],
  ["seed", "Seed"],
]);

/** @param {PlannedProblem["starts"]} starts */
const kindOf = (starts) =>
  starts === null ? "listed" : Array.isArray(starts) ? "typed" : "random";

/** @param {PlannedProblem} planned */
function remarkOn(planned) {
  const { sizes, starts } = planned;
  const noun = starts === null ? "start" : `${kindOf(starts)} start`;
  const size =
    sizes.length > 3
      ? counted(sizes.length, "size")
      : `n = ${sizes.join(", ")}`;
  return [sizes.length > 0 && size, counted(countStarts(planned), noun)]
    .filter(Boolean)
    .join("; ");
}

/**
 * @param {Element} list
 * @param {App["pool"]} pool
 * @param {(changes: Partial<PlannedProblem> | null, gesture?: string) => void} change null removes it
 * @param {(starts: PlannedProblem["starts"]) => void} giveToAll
 */
export function problemEntry(list, pool, change, giveToAll) {
  /** @type {PlannedProblem} */
  let planned;
  /** @type {Version | undefined} */
  let newer;
  /** The number of its variables, once a worker has read it. @type {number | undefined} */
  let variables;
  /** @param {Problem} problem */
  const countVariables = async (problem) => {
    variables = entryOf(problem)?.n;
    if (variables) return;
    const { signal } = new AbortController();
    const description = await pool
      .call(signal, problem, "describe")
      .catch(() => null);
    if (planned.problem === problem) variables = description?.n;
  };

  const entry = new Entry(list, () => change(null));
  const showSizes = entry.box("Sizes n", (text) => {
    const sizes = readList(text);
    if (!sizes.every((n) => Number.isInteger(n) && n >= 1 && n < 2 ** 32))
      throw new Error("Write whole numbers from 1 on, such as 8, 16, 32.");
    change({ sizes }, "sizes");
  });
  const showKind = entry.menu("Starts", (kind) => {
    const typed = listedStarts(planned).map((start) => start ?? 1);
    change({
      starts: kind === "listed" ? null : kind === "typed" ? typed : RANDOM,
    });
  });
  const showTyped = entry.box(
    "One a line",
    (text) => {
      const lines = text.split("\n").filter((line) => line.trim() !== "");
      const n = planned.sizes[0] ?? variables;
      if (!n)
        throw new Error(
          "This problem cannot be read, so its size is not known.",
        );
      change(
        {
          starts: (lines.length > 0 ? lines : [""]).map((line) =>
            _readStart(line, n),
          ),
        },
        "starts",
      );
    },
    { lines: true, hint: "1, 2, 3, or one number for all" },
  );
  const showRandom = RANDOM_LABELS.map(([key, label]) =>
    entry.box(label, (text) => {
      const [value, [expected, check]] = [_readNumber(text), EXPERIMENT[key]];
      if (!check(value)) throw new Error(`This must be ${expected}.`);
      change({ starts: { ...RANDOM, ...planned.starts, [key]: value } }, key);
    }),
  );
  const offerToAll = entry.offer("Use these starts for every problem", () =>
    giveToAll(planned.starts),
  );
  const showName = entry.box(
    "Name",
    (name) => change({ name: name.slice(0, LONGEST_TITLE) }, "name"),
    {
      hint: "its title",
    },
  );
  const offerNewer = entry.offer(
    "It differs from your draft. Use the draft",
    () => change({ problem: newer?.problem }),
    { isUrgent: true },
  );

  /** @param {PlannedProblem} shown @param {PlannedProblem[]} all @param {Version[]} drafts */
  const show = (shown, all, drafts) => {
    const isOther = shown.problem !== planned?.problem;
    const { problem, sizes, starts, name } = (planned = shown);
    if (isOther) void countVariables(problem);
    entry.call(problemTitle(shown), remarkOn(shown));
    showSizes(entryOf(problem)?.anySize ? sizes.join(", ") : null);
    const isFromPaper = /^hs\d+$/.test(entryOf(problem)?.id ?? "");
    const kinds = [
      ["listed", isFromPaper ? "the paper's" : "the problem's own"],
      ["typed", "typed"],
      ["random", "random"],
    ];
    showKind(kinds, kindOf(starts));
    showTyped(
      Array.isArray(starts)
        ? starts.map((start) => [start].flat().join(", ")).join("\n")
        : null,
    );
    RANDOM_LABELS.forEach(([key], place) =>
      showRandom[place](
        starts && !Array.isArray(starts) ? String(starts[key]) : null,
      ),
    );
    offerToAll(
      kindOf(starts) === "random" &&
        all.some(
          (each) => JSON.stringify(each.starts) !== JSON.stringify(starts),
        ),
    );
    showName(name);
    newer =
      "text" in problem
        ? newerDraft(
            drafts,
            [name, openingOf(problem.text)],
            all.map((each) => each.problem),
          )
        : undefined;
    offerNewer(Boolean(newer));
  };
  return Object.assign(entry, { show });
}
