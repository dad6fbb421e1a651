// The table of values agrees with the verdict beside it.
import assert from "node:assert/strict";
import { test } from "node:test";
import { detailsOf } from "./wasm.mjs";
import { OPENING } from "../../www/state/scenario.js";

test("the objective keeps its digits where its terms cancel", () => {
  const shown = detailsOf({
    ...OPENING,
    problem: { text: "minimize x^2 + y^2 - 2.00000000000001x*y\nx, y <= 1e9" },
    method: "auto",
    start: null,
    tab: "values",
  });
  assert.match(shown, /"objective = −10000"/);
});
