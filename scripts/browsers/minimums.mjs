// The oldest browsers that the page promises to run in. docs/explorer.md and www/main.js name them too.

/** By their names in MDN's compatibility data. */
export const MINIMUMS = /** @type {const} */ ({
  chrome: "111",
  edge: "111",
  firefox: "114",
  safari: "16.4",
});

/** The last year whose JavaScript syntax and Baseline CSS are wholly in every one of them. */
export const SHARED_YEAR = 2022;
