// The plot of how fast each run gets down.
/** @import { App } from "../types.js" */
import { part, setText } from "../dom.js";
import { Plot } from "../widgets/plot.js";

/** @param {App} app */
export function mountConvergence({ explorer }) {
  const plot = new Plot();
  plot.linkIterations(explorer);
  part("#convergence-title").after(plot.root);
  explorer.drawn.on(({ picture }) => {
    setText(part("#convergence-title"), picture.convergence.title);
    plot.show(picture.convergence);
  });
}
