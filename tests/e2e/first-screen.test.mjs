// What a newcomer sees without scrolling, and what is one tap away.
import assert from "node:assert/strict";
import { MEANINGS } from "../../www/glossary/meanings.js";
import {
  PHONE,
  PROJECTOR,
  centreOf,
  choose,
  fill,
  headlines,
  isInView,
  pageTest,
  press,
  settled,
} from "./browser.mjs";

const descriptions = (page, selector) =>
  page
    .locator(`${selector} canvas:visible`)
    .evaluateAll((all) =>
      all.map((canvas) => canvas.getAttribute("aria-label")),
    );

/** The colours along a line through the first landscape that no path crosses. */
const ground = (page) =>
  page
    .locator(".run-card canvas")
    .first()
    .evaluate((canvas) =>
      String(canvas.getContext("2d").getImageData(70, 15, 1, 120).data),
    );

pageTest(
  "the task, both runs and both floors fit a projector",
  async (page) => {
    for (const selector of [
      "#primer",
      ".run-card",
      "#convergence",
      "#detail-cards canvas",
      "#alpha",
    ])
      assert.ok(await isInView(page, selector), selector);
    assert.ok(await isInView(page, "#cause"));
    assert.match(
      await page.locator("#cause").textContent(),
      /x₁, x₂, x₃ and F₄\. None changes with λ/,
    );
    const [psi, m] = await descriptions(page, "#detail-cards");
    assert.match(
      psi,
      /lowest Ψ at each λ.*At λ = 8\.15 it is tilted, with slope 0\.007/,
    );
    assert.match(m, /At λ = 8\.15 it is level, with slope 0\./);
  },
  PROJECTOR,
);

pageTest(
  "on a phone both runs are in sight together, with α",
  async (page) => {
    await page.evaluate(() =>
      scrollBy(
        0,
        document.querySelector(".run-card").getBoundingClientRect().top - 2,
      ),
    );
    for (const selector of [".run-card canvas", ".verdict", "#alpha-slider"])
      assert.ok(await isInView(page, selector), selector);
    const [plot, alpha] = await Promise.all(
      [".run-card canvas", "#alpha-field"].map((at) =>
        page.locator(at).last().boundingBox(),
      ),
    );
    assert.ok(plot.y + plot.height <= alpha.y);
  },
  PHONE,
);

pageTest(
  "a term's meaning opens on the term, within the window, and Escape closes it",
  async (page) => {
    for (const term of await page.locator(".term:visible").all()) {
      await term.click();
      const { title } = MEANINGS[await term.getAttribute("data-term")];
      assert.ok(
        await page.getByRole("dialog", { name: title }).isVisible(),
        title,
      );
      assert.ok(await isInView(page, "#meaning"), title);
      assert.doesNotMatch(
        await page.locator("#meaning").textContent(),
        /[$\\{}_^]/,
      );
      await page.keyboard.press("Escape");
      assert.ok(
        await term.evaluate((button) => button === document.activeElement),
      );
    }
    await press(page, "Ψ");
    assert.equal(await page.locator("#meaning msqrt").count(), 1);
  },
  PHONE,
);

pageTest(
  "the landscape holds still in a replay, and no slice is blank",
  async (page) => {
    const still = await ground(page);
    await fill(page, "Iteration", "0");
    assert.equal(await ground(page), still);
    await choose(page, "Shading", "slice");
    assert.notEqual(await ground(page), still);
    assert.ok(new Set((await ground(page)).split(",")).size > 10);
  },
);

pageTest(
  "the value under the pointer is the lowest merit there",
  async (page) => {
    // From here M takes no step, so the handle lies on the valley's floor.
    await fill(page, "Start", "3/7, 3/7, 6/7, 9");
    const [x, y] = await centreOf(page.locator(".handle").last());
    await page.mouse.move(x - 40, y);
    assert.equal(
      await page.locator(".readout").last().textContent(),
      "lowest M ≈ 0.12",
    );
  },
);

pageTest(
  "playing from the start keeps each verdict back until it is reached",
  async (page) => {
    await press(page, "Play");
    await press(page, "Pause");
    await fill(page, "Iteration", "3");
    assert.deepEqual(await headlines(page), ["Under way", "Under way"]);
    const said = [
      ...(await descriptions(page, "main")),
      await page.locator("#stage").innerText(),
    ].join(" ");
    assert.doesNotMatch(said, /Stuck|Converged|level|0\.1227|\b41\b/);
    await fill(page, "Iteration", "7");
    assert.match((await headlines(page)).join(), /^Under way,Stuck/);
    await page.getByLabel("Iteration", { exact: true }).press("End");
    await settled(page);
    await fill(page, "Iteration", "3");
    assert.match((await headlines(page)).join(), /^Converged.*Stuck/);
  },
);
