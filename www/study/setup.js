// The column in which a study is planned.
/** @import { Cost } from "../../pkg/ncp_explorer.js" */
/** @import { App, Plan, PlannedProblem, PlannedSolver, Version } from "../types.js" */
import { input, keepCount, part, select, setChoices } from "../dom.js";
import { allDrafts } from "../editor/drafts.js";
import { entries } from "../state/catalog.js";
import { MOST_PROBLEMS, MOST_SOLVERS } from "../state/scenario.js";
import { Field } from "../widgets/field.js";
import { mountDropping } from "./dropping.js";
import { draftChoices } from "./form.js";
import { solverNames } from "./names.js";
import { plannedProblem, plannedSolver } from "./plan.js";
import { problemEntry } from "./problem-entry.js";
import { ruleEntry } from "./rule-entry.js";
import { chosenMethod, methodChoices, solverEntry } from "./solver-entry.js";

const FILES = "files";

/**
 * Gives the function that shows a plan.
 * @param {App} app
 * @param {(changes: Partial<Plan>, gesture?: string) => void} change
 */
export function mountSetup(app, change) {
  /** @type {Plan} */
  let plan;
  /** @type {{ problems: Version[], methods: Version[] }} */
  let drafts = { problems: [], methods: [] };
  /** @type {ReturnType<typeof problemEntry>[]} */
  const problems = [];
  /** @type {ReturnType<typeof solverEntry>[]} */
  const solvers = [];
  const [addProblem, addSolver] = [
    select("#add-problem"),
    select("#add-solver"),
  ];

  /**
   * @param {"problems" | "solvers"} key
   * @param {number} place
   * @returns {(changes: Partial<PlannedProblem | PlannedSolver> | null, gesture?: string) => void}
   */
  const changer = (key, place) => (changes, gesture) => {
    const items = plan[key].flatMap((item, at) =>
      at !== place ? [item] : changes ? [{ ...item, ...changes }] : [],
    );
    change({ [key]: items }, gesture && `${key} ${place} ${gesture}`);
    if (changes) return;
    // The entries after it have moved up.
    for (const entry of key === "problems" ? problems : solvers) {
      entry.reset();
      entry.details.open = false;
    }
    (key === "problems" ? addProblem : addSolver).focus({
      preventScroll: true,
    });
  };
  /** @param {PlannedProblem[]} added */
  const addProblems = (added) =>
    change({ problems: [...plan.problems, ...added].slice(0, MOST_PROBLEMS) });
  /** @param {PlannedProblem["starts"]} starts */
  const giveToAll = (starts) => {
    change({ problems: plan.problems.map((each) => ({ ...each, starts })) });
    addProblem.focus({ preventScroll: true });
  };
  const pickFiles = mountDropping(app, addProblems);

  addProblem.addEventListener("change", () => {
    const { value } = addProblem;
    addProblem.value = "";
    if (value === FILES) return pickFiles();
    const draft = drafts.problems.find(({ id }) => `draft ${id}` === value);
    addProblems([
      draft
        ? plannedProblem(draft.problem, { name: draft.title })
        : plannedProblem({ builtin: value }),
    ]);
    problems[problems.length - 1].details.open = true;
  });
  addSolver.addEventListener("change", () => {
    const { method, name } = chosenMethod(addSolver.value, drafts.methods);
    change({ solvers: [...plan.solvers, plannedSolver(method, { name })] });
    solvers[solvers.length - 1].details.open = true;
  });
  const showRule = ruleEntry(part("#study-rule"), (rule, gesture) =>
    change({ rule }, gesture),
  );
  const title = new Field(input("#study-name"), (title) =>
    change({ title }, "title"),
  );
  const cost = select("#study-cost");
  cost.addEventListener("change", () =>
    change({ cost: /** @type {Cost} */ (cost.value) }),
  );

  /** @param {Plan} shown */
  const show = (shown) => {
    plan = shown;
    keepCount(problems, plan.problems.length, () =>
      problemEntry(
        part("#study-problems"),
        app.pool,
        changer("problems", problems.length),
        giveToAll,
      ),
    );
    keepCount(solvers, plan.solvers.length, () =>
      solverEntry(
        part("#study-solvers"),
        changer("solvers", solvers.length),
        () => app.store.scenario.phi,
      ),
    );
    plan.problems.forEach((each, place) =>
      problems[place].show(each, plan.problems, drafts.problems),
    );
    const names = solverNames(plan.solvers);
    plan.solvers.forEach((each, place) =>
      solvers[place].show(each, names[place], plan.solvers, drafts.methods),
    );
    setChoices(
      addProblem,
      [
        ["", "Add a problem…"],
        [FILES, "From files…", "Your own"],
        ...draftChoices(drafts.problems),
        ...entries().map(({ id, title }) => [id, title, "Built in"]),
      ],
      "",
    );
    setChoices(
      addSolver,
      [["", "Add a solver…"], ...methodChoices(drafts.methods)],
      "",
    );
    addProblem.hidden = plan.problems.length >= MOST_PROBLEMS;
    addSolver.hidden = plan.solvers.length >= MOST_SOLVERS;
    showRule(plan.rule);
    title.show(plan.title);
    cost.value = plan.cost;
  };

  let wasOpen = false;
  app.store.watchSettings(async ({ page }) => {
    const hasOpened = page === "study" && !wasOpen;
    wasOpen = page === "study";
    if (!hasOpened) return;
    const [problems, methods] = (
      await Promise.all([allDrafts(), allDrafts(true)])
    ).map((all) => all.filter(({ isDeleted }) => !isDeleted));
    drafts = { problems, methods };
    show(plan);
  });
  return show;
}
