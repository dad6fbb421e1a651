// The answers in docs/lecture.md, against what the page would show.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { allViews } from "../../www/state/lists.js";
import { OPENING } from "../../www/state/scenario.js";
import { _Session, _sweepView, detailsOf } from "./wasm.mjs";

const exercises = readFileSync(
  new URL("../../docs/lecture.md", import.meta.url),
  "utf8",
)
  .replaceAll("\r\n", "\n")
  .split("\n### ")
  .slice(1);

function sweptWords(problem) {
  const session = new _Session(problem);
  const [{ name, range, value }] = session.describe().sliders;
  return JSON.stringify(
    _sweepView(
      session.sweep(name, ...range, () => {}),
      null,
      value,
    ).card.table,
  );
}

test("there are six exercises", () => assert.equal(exercises.length, 6));

for (const exercise of exercises) {
  test(`exercise ${exercise.split("\n")[0]}`, () => {
    const [, language, text, view, answer] =
      /```(\w+)\n([^]*?)```\s+Answer, under (.+?): ([^]*)/.exec(exercise);
    const tab = allViews().find(({ title }) => title === view).id;
    const posed =
      language === "phi"
        ? { merits: ["own"], phi: text }
        : {
            problem: { text },
            start: null,
            method: tab === "tableau" ? "lemke" : "auto",
          };
    const shown =
      tab === "sweep"
        ? sweptWords(posed.problem)
        : detailsOf({ ...OPENING, ...posed, tab });
    const claims = [...answer.matchAll(/`(.+?)`/g)].map((match) => match[1]);
    assert.ok(claims.length > 0);
    for (const claim of claims)
      assert.ok(shown.includes(claim), `“${claim}” is not in ${shown}`);
  });
}
