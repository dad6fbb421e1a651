// Keeps the address bar and the scenario in step.
/** @import { Scenario } from "../types.js" */
/** @import { Store } from "./store.js" */
import { messageOf } from "../dom.js";
import { allDrafts, draftIdOf, draftTimeOf } from "../editor/drafts.js";
import { notify } from "../widgets/notice.js";
import { isFramed } from "./frame.js";
import { fromFragment, toFragment } from "./link.js";
import { OPENING, VERSION, withProblem } from "./scenario.js";
import { validScenario } from "./validation.js";

/** The address waits for a pause: changing it would stall a drag, and browsers allow only a few changes a second. */
const WRITE_DELAY_MS = 350;

/**
 * The scenario to begin with. After a reload, this tab's draft is newer and may be larger than what the address holds,
 * unless the browser failed to write it.
 * @returns {Promise<Scenario>}
 */
export async function firstScenario() {
  const { draftId, editedAt = 0, rest, version = 1 } = history.state ?? {};
  const draft = draftId && (await allDrafts()).find(({ id }) => id === draftId);
  if (!draft) return scenarioInAddress();
  if (draft.savedAt < editedAt) {
    if (location.hash.length > 1) return scenarioInAddress();
    notify(
      "This browser did not keep the last changes, so here is the draft as it was before them.",
    );
  }
  try {
    return validScenario({ ...rest, problem: draft.problem }, version);
  } catch {
    return {
      ...OPENING,
      ...withProblem(draft.problem),
      method: "auto",
      page: "editor",
    };
  }
}

/** @returns {Promise<Scenario>} */
export async function scenarioInAddress() {
  if (location.hash.length <= 1) return OPENING;
  try {
    return await fromFragment(location.hash.slice(1));
  } catch (error) {
    notify(
      `This link cannot be opened, so here is the opening view. ${messageOf(error)}`,
    );
    return OPENING;
  }
}

/**
 * Null if the scenario is too large for a link.
 * @param {Scenario} scenario
 */
export async function linkTo(scenario) {
  const fragment = await toFragment(scenario);
  return fragment && new URL(`#${fragment}`, location.href).href;
}

/** @param {Scenario} scenario */
function tabState({ problem, ...rest }) {
  const draftId = draftIdOf(problem);
  return draftId ? { draftId, rest, version: VERSION } : null;
}

/** @param {Scenario} scenario */
const placeOf = ({ page, lesson }) => `${page} ${lesson?.id}`;

/** @param {Store} store */
export function followInAddress(store) {
  let timer = 0;
  const write = async () => {
    const [scenario, address] = [store.scenario, location.href];
    const link = await linkTo(scenario);
    if (scenario !== store.scenario || address !== location.href) return;
    // The time is noted only together with the link, so that it tells how new the address is.
    const state = tabState(scenario);
    history.replaceState(
      state && { ...state, editedAt: draftTimeOf(scenario.problem) },
      "",
      // An embed keeps the address that its author gave it, to start over from.
      scenario.embed ? undefined : (link ?? "#"),
    );
  };
  let place = placeOf(store.scenario);
  store.watch((scenario) => {
    // Another page or lesson gets an entry of its own, so that the browser's Back stays in the explorer.
    // A frame shares its history with its host, where Back must leave the page.
    const isNewPlace = placeOf(scenario) !== place;
    if (isNewPlace && !isFramed) history.pushState(tabState(scenario), "");
    place = placeOf(scenario);
    clearTimeout(timer);
    timer = window.setTimeout(write, isNewPlace ? 0 : WRITE_DELAY_MS);
    if (draftIdOf(scenario.problem) !== history.state?.draftId)
      history.replaceState(tabState(scenario), "");
  });
  addEventListener("popstate", async () => {
    clearTimeout(timer);
    notify("");
    const scenario = await firstScenario();
    place = placeOf(scenario);
    store.change(scenario);
  });
}
