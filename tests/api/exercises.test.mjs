// The answers in docs/lecture.md, against what the page would show.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { entries } from "../../www/state/catalog.js";
import { allViews } from "../../www/state/lists.js";
import { OPENING, withProblem } from "../../www/state/scenario.js";
import { paperPlans } from "../../www/study/paper.js";
import { runStudyFile } from "../../www/study/terminal.js";
import {
  _Session,
  _sweepView,
  detailsOf,
  pictureOf,
  studyFile,
} from "./wasm.mjs";

const [, ...sections] = readFileSync(
  new URL("../../docs/lecture.md", import.meta.url),
  "utf8",
).split(/\n##+ /);
const exercises = sections.filter((section) => /^\d/.test(section));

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

function shownUnder(view, language, text, answer) {
  const tab = allViews().find(({ title }) => title === view).id;
  if (tab === "sweep") return sweptWords({ text });
  const posed =
    language === "phi"
      ? { merits: ["own"], phi: text }
      : {
          problem: { text },
          start: null,
          method: tab === "tableau" ? "lemke" : "auto",
        };
  const point = tab === "point" ? /`(.+?)`/.exec(answer)[1] : null;
  return detailsOf({ ...OPENING, ...posed, tab, point });
}

function shownInLab(exercise, text) {
  const [, title, typed] = /On (?:\*\*(.+?)\*\*|`(.+?)`)/.exec(exercise);
  const problem = typed
    ? { text: typed }
    : { builtin: entries().find((entry) => entry.title === title).id };
  const { runs, order } = pictureOf({
    ...{ ...OPENING, ...withProblem(problem), page: "lab", method: { text } },
    merits: [exercise.includes("the objective") ? "objective" : "fb"],
  });
  return JSON.stringify([runs[0].outcome, order.notes]);
}

test("there are ten exercises", () => assert.equal(exercises.length, 10));

for (const exercise of exercises) {
  test(`exercise ${exercise.split("\n")[0]}`, () => {
    const [, language, text, view, answer] =
      /```(\w+)\n([^]*?)```\s+Answer, (?:under (.+?)|in the lab): ([^]*)/.exec(
        exercise,
      );
    const shown = view
      ? shownUnder(view, language, text, answer)
      : shownInLab(exercise, text);
    const claims = [...answer.matchAll(/`(.+?)`/g)].map((match) => match[1]);
    assert.ok(claims.length > 0);
    for (const claim of claims)
      assert.ok(shown.includes(claim), `“${claim}” is not in ${shown}`);
  });
}

test("the lab's exercises begin with methods that fall short as they say", () => {
  const [round, halving] = exercises.slice(8);
  assert.match(
    shownInLab(round, "repeat; x = project(x - 0.4*F(x)); end"),
    /iteration limit/,
  );
  assert.match(
    shownInLab(halving, "repeat; x = x - J(x) \\ F(x); end"),
    /at the rate 0.5:/,
  );
});

test("the term project's answers are those of its studies", async () => {
  const withAlphas = ({ solvers: [psi, m], ...plan }) => ({
    ...plan,
    solvers: [psi, { ...m, alphas: [1.1, 1.5, 2, 3, 5] }],
  });
  const [, second, , fourth] = paperPlans().map(withAlphas);
  const starts = { count: 200, low: 0, high: 100, seed: 1 };
  const steps = [
    second,
    { ...second, rule: { ...second.rule, stop: "residual", tolerance: 1e-6 } },
    { ...fourth, problems: [{ ...fourth.problems[0], starts }] },
  ];
  const rows = [...sections.at(-1).matchAll(/^\| (\d) \| (\w+) \| (.+) \|$/gm)];
  assert.equal(rows.length, 4);
  for (const [, step, total, cells] of rows) {
    const { profile } = await runStudyFile(studyFile(steps[step - 1]));
    assert.equal(profile.map((solver) => solver[total]).join(" | "), cells);
  }
});
