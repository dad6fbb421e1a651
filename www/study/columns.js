// The columns that tell the cases of a study apart, on the page and in a file.
/** @import { Case } from "./plan.js" */
import { startInWords } from "./names.js";

/** @type {{ title: string, of: (each: Case) => string }[]} */
const COLUMNS = [
  { title: "problem", of: ({ title }) => title },
  { title: "n", of: ({ n }) => String(n ?? "") },
  { title: "start", of: ({ start }) => startInWords(start) },
];

/**
 * One that is the same in every row is left out, unless all are.
 * @param {Case[]} cases
 */
export function columnsOf(cases) {
  const varying = COLUMNS.filter(({ of }) => {
    const first = of(cases[0]);
    return cases.some((each) => of(each) !== first);
  });
  return varying.length > 0 ? varying : COLUMNS.slice(0, 1);
}
