// Keeps the address bar and the scenario in step.
/** @import { Scenario } from "../types.js" */
/** @import { Store } from "./store.js" */
import { messageOf } from "../dom.js";
import { notify } from "../widgets/notice.js";
import { fromFragment, toFragment } from "./link.js";
import { OPENING } from "./scenario.js";

/** Browsers refuse more than a few changes of address a second. */
const WRITE_DELAY_MS = 350;

/** @returns {Promise<Scenario>} */
export async function scenarioInAddress() {
  if (location.hash.length <= 1) return OPENING;
  try {
    return await fromFragment(location.hash.slice(1));
  } catch (error) {
    notify(`This link cannot be opened, so here is the opening view. ${messageOf(error)}`);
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

/** @param {Store} store */
export function followInAddress(store) {
  let timer = 0;
  const write = async () => {
    const [scenario, address] = [store.scenario, location.href];
    timer = 0;
    const link = await linkTo(scenario);
    if (scenario === store.scenario && address === location.href) history.replaceState(null, "", link ?? "#");
  };
  store.watch(() => (timer ||= window.setTimeout(write, WRITE_DELAY_MS)));
  addEventListener("hashchange", async () => {
    notify("");
    store.change(await scenarioInAddress());
  });
}
