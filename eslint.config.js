import css from "@eslint/css";
import js from "@eslint/js";
import globals from "globals";
import { SHARED_YEAR } from "./scripts/browsers/minimums.mjs";

/** CSS that is not in that year's Baseline, and may be used all the same. */
const LATER_CSS = {
  allowProperties: [
    // Every supported browser has these, and color-mix.
    ...["accent-color", "outline", "resize"],
    // These only refine a layout that works without them.
    ...["field-sizing", "math-style"],
  ],
  allowFunctions: ["color-mix"],
  // Another family follows each.
  allowPropertyValues: { "font-family": ["math", "ui-monospace"] },
};

export default [
  { ignores: ["pkg", "dist", "target", "www/vendor"] },
  {
    files: ["**/*.{js,mjs}"],
    rules: {
      ...js.configs.recommended.rules,
      eqeqeq: "error",
      "prefer-const": "error",
      "no-var": "error",
    },
  },
  {
    files: ["www/**/*.js", "scripts/embedded/**/*.js"],
    languageOptions: { globals: globals.browser, ecmaVersion: SHARED_YEAR },
    // Users' text stays text.
    rules: {
      "no-restricted-properties": [
        "error",
        { property: "innerHTML" },
        { property: "outerHTML" },
        { property: "insertAdjacentHTML" },
      ],
      // These scroll the page around a frame. www/widgets/sight.js has ways that do not.
      "no-restricted-syntax": [
        "error",
        "CallExpression[callee.property.name='scrollIntoView']",
        "CallExpression[callee.property.name='focus'][arguments.length=0]",
      ],
    },
  },
  {
    files: ["www/**/*.css"],
    plugins: { css },
    language: "css/css",
    rules: {
      "css/use-baseline": ["error", { available: SHARED_YEAR, ...LATER_CSS }],
    },
  },
  {
    files: ["bin/**", "scripts/**"],
    languageOptions: { globals: globals.node },
  },
  {
    files: [".ci/**", "tests/**", "benches/**", "scripts/manual/**"],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
];
