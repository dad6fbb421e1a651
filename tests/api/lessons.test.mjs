// Every step's claims, against the solver and against the step's own words.
import assert from "node:assert/strict";
import { test } from "node:test";
import { LESSONS, scenarioOf } from "../../www/lessons/index.js";
import { runsOf } from "../../www/state/scenario.js";
import { validScenario } from "../../www/state/validation.js";
import { detailsOf, pictureOf, solve } from "./wasm.mjs";

/** Agreement to the digits that are claimed, and to three decimals for whole numbers. */
function assertRoundsTo(found, claimed, what) {
  const decimals = String(claimed).split(".")[1]?.length ?? 3;
  assert.ok(
    Math.abs(found - claimed) <= 0.51 * 10 ** -decimals,
    `${what} is ${found}, not ${claimed}`,
  );
}

function check(
  {
    run: index,
    at,
    before,
    succeeds,
    verdict,
    says,
    shows,
    phase,
    beside,
    ...figures
  },
  place,
  words,
) {
  const scenario = validScenario(
    scenarioOf({ ...place, answer: before ? null : 0 }),
  );
  const { role, ...settings } = runsOf(scenario)[index];
  const run = solve({
    problem: scenario.problem,
    ...settings,
    maxIterations: at ?? settings.maxIterations,
  });
  if (succeeds) assert.match(run.verdict, /solved|approximate/, role);
  if (verdict) assert.equal(run.verdict, verdict);
  if (phase) assert.equal(run.phases.at(-1).name, phase);
  if (beside) {
    const [line, value] = beside;
    assert.equal(new Map(pictureOf(scenario).listing.values).get(line), value);
    assert.ok(words.includes(value), value);
  }
  if (shows)
    assert.ok(detailsOf(scenario).includes(shows), detailsOf(scenario));
  if (says)
    assert.ok(run.reason.includes(says) && words.includes(says), run.reason);
  for (const [name, claimed] of Object.entries(figures)) {
    [claimed]
      .flat()
      .forEach((entry, i) =>
        assertRoundsTo([run[name]].flat()[i], entry, name),
      );
    if (typeof claimed === "number")
      assert.match(
        words,
        new RegExp(`(?<![\\d.])${claimed}(?!\\.?\\d)`),
        `the text gives ${name}`,
      );
  }
}

for (const { id, steps } of LESSONS) {
  steps.forEach(({ text, result, claims, choices, correct }, step) =>
    test(`lesson ${id}, step ${step + 1}`, () => {
      assert.ok(claims.length > 0 && correct in choices);
      for (const claim of claims)
        check(claim, { id, step }, `${text} ${result}`);
    }),
  );
}

test("an answer that is a number or a point is stated in its explanation", () => {
  const numeric = LESSONS.flatMap(({ steps }) => steps).filter(
    ({ choices, correct }) =>
      /^\$?(\\frac)?[\d\s(){},.]+\$?$/.test(choices[correct]),
  );
  assert.ok(numeric.length > 0);
  for (const { choices, correct, result } of numeric)
    assert.ok(result.includes(choices[correct].replaceAll("$", "")), result);
});
