// A solver in a study's plan: its method, its merit function and their settings.
/** @import { Merit, Method } from "../../pkg/ncp_explorer.js" */
/** @import { AnyMethod, PlannedSolver, Version } from "../types.js" */
import { _readNumber, _readPhi } from "../../pkg/ncp_explorer.js";
import { gistOf, textOf } from "../editor/versions.js";
import { allMerits, allMethods } from "../state/lists.js";
import {
  followsMerit,
  isText,
  readingOf,
  reads,
  takesObjective,
} from "../state/methods.js";
import { MOST_SOLVERS, checkSettings } from "../state/scenario.js";
import { LONGEST_TITLE } from "../state/validation.js";
import { withValue } from "../widgets/slider.js";
import { Entry, draftChoices, newerDraft, readList } from "./form.js";
import { SETTINGS, methodTitle, written } from "./names.js";
import { hasAlpha } from "./plan.js";

/** The parameters of a text that get a box. */
const MOST_PARAMETERS = 6;
const KEPT = "kept";

/** For a menu: the built-in methods, the shelf, and the user's own. @param {Version[]} drafts */
export const methodChoices = (drafts) => [
  ...draftChoices(drafts),
  ...allMethods().map(({ id, title, group }) => [
    id,
    title,
    group || "Built in",
  ]),
];

/**
 * A draft that the user has named gives its name to the solver.
 * @param {string} choice
 * @param {Version[]} drafts
 * @returns {{ method: AnyMethod, name: string }}
 */
export function chosenMethod(choice, drafts) {
  const draft = drafts.find(({ id }) => `draft ${id}` === choice);
  if (!draft) return { method: /** @type {Method} */ (choice), name: "" };
  const text = textOf(draft);
  return {
    method: { text },
    name: draft.title === gistOf(text) ? "" : draft.title,
  };
}

/**
 * @param {Element} list
 * @param {(changes: Partial<PlannedSolver> | null, gesture?: string) => void} change null removes it
 * @param {() => string} ownPhi the text of the φ that the explorer has
 */
export function solverEntry(list, change, ownPhi) {
  /** @type {PlannedSolver} */
  let planned;
  /** @type {Version[]} */
  let drafts = [];
  /** @type {Version | undefined} */
  let newer;

  const entry = new Entry(list, () => change(null));
  const showMethod = entry.menu("Method", (choice) => {
    const chosen = chosenMethod(choice, drafts);
    const isLost =
      planned.merit === "objective" && !takesObjective(chosen.method);
    change({ ...chosen, merit: isLost ? "fb" : planned.merit });
  });
  const showMerit = entry.menu("Merit function", (id) =>
    change({
      merit: id === "own" ? { phi: ownPhi() } : /** @type {Merit} */ (id),
    }),
  );
  const showPhi = entry.box(
    "φ(a, b)",
    (phi) => {
      _readPhi(phi);
      change({ merit: { phi } }, "phi");
    },
    { lines: true },
  );
  const showAlphas = entry.box("α, one or several", (text) => {
    const alphas = readList(text);
    if (alphas.length > MOST_SOLVERS)
      throw new Error(`Write at most ${MOST_SOLVERS} values.`);
    for (const alpha of alphas) checkSettings({ method: "lbfgs", alpha });
    change({ alphas }, "alphas");
  });
  const showSettings = SETTINGS.map(([key, , label]) =>
    entry.box(label, (text) => {
      const changes = { [key]: _readNumber(text) };
      checkSettings({ ...planned, ...changes, merit: "fb" });
      change(changes, key);
    }),
  );
  const showParameters = Array.from({ length: MOST_PARAMETERS }, (_, place) =>
    entry.box("", (typed) => {
      const { text, sliders } = readingOf(planned.method);
      const method = {
        text: withValue(text ?? "", sliders[place], _readNumber(typed)),
      };
      const { fault } = readingOf(method);
      if (fault) throw fault;
      change({ method }, `parameter ${place}`);
    }),
  );
  const showName = entry.box(
    "Name",
    (name) => change({ name: name.slice(0, LONGEST_TITLE) }, "name"),
    {
      hint: "its settings",
    },
  );
  const offerNewer = entry.offer(
    "It differs from your draft. Use the draft",
    () => newer && change({ method: { text: textOf(newer) } }),
    { isUrgent: true },
  );

  /** @param {PlannedSolver} shown @param {string} title @param {PlannedSolver[]} all @param {Version[]} known the drafts of methods */
  const show = (shown, title, all, known) => {
    [planned, drafts] = [shown, known];
    const { method, merit, alphas, name } = shown;
    entry.call(title, hasAlpha(shown) ? `α = ${alphas.join(", ")}` : "");
    const choices = methodChoices(drafts);
    const text = typeof method === "object" ? method.text : null;
    const draft = drafts.find((each) => textOf(each) === text);
    const chosen = draft
      ? `draft ${draft.id}`
      : text === null
        ? method
        : readingOf(method).shelf?.id;
    if (choices.some(([id]) => id === chosen))
      showMethod(choices, String(chosen));
    else
      showMethod(
        [[KEPT, methodTitle(method), "In this study"], ...choices],
        KEPT,
      );
    const merits = allMerits()
      .filter(({ id }) => id !== "objective" || takesObjective(method))
      .map(({ id, symbol, name }) => [id, `${symbol}: ${name}`]);
    const follows = followsMerit(method);
    showMerit(
      follows ? merits : null,
      typeof merit === "object" ? "own" : merit,
    );
    showPhi(follows && typeof merit === "object" ? merit.phi : null);
    showAlphas(hasAlpha(shown) ? alphas.join(", ") : null);
    SETTINGS.forEach(([key], place) =>
      showSettings[place](reads(method, key) ? written(shown[key]) : null),
    );
    const sliders = isText(method) ? readingOf(method).sliders : [];
    showParameters.forEach((showParameter, place) => {
      const slider = sliders.at(place);
      showParameter(
        slider ? written(slider.value) : null,
        slider && `Parameter ${slider.label}`,
      );
    });
    showName(name);
    newer =
      text === null
        ? undefined
        : newerDraft(
            drafts,
            [name, gistOf(text)],
            all.map((each) => each.method),
          );
    offerNewer(Boolean(newer));
  };
  return Object.assign(entry, { show });
}
