// What Export offers of studies.
/** @import { Offer, PlannedProblem } from "../types.js" */
/** @import { Results } from "./results.js" */
import { _solverLook } from "../../pkg/ncp_explorer.js";
import { select } from "../dom.js";
import { fileName, stampOf } from "../export/file-name.js";
import { SIZES, picture } from "../export/picture.js";
import { studyCsv } from "./csv.js";
import { studyLatex, totalsLatex } from "./latex.js";
import { conditionsInWords, counted, problemTitle } from "./names.js";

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

/** @param {Results} results @returns {Offer} */
export const totalsOffer = (results) => ({
  title: "The totals",
  formats: ["tex"],
  make: async (format) => ({
    name: fileName([results.plan.title || "study", "totals"], format),
    file: totalsLatex(results),
  }),
});

/** @param {PlannedProblem} planned */
const withSizes = (planned) =>
  problemTitle(planned) +
  (planned.sizes.length > 0 ? ` (n = ${planned.sizes.join(", ")})` : "");

/** With the settings that the name does not have. @param {string} name @param {string[]} settings */
function withSettings(name, settings) {
  const others = settings.filter(
    (setting) => !name.split(", ").includes(setting),
  );
  return others.length > 0 ? `${name} (${others.join(", ")})` : name;
}

/** @param {Results} results @returns {Offer[]} */
export function figureOffers(results) {
  const { plan, cases, solvers } = results;
  const named =
    plan.problems.length > MOST_NAMED_PROBLEMS
      ? counted(plan.problems.length, "problem")
      : plan.problems.map(withSizes).join(", ");
  const making = `The study has ${counted(cases.length, "case")}, of ${named}. ${conditionsInWords(plan)}`;
  return results.compare().cards.map(({ title, figure, notes, places }) => ({
    title,
    formats: ["png", "svg"],
    isPicture: true,
    async make(format) {
      const key = places.map((place) => ({
        text: withSettings(
          solvers[place][places.length < solvers.length ? "family" : "name"],
          solvers[place].settings,
        ),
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
