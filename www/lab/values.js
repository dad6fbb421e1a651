// Under the method's text: whose values are shown, of which iteration, and its vectors by variable.
/** @import { App, Shown } from "../types.js" */
import { actionButton, part, rebuild, setText } from "../dom.js";
import { listedRun, ownRuns } from "../state/scenario.js";
import { buildTable } from "../widgets/card.js";

/** @param {App} app */
export function mountValues({ store, explorer }) {
  const choices = part("#listed-runs");
  /** @param {Shown} shown */
  const showChoices = ({ scenario, picture }) => {
    const runs = ownRuns(scenario).map(({ place, merit }) => ({
      merit,
      symbol: picture.runs[place].symbol,
    }));
    part("#listed").hidden = runs.length < 2;
    rebuild(choices, runs, () =>
      runs.map(({ merit, symbol }) =>
        actionButton(symbol, () => store.adjust({ listed: merit })),
      ),
    );
    const chosen = ownRuns(scenario).findIndex(
      ({ place }) => place === listedRun(scenario),
    );
    [...choices.children].forEach((choice, index) =>
      choice.setAttribute("aria-pressed", String(index === chosen)),
    );
  };
  explorer.told.on((shown) => {
    const { listing } = shown.picture;
    part("#method-values").hidden = !listing;
    if (!listing) return;
    showChoices(shown);
    const { caption, isSlip, vectors, line, values } = listing;
    setText(part("#values-caption"), caption);
    part("#values-caption").className = isSlip ? "error" : "muted";
    part("#vectors").hidden = !vectors;
    rebuild(part("#vectors"), vectors, () =>
      vectors ? [buildTable(vectors)] : [],
    );
    // The values beside the lines are style, which a screen reader may pass over.
    const value = values.find((entry) => entry[0] === line)?.[1];
    setText(part("#line-in-words"), value ? `Line ${line}: ${value}` : "");
  });
}
