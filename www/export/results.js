// The files that can be made of the results on the screen.
/** @import { Explorer } from "../engine/explorer.js" */
/** @import { RunLegend } from "../../pkg/ncp_explorer.js" */
/** @import { Offer, Shown } from "../types.js" */
/** @import { Plot } from "../widgets/plot.js" */
/** @import { Entry } from "./picture.js" */
import { select } from "../dom.js";
import { titleOf } from "../editor/titles.js";
import { viewTitle } from "../state/lists.js";
import { runsOf } from "../state/scenario.js";
import { plots } from "../widgets/plot.js";
import { resultName, stampOf } from "./file-name.js";
import { SIZES, picture } from "./picture.js";
import { problemInFull, problemInWords, runInWords } from "./words.js";

/** @typedef {RunLegend & { words: string }} Told */

/** The visible plots, alone and in groups, each with its title. @param {Shown} shown @returns {[string, Plot[]][]} */
function figuresOf(shown) {
  const inOrder = [...plots]
    .filter((plot) => plot.isVisible && plot.root.closest("#workbench"))
    .sort((a, b) =>
      a.root.compareDocumentPosition(b.root) & Node.DOCUMENT_POSITION_FOLLOWING
        ? -1
        : 1,
    );
  const view = viewTitle(shown.picture.tab);
  const within = (/** @type {string} */ selector) =>
    inOrder.filter((plot) => plot.root.closest(selector));
  /** @type {[string, Plot[]][]} */
  const groups = [
    ["The runs, side by side", within(".map")],
    ["The valleys, side by side", within(".side-view")],
    [`${view}, side by side`, within("#detail-cards, #basin-maps")],
  ];
  /** @type {(plot: Plot) => [string, Plot[]]} */
  const alone = (plot) => [
    (plot.root.closest("#details") ? `${view}: ` : "") + plot.card.title,
    [plot],
  ];
  return [
    ...groups.filter(([, group]) => group.length > 1),
    ...inOrder.map(alone),
  ];
}

/**
 * @param {Plot["card"][]} cards
 * @param {Told[]} runs
 * @param {Shown} shown
 * @returns {Entry[]}
 */
function legendOf(cards, runs, shown) {
  const { k, last } = shown.picture;
  const drawn = runs.filter(({ label }) =>
    cards.some((card) => card.runs?.includes(label)),
  );
  /** @type {(run: Told) => Entry} */
  const entryOf = ({ label, title, words, color, colorOnMap, isPinned }) => ({
    text: label.includes(title)
      ? label + words.slice(title.length)
      : `${label}: ${words}`,
    // A map of starts has no paths.
    sample: cards.every(({ key }) => key)
      ? undefined
      : {
          color: cards.every(({ isMap }) => isMap) ? colorOnMap : color,
          shape: isPinned ? "dashes" : "line",
        },
  });
  const whose = (/** @type {Plot["card"]} */ card) =>
    cards.length > 1 ? `${card.runs?.[0]} ` : "";
  const sentences = [
    problemInWords(shown),
    ...new Set(cards.flatMap(({ making }) => making ?? [])),
    ...(drawn.length > 0 && k < last ? [`Shown at iteration ${k}`] : []),
  ];
  return [
    ...drawn.map(entryOf),
    ...cards.flatMap((card) =>
      (card.key ?? []).map(({ text, ...paint }) => ({
        text: whose(card) + text,
        sample: { ...paint, shape: /** @type {const} */ ("area") },
      })),
    ),
    { text: `${sentences.join(". ")}.` },
  ];
}

/**
 * The worker must still hold what is `shown`.
 * @param {Explorer["engine"]} engine
 * @param {Shown} shown
 * @returns {Promise<Offer[]>}
 */
export async function offersOf(engine, shown) {
  const { problem } = shown.scenario;
  const settings = runsOf(shown.scenario);
  const runs = (await engine.call(problem, "legend")).map((legend, index) => ({
    ...legend,
    words: runInWords(settings[index], legend),
  }));
  const title = titleOf(problem);

  /** @type {(figure: [string, Plot[]]) => Offer} */
  const ofFigure = ([title, group]) => ({
    title,
    formats: ["png", "svg"],
    isPicture: true,
    async make(format) {
      const cards = group.map(({ card }) => card);
      const panels = cards.flatMap(({ figure, title }) =>
        figure ? [{ figure, title }] : [],
      );
      const size = select("#export-size").value;
      const legend = legendOf(cards, runs, shown);
      const figures = panels.map(({ figure }) => stampOf(figure.join()));
      return {
        name: resultName(shown, title, [legend, size, figures], format),
        file: await picture(
          panels,
          legend,
          SIZES[size],
          format === "png" ? "png" : "svg",
        ),
      };
    },
  });
  const words = runs.map(({ words }) => words);
  /** @type {Offer} */
  const traces = {
    title: "Traces of the runs, at full precision",
    formats: ["csv", "json"],
    make: async (format) => ({
      name: resultName(shown, "trace", settings, format),
      file: await (format === "csv"
        ? engine.call(problem, "traceCsv", {
            problem: problemInFull(shown),
            settings: words,
          })
        : engine.call(problem, "traceJson", { title, problem, settings })),
    }),
  };
  return [...figuresOf(shown).map(ofFigure), traces];
}
