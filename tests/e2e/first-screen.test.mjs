// What a newcomer sees without scrolling, and what is one tap away.
import assert from "node:assert/strict";
import { MEANINGS } from "../../www/glossary/meanings.js";
import {
  PHONE,
  PROJECTOR,
  centreOf,
  choose,
  currentView,
  descriptions,
  fill,
  grounds,
  isInView,
  overflowOf,
  pageTest,
  play,
  press,
  settled,
  stopClock,
  timeline,
  verdicts,
} from "./browser.mjs";

const ground = async (page) => (await grounds(page, ".map"))[0];

pageTest("the first screen is calm, and its maps are large", async (page) => {
  const { controls, words } = await page.evaluate(() => {
    const isSeen = (element) =>
      element.checkVisibility({ visibilityProperty: true }) &&
      !element.closest(".unseen, .skip");
    const controls = document.querySelectorAll(
      "a, button, input, select, textarea, summary",
    );
    const texts = document.createTreeWalker(
      document.body,
      NodeFilter.SHOW_TEXT,
    );
    const seen = [];
    while (texts.nextNode()) {
      const { data, parentElement } = texts.currentNode;
      if (isSeen(parentElement) && !parentElement.closest("math"))
        seen.push(data);
    }
    for (const menu of document.querySelectorAll("select"))
      if (isSeen(menu)) seen.push(menu.selectedOptions[0].text);
    return {
      controls: [...controls].filter(isSeen).length,
      words: seen
        .join(" ")
        .split(/\s+/)
        .filter((word) => /[\p{L}\d]/u.test(word)).length,
    };
  });
  assert.ok(controls > 20 && controls <= 35, `${controls} controls`);
  assert.ok(words > 100 && words <= 160, `${words} words`);
  assert.deepEqual(
    await overflowOf(page, "html, #stage, #statement"),
    [0, 0, 0],
  );
  const tops = await page
    .locator("#bar > :visible")
    .evaluateAll((all) => all.map(({ offsetTop }) => offsetTop));
  assert.ok(Math.max(...tops) - Math.min(...tops) < 10, "the bar is one row");
  for (const ground of await page.locator(".map canvas.ground").all()) {
    const area = await ground.evaluate((canvas) => {
      const { data } = canvas
        .getContext("2d")
        .getImageData(0, 0, canvas.width, canvas.height);
      let tinted = 0;
      for (let at = 0; at < data.length; at += 4)
        tinted += Math.abs(data[at] - data[at + 2]) > 8;
      return tinted;
    });
    assert.ok(area >= 180_000, `${area} px²`);
  }
});

pageTest(
  "the task, both runs and both floors fit a projector",
  async (page) => {
    for (const selector of ["#formulas", ".run-card", "#convergence", "#alpha"])
      assert.ok(await isInView(page, selector), selector);
    const [psi, m] = await descriptions(page, ".side-view");
    assert.match(psi, /λ = 8\.15 .*slope 0\.007/);
    assert.match(m, /λ = 8\.15 .*slope 0\./);
    await choose(page, "Variable across", { label: "x₃" });
    assert.match((await descriptions(page, ".side-view"))[1], /at each x₃/);
  },
  PROJECTOR,
);

pageTest(
  "on a phone, each map shares the screen with its verdict and the bar",
  async (page) => {
    const box = (locator) => locator.boundingBox();
    for (const card of (await page.locator(".run-card").all()).reverse()) {
      const [bar, foot] = [
        await box(page.locator("#bar")),
        await box(page.locator("#foot")),
      ];
      const [verdict, map] = [
        await box(card.locator(".verdict")),
        await box(card.locator(".map")),
      ];
      assert.ok(await isInView(page, "#bar"));
      assert.ok(
        verdict.y >= bar.y + bar.height && map.y + map.height <= foot.y,
      );
      await card.evaluate((it) => scrollBy(0, it.offsetHeight));
    }
  },
  PHONE,
);

pageTest("a problem brings its method and its view", async (page) => {
  for (const [problem, ...expected] of [
    ["tridiagonal", "descent", "side"],
    ["transmcp", "auto", "values"],
    ["obstacle", "auto", "profile"],
    ["diagonal", "descent", "side"],
    ["unsolvable", "lbfgs", "side"],
  ]) {
    await choose(page, "Problem", problem);
    const method = await page.locator("#method").inputValue();
    assert.deepEqual([method, await currentView(page)], expected, problem);
  }
  await choose(page, "Method", "newton");
  await choose(page, "Problem", "kojshin");
  assert.equal(await page.locator("#method").inputValue(), "newton");
});

pageTest(
  "a ball rolls between two steps, on the map and from the side",
  async (page) => {
    await choose(page, "Problem", "hs35-mini");
    await fill(page, "Most iterations", "2");
    const pass = await stopClock(page);
    await play(page);
    await page.getByText(/^step 0$/).waitFor();
    const canvases = [".map", ".side-view"].map((selector) =>
      page.locator(`${selector} canvas[role=img]`).first().elementHandle(),
    );
    const both = await Promise.all(canvases);
    // Each quarter of the first step must give both a drawing that they have not had.
    const seen = [];
    for (let quarter = 1; quarter < 4; quarter++) {
      const drawn = await page.evaluate(
        (both) => both.map((canvas) => canvas.toDataURL()),
        both,
      );
      seen.push(...drawn);
      await pass(150);
      await page.waitForFunction(
        ([both, seen]) =>
          both.every((canvas) => !seen.includes(canvas.toDataURL())),
        [both, seen],
      );
    }
    assert.deepEqual(await timeline(page), [0]);
  },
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
    await page.locator("#more-merits summary").click();
    await page.locator("[data-term=psi]").click();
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
    assert.ok((await ground(page)).length > 20_000, "a blank picture is short");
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
    await stopClock(page);
    await play(page);
    await press(page, "Pause");
    await fill(page, "Iteration", "3");
    assert.deepEqual(await verdicts(page), ["", ""]);
    const said = [
      ...(await descriptions(page, "main")),
      await page.locator("#stage").innerText(),
    ].join(" ");
    assert.doesNotMatch(said, /stuck|reaches|level|0\.1227|\b41\b/);
    await fill(page, "Iteration", "7");
    assert.match((await verdicts(page)).join(), /^,stationary/);
    await page.getByLabel("Iteration", { exact: true }).press("End");
    await settled(page);
    await fill(page, "Iteration", "3");
    assert.match((await verdicts(page)).join(), /^approximate.*stationary/);
  },
);
