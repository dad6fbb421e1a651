// The plot of how fast each run gets down.
/** @import { App } from "../types.js" */
import { part, select, setText } from "../dom.js";
import { Plot } from "../widgets/plot.js";

/** @param {App} app */
export function mountConvergence({ store, explorer }) {
  const plot = new Plot();
  plot.linkIterations(explorer);
  part("#convergence-title").after(plot.root);
  for (const key of /** @type {const} */ (["quantity", "abscissa"])) {
    const menu = select(`#${key}`);
    menu.addEventListener("change", () => store.change({ [key]: menu.value }));
    store.watchSettings((scenario) => (menu.value = scenario[key]));
  }
  const measures = part("#convergence-options");
  explorer.drawn.on(({ picture }) => {
    setText(part("#convergence-title"), picture.convergence.title);
    if (measures.hidden !== picture.showsPivots)
      measures.hidden = picture.showsPivots;
    plot.show(picture.convergence);
  });
}
