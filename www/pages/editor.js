// The page for a user's own problem.
/** @import { Problem } from "../../pkg/ncp_explorer.js" */
/** @import { App, Draft, Scenario } from "../types.js" */
import { button, element, find, part, rebuild, select } from "../dom.js";
import { allDrafts, deleteDraft, draftIdOf } from "../editor/drafts.js";
import { EXAMPLES } from "../editor/examples.js";
import { GALLERY } from "../editor/gallery.js";
import { mountImporter } from "../editor/importer.js";
import { draftsChanged, openOwn } from "../editor/own-problem.js";
import { buildReading } from "../editor/reading.js";
import { saveScenario } from "../editor/scenario-file.js";
import { mountTextBox } from "../editor/text-box.js";
import { entries } from "../state/catalog.js";
import { OPENING, mode, runsOf } from "../state/scenario.js";
import { notify } from "../widgets/notice.js";

/** @param {Draft} draft */
function draftName({ title, savedAt }) {
  return `${title} (${new Date(savedAt).toLocaleString(undefined, { dateStyle: "short", timeStyle: "short" })})`;
}

/** @param {App} app */
export function mountEditor(app) {
  const { store, explorer, pool } = app;
  mountTextBox(app);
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

  const menu = select("#starting-points");
  /** What each entry of the menu does. @type {(() => unknown)[]} */
  let actions = [];
  /** @type {(example: { title: string, text: string }) => [string, () => unknown]} */
  const opener = ({ title, text }) => [title, () => openOwn(store, { text })];
  const listChoices = async () => {
    /** @type {[string, [string, () => unknown][]][]} */
    const groups = [
      [
        "Your drafts",
        (await allDrafts()).map((draft) => [
          draftName(draft),
          () => openOwn(store, draft.problem),
        ]),
      ],
      ["Ways to write a problem", EXAMPLES.map(opener)],
      ["Applications", GALLERY.map(opener)],
      [
        "Built-in problems",
        entries().map(({ id, title }) => [
          title,
          () => openAsText({ builtin: id }),
        ]),
      ],
    ];
    actions = [];
    const option = (/** @type {[string, () => unknown]} */ [title, action]) =>
      new Option(title, String(actions.push(action) - 1));
    const listed = groups
      .filter(([, choices]) => choices.length > 0)
      .map(([label, choices]) =>
        element("optgroup", { label }, ...choices.map(option)),
      );
    menu.replaceChildren(
      element("option", { value: "", hidden: "" }, "Drafts and examples"),
      ...listed,
    );
  };
  menu.addEventListener("change", () => {
    actions[Number(menu.value)]?.();
    menu.value = "";
  });
  let timer = 0;
  draftsChanged.on(() => {
    clearTimeout(timer);
    timer = window.setTimeout(listChoices, 300);
  });

  button("#open-syntax").addEventListener("click", () =>
    find("#syntax-dialog", HTMLDialogElement).showModal(),
  );
  button("#edit-formulas").addEventListener("click", () =>
    openAsText(store.scenario.problem),
  );
  button("#edit-builtin").addEventListener("click", () =>
    openAsText(store.scenario.problem),
  );
  for (const save of document.querySelectorAll(".save-scenario"))
    save.addEventListener("click", () => saveScenario(store.scenario));
  button("#delete-draft").addEventListener("click", async () => {
    const id = draftIdOf(store.scenario.problem);
    if (!id || !confirm("Delete this draft from the browser?")) return;
    await deleteDraft(id);
    part("#draft-status").textContent = "Draft deleted.";
    openOwn(store, { text: EXAMPLES[0].text });
    await listChoices();
  });

  /** @type {{ before: Scenario, opened: Scenario } | null} */
  let visit = null;
  // The page begins with the latest draft, or else with the problem that was being explored.
  button("[data-page=editor]").addEventListener("click", async () => {
    const { problem } = store.scenario;
    if (!("builtin" in problem))
      return store.change({ page: "editor", lesson: null });
    const [[latest], before] = [await allDrafts(), store.scenario];
    openOwn(
      store,
      latest?.problem ?? { text: (await textOf(problem)) ?? EXAMPLES[0].text },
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
          page: store.scenario.page,
          lesson: null,
        });
      visit = null;
    });

  store.watchSettings(({ page, problem }) => {
    if (page === "editor" && part("#editor").hidden) void listChoices();
    part("#editor").hidden = page !== "editor";
    part("#workbench").classList.toggle("editing", page === "editor");
    part("#not-text").hidden = "text" in problem;
    part("#delete-draft").hidden = !draftIdOf(problem);
    part("#edit-builtin").hidden = !("builtin" in problem);
  });
  explorer.described.on(({ description }) =>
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
    ),
  );
}
