// The views under the timeline, the paper's tables, the lessons, and long work.
import assert from "node:assert/strict";
import {
  choose,
  fill,
  headlines,
  pageTest,
  press,
  settled,
  startOf,
  timeline,
} from "./browser.mjs";
import { builtin } from "./scenarios.mjs";

const details = (page) => page.locator("#tab-panel").innerText();
const described = (page, selector) =>
  page.locator(`${selector} canvas:visible`).last().getAttribute("aria-label");

pageTest("pairs, line search, profile and diagnosis", async (page) => {
  await press(page, "Pairs (xᵢ, Fᵢ)", "tab");
  assert.match(
    await details(page),
    /A ✕ is a pair that is off it.*logarithmic/,
  );
  assert.match(
    await details(page),
    /M pulls x₁, x₂ and x₃ toward 0, and F₄ toward 0.*flat along λ/,
  );
  assert.match(await described(page, "#details"), /λ \(8\.15, 0\.429\)/);
  await page.locator(".run-card .why").last().click();
  await settled(page);
  assert.match(
    await details(page),
    /F₄ in λ is 0[^]*from 4\.19[^]*not positive definite/,
  );
  await press(page, "Line search", "tab");
  await fill(page, "Iteration", "2");
  assert.match(await details(page), /above the Armijo line[^]*accepted/);
  await choose(page, "Problem", "diagonal");
  await press(page, "Profile", "tab");
  assert.match(await described(page, "#details"), /^Fᵢ against the index/);
  await choose(page, "Quantity", "residual");
  await choose(page, "Measure of work", "evaluations");
  assert.match(
    await described(page, "#convergence"),
    /^Residual against evaluations of F.*Ψ goes from 1 to/,
  );
});

pageTest(
  "basins are mapped, a click runs that start, and the experiment is seeded",
  async (page) => {
    await press(page, "Basins", "tab");
    await page.getByText("Of 65,536 starts, 100% reach a solution").waitFor();
    assert.match(
      await described(page, "#basin-maps"),
      /3\d% reach a solution and 6\d% get stuck/,
    );
    await page
      .getByText(/Ψ fails from 0 of 300 starts.*fails from 2[3-7]\d of 300/)
      .waitFor();
    await page
      .locator("#basin-maps canvas")
      .last()
      .click({ position: { x: 110, y: 150 } });
    await settled(page);
    assert.notEqual(await startOf(page), "10, 10, 10, 10");
    assert.match((await headlines(page))[1], /^(Converged|Solved)/);
    await fill(page, "Entries up to", "1");
    await page.getByText(/M with α = 1\.1 fails from 0 of 300/).waitFor();
    await fill(page, "Number of runs", "0");
    assert.match(
      await page.locator("#count-error").textContent(),
      /from 1 to 100,000/,
    );
  },
);

pageTest(
  "the paper's tables are computed, and a cell opens its run",
  async (page) => {
    await press(page, "Paper tables");
    await page
      .getByText(/24 of 24 counts are exact.*(79|80) of 80 cells/)
      .waitFor();
    assert.equal(await page.locator("#table-list td button").count(), 104);
    assert.ok((await page.locator("#table-list .differs").count()) <= 1);
    await press(page, "✓ 1395 (1395)");
    assert.equal(await timeline(page), "k = 1395 / 1395");
  },
);

pageTest(
  "long work shows progress, can be cancelled, and never overwrites a newer result",
  async (page) => {
    const size = page.getByLabel("n, the number of variables");
    await choose(page, "Problem", "diagonal");
    await choose(page, "Method", "descent");
    await size.fill("200000");
    await page.getByText(/Run 1 of 2: iteration [\d,]+, residual/).waitFor();
    await press(page, "Cancel");
    await page.getByText("Cancelled. Shown is the best point so far").waitFor();
    await page
      .getByText("Unfinished: stopped at the best point so far")
      .first()
      .waitFor();
    assert.equal(await size.inputValue(), "200000");
    assert.match(await timeline(page), /^k = ([1-9]\d*) \/ \1$/);
    await size.fill("200001");
    await page.locator("#progress").waitFor();
    await fill(page, "n, the number of variables", "16");
    assert.equal(await timeline(page), "k = 347 / 347");
  },
);

pageTest(
  "a long trace keeps every scalar and some iterates",
  async (page) => {
    await page.getByLabel("Ψ Fischer–Burmeister", { exact: true }).uncheck();
    await fill(page, "n, the number of variables", "2560");
    await press(page, "Iterations", "tab");
    await fill(page, "Iteration", "30001");
    assert.match(await timeline(page), /^k = 30001 \/ 55\d{3}$/);
    assert.match(
      await page.locator("tr[aria-current]").innerText(),
      /^30001\s+7\.003e-4.*not stored/,
    );
  },
  { scenario: builtin("diagonal", { method: "descent" }) },
);

pageTest("a map's sentence goes when its problem does", async (page) => {
  await press(page, "Basins", "tab");
  await page.getByText(/6\d% get stuck/).waitFor();
  await page.getByText(/^Ψ fails from/).waitFor();
  await choose(page, "Problem", "nash");
  assert.doesNotMatch(
    await details(page),
    /6\d% get stuck|fails from 2[3-7]\d of 300/,
  );
});

pageTest("a long list of trials is folded", async (page) => {
  await choose(page, "Method", "descent");
  await press(page, "Line search", "tab");
  const rows = page
    .locator("#detail-cards .table-box")
    .first()
    .locator("tbody tr");
  assert.equal(await rows.count(), 6);
  const more = page.getByRole("button", { name: /^Show \d+ more$/ }).first();
  const hidden = Number(/\d+/.exec(await more.textContent()));
  await more.click();
  assert.equal(await rows.count(), 5 + hidden);
});
