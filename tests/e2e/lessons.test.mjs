// The lessons, by mouse and by clicker.
import assert from "node:assert/strict";
import { deflateSync } from "node:zlib";
import { LESSONS, scenarioOf } from "../../www/lessons/index.js";
import {
  OLD_PROJECTOR,
  PHONE,
  assertAccessible,
  centreOf,
  currentView,
  drawings,
  isInView,
  openTab,
  overflowOf,
  pageTest,
  pictures,
  play,
  press,
  saved,
  server,
  settled,
  stopClock,
  timeline,
  verdicts,
} from "./browser.mjs";

const FIGURE = "#workbench :is(canvas, #ball svg)";

async function begin(page, lesson = 0) {
  await press(page, "Lessons");
  await page.locator("#lesson-list button").nth(lesson).click();
  await settled(page);
}

async function key(page, name) {
  await page.keyboard.press(name);
  await settled(page);
}

const place = (page) =>
  page.locator("#lesson :is(h2, .steps .muted)").allTextContents();

pageTest(
  "every lesson can be followed to its end on a phone",
  async (page) => {
    await begin(page);
    for (const { title, steps } of LESSONS) {
      for (const { correct } of steps) {
        await settled(page);
        assert.match(
          await page.locator("#lesson h2").textContent(),
          new RegExp(title),
        );
        assert.doesNotMatch(
          await page.locator("#lesson").textContent(),
          /[$\\{}_^]/,
        );
        await page
          .locator("#lesson .answers")
          .getByRole("button")
          .nth(correct)
          .click();
        await settled(page);
        assert.match(await page.locator(".asked b").textContent(), /^✓/);
        assert.ok(await isInView(page, FIGURE), `${title}: the figure`);
        const { y } = await page.locator("#lesson p").boundingBox();
        assert.ok(
          y < 0.85 * PHONE.viewport.height,
          `${title}: the explanation`,
        );
        assert.equal(
          await page.evaluate(() => document.documentElement.scrollWidth),
          PHONE.viewport.width,
          title,
        );
        await page
          .locator("#lesson")
          .getByRole("button", { name: /^(Next|Finish)/ })
          .click();
      }
    }
    assert.ok(await page.locator("#lesson-list").isVisible());
  },
  PHONE,
);

pageTest(
  "by clicker, every step fits a projector with its figure and its one control",
  async (page) => {
    await press(page, "Present");
    await begin(page);
    for (const name of LESSONS.flatMap(({ id, steps }) =>
      steps.map((_, step) => `${id}, step ${step + 1}`),
    )) {
      for (const half of ["asked", "answered"]) {
        assert.deepEqual(
          await overflowOf(page, "html, #lesson, #stage"),
          [0, 0, 0],
          `${name}, ${half}`,
        );
        for (const box of await page.locator("#stage .table-box:visible").all())
          assert.ok(
            await box.evaluate((it) => it.scrollWidth <= it.clientWidth),
            `${name}, ${half}: a table is cut`,
          );
        for (const selector of [
          ".statement",
          FIGURE,
          "#step-control :is(input, textarea)",
        ])
          assert.ok(
            await isInView(page, selector),
            `${name}, ${half}: ${selector}`,
          );
        assert.equal(
          await page.locator("#workbench input:visible").count(),
          await page.locator("#step-control input:visible").count(),
        );
        await key(page, "PageDown");
      }
    }
    assert.ok(await page.locator("#lesson-list").isVisible());
  },
  OLD_PROJECTOR,
);

pageTest(
  "the keys go back as well, and a slider keeps its arrows",
  async (page) => {
    await begin(page, 4);
    for (const name of ["ArrowRight", "ArrowRight", "PageDown", "ArrowDown"])
      await key(page, name);
    assert.deepEqual(await place(page), ["5. What α does", "question 3 of 3"]);
    assert.match(
      await page.locator(".statement").textContent(),
      /^A new problem/,
    );
    await page.getByLabel("α, slider").press("ArrowRight");
    assert.deepEqual(
      [await page.locator("#alpha").inputValue(), (await place(page))[1]],
      ["1.15", "question 3 of 3"],
    );
    for (const name of ["PageUp", "ArrowLeft", "ArrowUp", "PageUp", "PageUp"])
      await key(page, name);
    assert.deepEqual(await place(page), [
      "4. Why M fails on HS 35",
      "question 4 of 4",
    ]);
    await press(page, "Explore");
    for (const selector of ["#bar #start", "#foot > #timeline"])
      assert.ok(await page.locator(selector).isVisible(), selector);
  },
);

pageTest("the ball has a gap or a force, never both", async (page) => {
  await begin(page);
  for (const [height, gap, force] of [
    ["1.5", 1.5, 0],
    ["0", 0, 0],
    ["-0.7", 0, 0.7],
  ]) {
    await page.getByRole("slider", { name: "h" }).fill(height);
    const said = await page.locator("#ball svg").getAttribute("aria-label");
    assert.equal(
      said,
      `The gap under the ball is ${gap}, and the force on it ${force}.`,
    );
  }
});

pageTest(
  "a lesson's link of version 1 opens at the same step, with all that it showed",
  async (page) => {
    const lesson = { id: "complementarity", step: 1, answer: null };
    const stored = {
      problem: { builtin: "hs35-mini" },
      merits: ["fb"],
      start: [2, 0],
      k: 0,
      page: "lessons",
      lesson,
    };
    const escapes = { Z: "Za", "+": "Zb", "/": "Zc", "=": "" };
    const letters = deflateSync(JSON.stringify(stored))
      .toString("base64")
      .replace(/[Z+/=]/g, (plain) => escapes[plain]);
    const tab = await openTab(page, `${server.url}#v1x${letters}`);
    await tab.getByText("Is this a solution?").waitFor();
    assert.equal(await currentView(tab), "pairs");
    assert.ok(await tab.locator(".run-card").isVisible());
  },
);

const cardOf = (page, id) => page.locator(`[data-lesson="${id}"]`);
const answeredIn = (page, id) =>
  cardOf(page, id).locator("[data-answered]").getAttribute("data-answered");
const answers = (page) => page.locator("#lesson .answers button");
const onward = (page) => page.getByRole("button", { name: /^(Next|Finish)/ });
const at = (id, step, answer) => ({
  scenario: scenarioOf({ id, step, answer }),
});

async function assertAsks(page, step) {
  await settled(page);
  assert.match((await place(page))[1], new RegExp(`^question ${step + 1} `));
  assert.ok(await answers(page).first().isVisible());
}

pageTest("each lesson has a picture of its own, in full rows", async (page) => {
  await press(page, "Lessons");
  for (const { id } of LESSONS) {
    await cardOf(page, id).scrollIntoViewIfNeeded();
    await cardOf(page, id).locator("[data-picture=shown]").waitFor();
  }
  await assertAccessible(page, "the list of lessons");
  const drawn = await drawings(page, "#lesson-list");
  assert.equal(new Set(drawn).size, LESSONS.length);
  for (const width of [1440, 1024, 768, 360]) {
    await page.setViewportSize({ width, height: 900 });
    const tops = await page
      .locator("[data-lesson]")
      .evaluateAll((cards) => cards.map((card) => card.offsetTop));
    const beside = (top) => tops.filter((other) => other === top).length;
    assert.equal(beside(tops.at(-1)), beside(tops[0]), `at ${width} px`);
  }
});

pageTest("progress is kept, and a lesson resumes", async (page) => {
  const { id, steps } = LESSONS[1];
  await begin(page, 1);
  await answers(page).first().click();
  await press(page, "All lessons");
  assert.equal(await answeredIn(page, id), "1");

  const tab = await openTab(page, server.url);
  await begin(tab, 1);
  for (let step = 1; step < steps.length; step++) {
    await assertAsks(tab, step);
    await answers(tab).first().click();
    await onward(tab).click();
  }
  await press(tab, "All lessons");
  assert.equal(await answeredIn(tab, id), String(steps.length));
  assert.match(await cardOf(tab, id).textContent(), /✓/);
  assert.equal(await answeredIn(tab, LESSONS[2].id), "0");
  await cardOf(tab, id).click();
  await assertAsks(tab, 0);
});

for (const [storage, spoil] of Object.entries({
  "is blocked": () =>
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("Blocked", "SecurityError");
      },
    }),
  "holds something else": () =>
    localStorage.setItem("ncp-explorer-answered", "7"),
}))
  pageTest(`a lesson resumes where storage ${storage}`, async (page) => {
    await page.evaluate(spoil);
    await begin(page);
    await answers(page).first().click();
    await press(page, "All lessons");
    await cardOf(page, LESSONS[0].id).click();
    await assertAsks(page, 1);
  });

/** A double click whose second half falls on `second`, as it does where that has taken the place of `first`. */
async function doubleClick(page, first, second) {
  await first.click();
  await page.mouse.move(...(await centreOf(second)));
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
}

pageTest(
  "a double click neither skips an explanation nor answers a question",
  async (page) => {
    await doubleClick(page, answers(page).first(), onward(page));
    assert.equal(await answers(page).count(), 0);
    await doubleClick(page, onward(page), answers(page).first());
    await assertAsks(page, 1);
  },
  at("trap", 0, null),
);

const verdict = (page) =>
  page.locator(".run-card:visible").getAttribute("data-verdict");

pageTest(
  "a click on the map of starts shows the path from there",
  async (page) => {
    const before = await pictures(page, ".run-card");
    const map = page.locator("#basin-maps canvas[role=img]").first();
    const { width, height } = await map.boundingBox();
    await map.click({ position: { x: 0.8 * width, y: 0.4 * height } });
    await settled(page);
    assert.equal(await verdict(page), "stationary");
    assert.notDeepEqual(await pictures(page, ".run-card"), before);
  },
  at("trap", 2, 0),
);

pageTest(
  "the solution beside a ray is not marked until the question is answered",
  async (page) => {
    const isMarked = async () => {
      await press(page, "Export");
      const svg = String(await saved(page, "Lemke's method as SVG"));
      await press(page, "Close");
      return />\s*solution\s*</.test(svg);
    };
    assert.equal(await isMarked(), false);
    await answers(page).first().click();
    await settled(page);
    assert.equal(await isMarked(), true);
  },
  at("lemke", 3, null),
);

pageTest(
  "a replay does not go on into the next question",
  async (page) => {
    const pass = await stopClock(page);
    await play(page);
    await onward(page).click();
    await assertAsks(page, 1);
    await pass(1500);
    await settled(page);
    assert.deepEqual([await verdicts(page), await timeline(page)], [[""], [0]]);
    assert.ok(
      await page.getByRole("button", { name: "Play", exact: true }).isVisible(),
    );
  },
  at("kkt", 0, 0),
);

pageTest(
  "the slider of t reaches 0, where the trap returns",
  async (page) => {
    assert.match(await verdict(page), /solved|approximate/);
    const slider = page.getByRole("slider", { name: "t, slider" });
    await slider.press("Home");
    await settled(page);
    assert.equal(await slider.inputValue(), "0");
    assert.equal(await verdict(page), "stationary");
  },
  at("design", 2, 0),
);
