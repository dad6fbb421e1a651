// The page in WebKit, the engine of Safari. SCREENSHOT=file.png keeps a picture of it.
import assert from "node:assert/strict";
import {
  cpSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { serve } from "../../bin/server.mjs";
import { LESSONS, scenarioOf } from "../../www/lessons/index.js";
import { toFragment } from "../../www/state/link.js";
import { OPENING, withProblem } from "../../www/state/scenario.js";
import { built } from "../built.mjs";
import { eventually, openSession } from "../webdriver.mjs";
import { startDriver } from "./driver.mjs";

/** Keys, in WebDriver's codes. */
const [END, BACKSPACE] = ["\uE010", "\uE003"];
/** Axes and their labels alone are greys, so they have no tinted pixel. */
const LEAST_TINTED_SHARE = 0.002;

/** Runs in the page before its own scripts, since WebDriver tells of no error. */
function recordFaults() {
  const faults = (window.faults = []);
  const onError = ({ message, target }) =>
    faults.push(message ?? `${target.src ?? target.href} was not loaded`);
  window.addEventListener("error", onError, { capture: true });
  window.addEventListener("unhandledrejection", ({ reason }) =>
    faults.push(String(reason)),
  );
  console.error = (...words) => faults.push(words.join(" "));
}

let site, server, driver, browser;

before(async () => {
  site = mkdtempSync(join(tmpdir(), "ncp-explorer-webkit-"));
  cpSync(built("dist/site"), site, { recursive: true });
  const index = join(site, "index.html");
  const recorder = `<head><script>(${recordFaults})()</script>`;
  writeFileSync(index, readFileSync(index, "utf8").replace("<head>", recorder));
  server = await serve(site, 0);
  driver = await startDriver();
  browser = await openSession(driver.address);
  await browser.resize(1440, 1000);
});

after(async () => {
  try {
    await browser?.close();
  } finally {
    await driver?.stop();
    server?.close();
    rmSync(site, { recursive: true, force: true });
  }
});

/** A test on a freshly loaded page, which fails on any error there. */
function pageTest(name, scenario, body) {
  test(name, async () => {
    // A change of the fragment alone would load nothing.
    await browser.visit("about:blank");
    const fragment = scenario ? `#${await toFragment(scenario)}` : "";
    await browser.visit(server.url + fragment);
    await body();
    assert.deepEqual(await browser.evaluate(() => window.faults), []);
  });
}

/** Runs in the page: for each run, the largest share of a canvas that has a colour. */
function tintedShares() {
  const LEAST_TINT = 40;
  const shareOf = (canvas) => {
    const { width, height } = canvas;
    if (canvas.getClientRects().length === 0) return 0;
    const { data } = canvas.getContext("2d").getImageData(0, 0, width, height);
    let tinted = 0;
    for (let at = 0; at < data.length; at += 4)
      tinted += Math.abs(data[at] - data[at + 2]) > LEAST_TINT;
    return tinted / (width * height);
  };
  return [...document.querySelectorAll(".run-card")].map((card) =>
    Math.max(0, ...[...card.querySelectorAll("canvas")].map(shareOf)),
  );
}

const runsArePainted = () =>
  eventually(async () => {
    const shares = await browser.evaluate(tintedShares);
    assert.ok(shares.length > 0);
    for (const share of shares)
      assert.ok(
        share > LEAST_TINTED_SHARE,
        `only ${share} of a plot is tinted`,
      );
  });

pageTest("the first screen is solved and painted", null, async () => {
  await browser.verdictsAre(/^(solved|approximate) stationary$/);
  await runsArePainted();
  await browser.keepScreenshot();
});

pageTest("a term of the glossary has a dotted line", null, async () => {
  await browser.verdictsAre(/stationary/);
  const decoration = await browser.evaluate(() => {
    const style = getComputedStyle(document.querySelector(".term"));
    return [style.textDecorationLine, style.textDecorationStyle];
  });
  assert.deepEqual(decoration, ["underline", "dotted"]);
});

const lesson = LESSONS.find(({ id }) => id === "merit-functions");
const answered = scenarioOf({ id: lesson.id, step: 0, answer: 0 });

pageTest("a lesson opens, and solves its problem", answered, async () => {
  await browser.verdictsAre(/^(solved|approximate)$/);
  await runsArePainted();
  const text = await browser.evaluate(() => document.body.innerText);
  assert.ok(text.includes(lesson.title), text);
});

/** Runs in the page: the boxes of the two parts of each such element that is shown. */
function partsOf(selector) {
  return [...document.querySelectorAll(selector)]
    .filter((whole) => whole.getBoundingClientRect().width > 0)
    .map((whole) =>
      [...whole.children].map((part) => part.getBoundingClientRect().toJSON()),
    );
}

pageTest("MathML is laid out", answered, () =>
  eventually(async () => {
    const fractions = await browser.evaluate(partsOf, "math mfrac");
    const powers = await browser.evaluate(partsOf, "math msup");
    assert.ok(fractions.length > 0 && powers.length > 0);
    for (const [numerator, denominator] of fractions)
      assert.ok(numerator.height > 0 && numerator.bottom <= denominator.top);
    for (const [base, exponent] of powers)
      assert.ok(exponent.left > base.left && exponent.bottom < base.bottom);
  }),
);

const UNSOLVABLE = "F1 = -x1 - 1";

pageTest(
  "the editor opens, and solves what is typed",
  { ...OPENING, ...withProblem({ text: UNSOLVABLE }), method: "auto" },
  async () => {
    await browser.verdictsAre(/^infeasible$/);
    await browser.click("nav [data-page=editor]");
    const box = "#text-frame [role=textbox], #text-frame textarea";
    await eventually(() => browser.click(box));
    await browser.type(box, END + BACKSPACE.repeat(UNSOLVABLE.length));
    await browser.type(box, "F1 = x1 - 7");
    await browser.verdictsAre(/^solved$/);
  },
);
