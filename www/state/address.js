// Keeps the address bar and the scenario in step.
/** @import { Problem } from "../../pkg/ncp_explorer.js" */
/** @import { Scenario } from "../types.js" */
/** @import { Store } from "./store.js" */
import { messageOf } from "../dom.js";
import {
  Draft,
  draftOf,
  draftWith,
  latestDraft,
  reopen,
} from "../editor/drafts.js";
import { notify } from "../widgets/notice.js";
import { asStored } from "./exercise.js";
import { isFramed } from "./frame.js";
import { leaveBehind, takeLeftBehind } from "./last-moment.js";
import { fromFragment, toFragment } from "./link.js";
import { OPENING, VERSION, withProblem } from "./scenario.js";
import { validScenario } from "./validation.js";

/** The address waits for a pause: changing it would stall a drag, and browsers allow only a few changes a second. */
const WRITE_DELAY_MS = 350;

/**
 * @param {Problem} problem
 * @param {{ rest?: object, version?: number }} state
 * @returns {Scenario}
 */
function scenarioAround(problem, { rest, version = 1 }) {
  try {
    return validScenario({ ...rest, problem }, version);
  } catch {
    return {
      ...OPENING,
      ...withProblem(problem),
      method: "auto",
      page: "editor",
    };
  }
}

/**
 * The scenario to begin with.
 * @returns {Promise<Scenario>}
 */
export async function firstScenario() {
  const parting = takeLeftBehind();
  if (!parting) return scenarioInHistory();
  const { problem, draftId } = parting;
  if (!draftId) return scenarioAround(problem, parting);
  const draft = await draftWith(draftId);
  // The last keystrokes may not have been written.
  if (
    draft &&
    JSON.stringify(draft.version.problem) !== JSON.stringify(problem)
  )
    draft.edit(problem);
  return scenarioAround(
    (draft ?? Draft.begin(problem)).version.problem,
    parting,
  );
}

/**
 * This tab's draft is newer and may be larger than what the address holds, unless the browser failed to write it.
 * @returns {Promise<Scenario>}
 */
async function scenarioInHistory() {
  const state = history.state ?? {};
  if (!state.draftId) return scenarioInAddress();
  const version = (await draftWith(state.draftId))?.version;
  if (version && version.savedAt >= (state.editedAt ?? 0))
    return scenarioAround(version.problem, state);
  if (location.hash.length > 1) return scenarioInAddress();
  const older = version ?? (await latestDraft());
  if (!older) return OPENING;
  notify(
    "This browser did not keep the last changes, so here is the draft from before them.",
  );
  return scenarioAround(reopen(older), state);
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
  const fragment = await toFragment(asStored(scenario));
  return fragment && new URL(`#${fragment}`, location.href).href;
}

/** @param {Scenario} scenario */
function tabState(scenario) {
  // A study may hold large matrices, and is kept in the address and by its own page.
  const { problem, ...rest } = asStored({ ...scenario, study: null });
  return { draftId: draftOf(problem)?.version.id, rest, version: VERSION };
}

/** @param {Scenario} scenario */
const placeOf = ({ page, lesson }) => `${page} ${lesson?.id}`;

/**
 * @param {object} state
 * @param {string} [address]
 */
function replaceEntry(state, address) {
  try {
    history.replaceState(state, "", address);
  } catch {
    // Some frames have no address to change, and Safari refuses frequent changes. Share still gives the link.
  }
}

/** @param {Store} store */
export function followInAddress(store) {
  let [timer, isBehind] = [0, false];
  const write = async () => {
    const [scenario, address] = [store.scenario, location.href];
    const link = await linkTo(scenario);
    if (scenario !== store.scenario || address !== location.href) return;
    // The time is noted only together with the link, so that it tells how new the address is.
    const editedAt = draftOf(scenario.problem)?.version.savedAt;
    // An embed keeps the address that its author gave it, to start over from.
    replaceEntry(
      { ...tabState(scenario), editedAt },
      scenario.embed ? undefined : (link ?? "#"),
    );
    isBehind = false;
  };
  let place = placeOf(store.scenario);
  store.watch((scenario) => {
    // Another page or lesson gets an entry of its own, so that the browser's Back stays in the explorer.
    // A frame shares its history with its host, where Back must leave the page.
    const isNewPlace = placeOf(scenario) !== place;
    if (isNewPlace && !isFramed) history.pushState(tabState(scenario), "");
    [place, isBehind] = [placeOf(scenario), true];
    clearTimeout(timer);
    timer = window.setTimeout(write, isNewPlace ? 0 : WRITE_DELAY_MS);
    if (draftOf(scenario.problem)?.version.id !== history.state?.draftId)
      replaceEntry(tabState(scenario));
  });
  addEventListener("popstate", async () => {
    clearTimeout(timer);
    notify("");
    const scenario = await scenarioInHistory();
    place = placeOf(scenario);
    store.change(scenario);
  });
  addEventListener("pagehide", () => {
    const { problem } = store.scenario;
    // A matrix is not typed, and may be too large.
    const isNewer = "text" in problem || ("builtin" in problem && isBehind);
    leaveBehind(isNewer ? { ...tabState(store.scenario), problem } : null);
  });
}
