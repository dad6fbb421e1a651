// The lessons, by mouse and by clicker.
import assert from "node:assert/strict";
import { deflateSync } from "node:zlib";
import { LESSONS } from "../../www/lessons/index.js";
import {
  PHONE,
  PROJECTOR,
  isInView,
  openTab,
  pageTest,
  press,
  server,
  settled,
} from "./browser.mjs";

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
        assert.match(await page.locator("#lesson p").textContent(), /^✓ Right/);
        assert.equal(
          await page.evaluate(() => document.documentElement.scrollWidth),
          PHONE.viewport.width,
          title,
        );
        await page.getByRole("button", { name: /^(Next|Finish)/ }).click();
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
        const overflow = await page.evaluate(() =>
          [document.documentElement, document.querySelector("#lesson")].map(
            (box) => box.scrollHeight - box.clientHeight,
          ),
        );
        assert.deepEqual(overflow, [0, 0], `${name}, ${half}`);
        for (const selector of [
          ".statement",
          "#stage :is(canvas, #ball svg)",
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
  PROJECTOR,
);

pageTest(
  "the keys go back as well, and a slider keeps its arrows",
  async (page) => {
    await begin(page, 4);
    for (const name of ["ArrowRight", "ArrowRight", "PageDown", "ArrowDown"])
      await key(page, name);
    assert.deepEqual(await place(page), ["5. What α does", "step 3 of 3"]);
    assert.match(
      await page.locator(".statement").textContent(),
      /^A new problem/,
    );
    await page.getByLabel("α, slider").press("ArrowRight");
    assert.deepEqual(
      [await page.locator("#alpha").inputValue(), (await place(page))[1]],
      ["1.15", "step 3 of 3"],
    );
    for (const name of ["PageUp", "ArrowLeft", "ArrowUp", "PageUp", "PageUp"])
      await key(page, name);
    assert.deepEqual(await place(page), [
      "4. Why M fails on HS 35",
      "step 4 of 4",
    ]);
    await press(page, "Explore");
    for (const selector of ["#sidebar #start", "#stage > #timeline"])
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
    assert.equal(
      await tab.getByRole("tab", { selected: true }).textContent(),
      "Pairs (xᵢ, Fᵢ)",
    );
    assert.ok(await tab.locator(".run-card").isVisible());
  },
);
