// The page for a user's own problem.
/** @import { Problem } from "../../pkg/ncp_explorer.js" */
/** @import { App, Scenario } from "../types.js" */
import { button, find, part, rebuild } from "../dom.js";
import { mountDraftMenu } from "../editor/draft-menu.js";
import { latestDraft, reopen } from "../editor/drafts.js";
import { EXAMPLES, MODEL, NEW_PROBLEM } from "../editor/examples.js";
import { mountImporter } from "../editor/importer.js";
import { openOwn } from "../editor/own-problem.js";
import { buildReading } from "../editor/reading.js";
import { saveScenario } from "../editor/scenario-file.js";
import { mountTextBox } from "../editor/text-box.js";
import { notLoaded } from "../engine/missing-part.js";
import { OPENING, mode, runsOf } from "../state/scenario.js";
import { notify } from "../widgets/notice.js";
import { dropRepeatedClicks } from "../widgets/repeated-clicks.js";
import { openDialog } from "../widgets/sight.js";

/**
 * The dialog is loaded when it is first wanted.
 * @param {App["pool"]} pool
 * @param {(problem: Problem) => void} open
 */
function offerGallery(pool, open) {
  /** @type {Promise<() => unknown> | undefined} */
  let gallery;
  const show = async () => {
    dropRepeatedClicks();
    gallery ??= import("./later.js").then(
      ({ mountGallery }) => mountGallery(pool, open),
      () => () => notify(notLoaded("The examples")),
    );
    (await gallery)();
  };
  button("#open-gallery").addEventListener("click", show);
}

/** @param {App} app */
export function mountEditor(app) {
  const { store, explorer, pool } = app;
  mountTextBox(app);
  mountDraftMenu(store, {
    prefix: "",
    isMethod: false,
    current: ({ problem }) => problem,
    open: (problem) => openOwn(store, problem),
    blank: NEW_PROBLEM,
  });
  mountImporter(app);

  /** @param {Problem} problem */
  const textOf = (problem) =>
    pool
      .call(
        new AbortController().signal,
        OPENING.problem,
        "problemText",
        problem,
      )
      .catch(() => undefined);
  /** @param {Problem} problem */
  const openAsText = async (problem) => {
    const text = await textOf(problem);
    if (text === undefined)
      notify(
        "This problem is too large to be edited as formulas; the limit is 40 variables.",
      );
    else openOwn(store, { text });
  };

  offerGallery(pool, (problem) =>
    "builtin" in problem ? openAsText(problem) : openOwn(store, problem),
  );
  button("#new-model").addEventListener("click", () =>
    openOwn(store, { text: MODEL }),
  );
  button("#open-syntax").addEventListener("click", () =>
    openDialog(find("#syntax-dialog", HTMLDialogElement)),
  );
  button("#edit-formulas").addEventListener("click", () =>
    openAsText(store.scenario.problem),
  );
  button("#edit-builtin").addEventListener("click", () =>
    openAsText(store.scenario.problem),
  );
  for (const save of document.querySelectorAll(".save-scenario"))
    save.addEventListener("click", () => saveScenario(store.scenario));

  /** @type {{ before: Scenario, opened: Scenario } | null} */
  let visit = null;
  // The page begins with the latest draft, or else with the problem that was being explored.
  button("[data-page=editor]").addEventListener("click", async () => {
    const { problem } = store.scenario;
    if (!("builtin" in problem))
      return store.change({ page: "editor", lesson: null });
    const [latest, before] = [await latestDraft(), store.scenario];
    openOwn(
      store,
      latest
        ? reopen(latest)
        : { text: (await textOf(problem)) ?? EXAMPLES[0].text },
    );
    visit = { before, opened: store.scenario };
  });
  // Only looking at the editor must not cost what was being explored.
  for (const tab of document.querySelectorAll(
    "nav button:not([data-page=editor])",
  ))
    tab.addEventListener("click", () => {
      const runs = (/** @type {Scenario} */ scenario) =>
        JSON.stringify(runsOf(scenario));
      if (
        visit?.opened.problem === store.scenario.problem &&
        runs(visit.opened) === runs(store.scenario)
      )
        store.adjust({
          ...visit.before,
          ...mode(store.scenario),
          exercise: store.scenario.exercise,
          outcome: store.scenario.outcome,
          page: store.scenario.page,
          lesson: null,
        });
      visit = null;
    });

  store.watchSettings(({ page, problem }) => {
    part("#editor").hidden = page !== "editor";
    part("#workbench").classList.toggle("editing", page === "editor");
    part("#not-text").hidden = "text" in problem;
    part("#edit-builtin").hidden = !("builtin" in problem);
  });
  let written = {};
  explorer.read.on(({ description }) => {
    if (description === written) return;
    written = description;
    rebuild(
      part("#reading"),
      [
        description.rows,
        description.typeset,
        description.furtherLines,
        description.variables,
        description.notes,
        description.kind,
        description.n,
      ],
      () => buildReading(description),
    );
  });
}
