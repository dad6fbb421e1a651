// A small picture for an entry of a list. The pool computes it once it is in sight.
/** @import { Pool } from "../engine/pool.js" */
/** @import { Illustration } from "../types.js" */
import { element } from "../dom.js";
import { STOPPED } from "../engine/engine.js";
import { OPENING } from "../state/scenario.js";
import { Plot } from "./plot.js";

/** Small words leave room for the picture. */
const ZOOM = 0.75;

/**
 * @param {Pool} pool
 * @param {Illustration} illustration
 */
export function thumbnail(pool, { figure, ...settings }) {
  const scenario = { ...OPENING, ...settings };
  // The entry's own words name it.
  const root = element("div", {
    class: "thumbnail",
    "aria-hidden": "true",
    "data-picture": "waiting",
  });
  let work = new AbortController();

  const compute = async () => {
    work = new AbortController();
    const card = await pool
      .call(work.signal, scenario.problem, "loneCard", { scenario, figure })
      .catch((fault) => (fault === STOPPED ? STOPPED : undefined));
    if (card === STOPPED) return;
    sight.disconnect();
    root.dataset.picture = card ? "shown" : "failed";
    if (!card) return;
    const plot = new Plot(ZOOM);
    root.append(plot.root);
    plot.show(card);
  };
  const sight = new IntersectionObserver((changes) => {
    work.abort();
    if (changes.at(-1)?.isIntersecting) void compute();
  });
  sight.observe(root);
  return root;
}
