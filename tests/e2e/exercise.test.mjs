// Every way in which an exercise's answer could reach the student before the run is played.
import assert from "node:assert/strict";
import { LESSONS, scenarioOf } from "../../www/lessons/index.js";
import {
  assertAccessible,
  choose,
  descriptions,
  fill,
  linkTo,
  openTab,
  pageTest,
  press,
  saved,
  settled,
  sharedLink,
  timeline,
  type,
  verdicts,
  view,
  viewsOf,
} from "./browser.mjs";
import { typed } from "./scenarios.mjs";

const EXERCISE = {
  exercise: { title: "Week 3", question: "Where does it end?" },
  suspense: true,
};
const MODEL = "minimize (x - 3)^2 + (y - 2)^2\nsubject to\nx + 2y <= 4";
const TELLING = /reaches|gets stuck|Stuck|Solved|Converged|false stationary/;

/** What can be read or heard of the page, in every view on offer. */
async function assertWithheld(page) {
  for (const id of await viewsOf(page)) {
    await view(page, id);
    assert.ok(
      (await verdicts(page)).every((verdict) => verdict === ""),
      id,
    );
    const spoken = await descriptions(page, "#workbench");
    const written = await page
      .locator("#stage, #aside, #pins, #reading")
      .allTextContents();
    assert.doesNotMatch([...spoken, ...written].join(" "), TELLING, id);
  }
  assert.ok(await page.locator("#exercise-play").isVisible());
}

async function setExercise(page) {
  await press(page, "Share");
  await page.getByText("Set an exercise").click();
  await fill(page, "Question", "Where does $M$ end?");
  await page.getByLabel("Keep the outcome back").check();
  await settled(page);
}

async function playToEnd(page) {
  await page.locator("#exercise-play").click();
  await page.getByText("Pause", { exact: true }).waitFor();
  await page.locator("#iteration").press("End");
  await settled(page);
}

pageTest(
  "the link withholds although its author has tried Play",
  async (page) => {
    await setExercise(page);
    await press(page, "Close");
    await playToEnd(page);
    assert.deepEqual(await verdicts(page), ["approximate", "stationary"]);
    const link = await sharedLink(page);
    await page.waitForURL(link);
    const student = await openTab(page, link);
    assert.deepEqual(await timeline(student), [0]);
    await assertWithheld(student);

    await press(page, "Share");
    const { scenario } = JSON.parse(await saved(page, "Save as a file"));
    assert.deepEqual([scenario.suspense, scenario.k], [true, 0]);
  },
);

pageTest(
  "a replay does not make an open exercise withhold",
  async (page) => {
    await page.locator("#play").click();
    await page.locator("#play").click();
    const student = await openTab(page, await sharedLink(page));
    assert.deepEqual(await verdicts(student), ["approximate", "stationary"]);
  },
  { scenario: { ...EXERCISE, suspense: false } },
);

pageTest(
  "pins, another problem and the editor tell nothing",
  async (page) => {
    await press(page, "Pin these runs");
    await fill(page, "Start", "3");
    await assertWithheld(page);
    await choose(page, "Problem", "hs76");
    await choose(page, "Problem", "hs35");
    await assertWithheld(page);
    await press(page, "Your problem");
    await page.locator("#text").waitFor();
    await settled(page);
    await assertWithheld(page);
    await type(page, "F1 = x1 - 4");
    await assertWithheld(page);
  },
  { scenario: EXERCISE },
);

pageTest(
  "the landscape and the exports wait for Play too",
  async (page) => {
    assert.match((await descriptions(page, ".map"))[1], /^Bare axes/);
    await press(page, "Export");
    const { runs } = JSON.parse(await saved(page, "JSON"));
    assert.deepEqual(
      runs.map(({ verdict, trace }) => [verdict, trace.length]),
      [
        [null, 1],
        [null, 1],
      ],
    );
    const svg = String(await saved(page, "The runs, side by side as SVG"));
    assert.doesNotMatch(svg, /Stuck|Converged|Solved|<image/);
    await press(page, "Close");
    await playToEnd(page);
    assert.match((await descriptions(page, ".map"))[1], /^The lowest M/);
  },
  { scenario: EXERCISE },
);

pageTest(
  "so does the KKT system, and single steps lead to the outcome",
  async (page) => {
    const system = page.getByText("The KKT system", { exact: true });
    assert.match(await page.locator("#reading").textContent(), /minimize/);
    let steps = 0;
    while (await page.locator("#exercise-play").isVisible()) {
      assert.deepEqual(
        [await timeline(page), await system.count()],
        [[steps], 0],
      );
      await press(page, "Step forward");
      steps++;
    }
    assert.deepEqual(await timeline(page), [steps, steps]);
    assert.deepEqual(
      [await verdicts(page), await system.count()],
      [["solved"], 1],
    );
  },
  { scenario: typed(MODEL, EXERCISE) },
);

pageTest(
  "a start that is the solution is not given away",
  async (page) => {
    await assertWithheld(page);
    await press(page, "Play to see the outcome");
    await page.locator("[data-verdict=solved]").waitFor();
  },
  { scenario: typed("F1 = x1 - 2\nstart 2", EXERCISE) },
);

const LESSON = scenarioOf({ id: LESSONS[3].id, step: 0, answer: null });

pageTest(
  "an exercise that is set inside a lesson keeps its question",
  async (page) => {
    await setExercise(page);
    await press(page, "Close");
    const student = await openTab(page, await sharedLink(page));
    assert.match(await student.locator("#exercise").innerText(), /Where does/);
    assert.ok(await student.locator("#lesson").isHidden());
    await assertWithheld(student);
    const older = await openTab(page, await linkTo({ ...LESSON, ...EXERCISE }));
    assert.ok(await older.getByText("Where does it end?").isVisible());
  },
  { scenario: LESSON },
);

pageTest("the author sees what the student will see", async (page) => {
  const preview = async () => {
    await page
      .locator("#preview [data-job=done]")
      .waitFor({ state: "attached" });
    await settled(page);
    return descriptions(page, "#preview");
  };
  await setExercise(page);
  await press(page, "Close");
  await playToEnd(page);
  await press(page, "Share");
  const previewed = await preview();
  assert.equal(await page.locator("#preview-question math").count(), 1);
  await assertAccessible(page, "a preview");
  const student = await openTab(
    page,
    await page.getByText("Try it as a student").getAttribute("href"),
  );
  assert.deepEqual(previewed, await descriptions(student, ".map"));
  assert.equal(previewed.length, 2);

  await page.getByLabel("Keep the outcome back").uncheck();
  await page.locator("#preview").getByText("M gets stuck").waitFor();
});
