// While the solver is busy, the text stays the user's, and Cancel works.
import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { built } from "../built.mjs";
import {
  browser,
  editorOf,
  linkTo,
  pageTest,
  press,
  settled,
  textOf,
  timeline,
  verdicts,
  view,
} from "./browser.mjs";
import { typed } from "./scenarios.mjs";

/** Descent would take many minutes on it once n is large. */
const textFor = (n, a = 1) =>
  `param a = ${a} in [1, 20]\nparam b = 1 in [1, 2]\nx[i] >= 0 perp x[i]*i/${n} - a*b for i in 1..${n}`;
const [QUICK, SLOW] = [textFor(3), textFor(20000)];
const SETTINGS = { method: "descent", merits: ["fb"], maxIterations: 1e6 };
const scenario = typed(QUICK, SETTINGS);

async function typeSlow(page) {
  await editorOf(page).press("ControlOrMeta+a");
  await page.keyboard.insertText(SLOW);
}

/** Until `window.isAnswering`, the worker is not asked for a picture of the view `tab`. */
const holdBack = (page, tab) =>
  page.evaluate((tab) => {
    const send = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message) {
      if (message.argument?.view?.tab !== tab || window.isAnswering)
        send.call(this, message);
    };
  }, tab);

const underWay = (page) =>
  page.getByText(/iteration [1-9][\d,]*, residual/).waitFor();

pageTest(
  "a slider that is moved during a slow solve changes only its number",
  async (page) => {
    await typeSlow(page);
    await underWay(page);
    assert.match(await page.locator("#reading").textContent(), /20000/);
    await page.evaluate(() => {
      // Faster than the worker can read the text again.
      for (const [name, value] of [
        ["a", 12.5],
        ["b", 2],
        ["a", 3],
      ]) {
        const slider = document.querySelector(`[aria-label="${name}, slider"]`);
        slider.value = value;
        slider.dispatchEvent(new Event("input"));
      }
    });
    assert.equal(
      await textOf(page),
      textFor(20000, 3).replace("b = 1", "b = 2"),
    );
  },
  { scenario },
);

pageTest(
  "an early Cancel leaves the text, and marks the older picture",
  async (page) => {
    // The worker is never asked for the picture, so there is no best point to show.
    await holdBack(page, null);
    await typeSlow(page);
    await press(page, "Cancel");
    await page.locator("#iteration").hover();
    assert.equal(await textOf(page), SLOW);
    assert.match(
      await page.locator("#out-of-date").innerText(),
      /was cancelled/,
    );
    assert.equal(
      await page.locator("body").getAttribute("data-state"),
      "ready",
    );
    await page.evaluate(() => (window.isAnswering = true));
    await page.getByRole("button", { name: "Solve again" }).click();
    await underWay(page);
  },
  { scenario },
);

pageTest(
  "after a slow view is cancelled, another view shows the runs again",
  async (page) => {
    await holdBack(page, "values");
    await page.locator("[data-view=values]").click();
    await press(page, "Cancel");
    assert.ok(await page.locator("#out-of-date").isVisible());
    await view(page, "side");
    assert.ok(await page.locator("#out-of-date").isHidden());
    assert.deepEqual(await verdicts(page), ["approximate", "stationary"]);
  },
);

async function assertCancelKeepsBestPoint(page) {
  await underWay(page);
  const [, seen] = /iteration ([\d,]+)/.exec(
    await page.locator("#progress-text").textContent(),
  );
  await press(page, "Cancel");
  await page.getByText("Cancelled. The runs are shown as far as").waitFor();
  await settled(page);
  const [, last] = await timeline(page);
  assert.ok(last >= Number(seen.replaceAll(",", "")), `${last} of ${seen}`);
  assert.deepEqual(
    [await verdicts(page), await textOf(page)],
    [["unfinished"], SLOW],
  );
  const chart = await page
    .locator("#convergence canvas[role=img]")
    .getAttribute("aria-label");
  const [from, to] = /from (\S+) to (\S+)/.exec(chart).slice(1).map(Number);
  assert.ok(to < from, chart);
  assert.ok(await page.locator("#out-of-date").isHidden());
}

pageTest(
  "after a reload, a slow problem has its progress and its Cancel",
  async (page) => {
    await typeSlow(page);
    await page.reload();
    await assertCancelKeepsBestPoint(page);
  },
  { scenario },
);

test("Cancel keeps the best point in the double-clicked single file too", async (context) => {
  const page = await browser.newPage();
  context.after(() => page.close());
  const { hash } = new URL(await linkTo(typed(SLOW, SETTINGS)));
  await page.goto(pathToFileURL(built("dist/ncp-explorer.html")) + hash);
  await assertCancelKeepsBestPoint(page);
  await page.locator("#iteration").fill("0");
  await settled(page);
  assert.equal((await timeline(page))[0], 0);
});
