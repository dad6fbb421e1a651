// What Export offers of studies.
/** @import { Offer } from "../types.js" */
/** @import { Results } from "./results.js" */
import { _solverLook } from "../../pkg/ncp_explorer.js";
import { select } from "../dom.js";
import { fileName, stampOf } from "../export/file-name.js";
import { SIZES, picture } from "../export/picture.js";
import { studyCsv } from "./csv.js";
import { studyLatex } from "./latex.js";
import { counted, randomStartsInWords, ruleInWords } from "./names.js";

const MOST_NAMED_PROBLEMS = 12;

/**
 * @param {string} title
 * @param {string} stem of its files' names
 * @param {Results[]} studies
 * @returns {Offer}
 */
export const tableOffer = (title, stem, studies) => ({
  title,
  formats: ["csv", "tex"],
  make: async (format) => ({
    name: fileName([stem], format),
    file: (format === "csv" ? studyCsv : studyLatex)(studies),
  }),
});

/** @param {Results} results @returns {Offer[]} */
export function figureOffers(results) {
  const { plan, cases, solvers } = results;
  const titles = [...new Set(cases.map(({ title }) => title))];
  const named =
    titles.length > MOST_NAMED_PROBLEMS
      ? counted(titles.length, "problem")
      : titles.join(", ");
  const sentences = [
    `The study has ${counted(cases.length, "case")}, of ${named}`,
    randomStartsInWords(plan),
    ruleInWords(plan.rule),
  ];
  const making = `${sentences.filter(Boolean).join(". ")}.`;
  return results.compare().cards.map(({ title, figure, notes, places }) => ({
    title,
    formats: ["png", "svg"],
    isPicture: true,
    async make(format) {
      const key = places.map((place) => ({
        text: solvers[place][
          places.length < solvers.length ? "family" : "name"
        ],
        sample: _solverLook(place),
      }));
      const legend = [...key, { text: `${notes[0].text} ${making}` }];
      const stamp = stampOf(JSON.stringify([legend, figure?.join()]));
      return {
        name: fileName([plan.title || "study", title, stamp], format),
        file: await picture(
          figure ? [{ figure, title }] : [],
          legend,
          SIZES[select("#export-size").value],
          format === "png" ? "png" : "svg",
        ),
      };
    },
  }));
}
