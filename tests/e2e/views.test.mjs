// The views under the timeline, the paper's tables, the lessons, and long work.
import assert from "node:assert/strict";
import {
  choose,
  descriptions,
  fill,
  openTables,
  pageTest,
  press,
  settled,
  startOf,
  timeline,
  verdicts,
  view,
} from "./browser.mjs";
import { builtin } from "./scenarios.mjs";

const details = (page) => page.locator("#details").innerText();
const described = async (page, selector) =>
  (await descriptions(page, selector)).at(-1);

pageTest("pairs, line search, profile and diagnosis", async (page) => {
  await view(page, "pairs");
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
  assert.equal((await descriptions(page, "#details")).length, 1);
  const lead = await page.locator("#details p:visible").allTextContents();
  assert.equal(lead.join(" ").match(/\.( |$)/g).length, 2);
  await page.locator("#detail-cards summary").last().click();
  assert.match(
    await details(page),
    /F₄ in λ is 0[^]*from 4\.19[^]*not positive definite/,
  );
  await view(page, "search");
  await fill(page, "Iteration", "2");
  assert.match(await details(page), /above the Armijo line[^]*accepted/);
  await choose(page, "Problem", "diagonal");
  await view(page, "profile");
  assert.match(await described(page, "#details"), /^Fᵢ against the index/);
  await choose(page, "Small plot shows", "residual");
  await choose(page, "Measure of work", "evaluations");
  assert.match(
    await described(page, "#convergence"),
    /^Residual against evaluations of F.*Ψ goes from 1 to/,
  );
});

pageTest(
  "basins are mapped, a click runs that start, and the experiment is seeded",
  async (page) => {
    await view(page, "basins");
    await page.getByText("Of 65,536 starts, 100% reach a solution").waitFor();
    assert.match(
      await described(page, "#basin-maps"),
      /3\d% reach a solution and 6\d% get stuck/,
    );
    await page.locator(".experiment summary").click();
    await page
      .getByText(/Ψ fails from 0 of 300 starts.*fails from 2[3-7]\d of 300/)
      .waitFor();
    await page
      .locator("#basin-maps canvas[role=img]")
      .last()
      .click({ position: { x: 110, y: 150 } });
    await settled(page);
    assert.notEqual(await startOf(page), "10, 10, 10, 10");
    assert.match((await verdicts(page))[1], /^(approximate|solved)/);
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
    await openTables(page);
    await page
      .getByText(/24 of 24 counts are exact.*(79|80) of 80 cells/)
      .waitFor();
    assert.equal(await page.locator("#table-list td button").count(), 104);
    assert.ok((await page.locator("#table-list .differs").count()) <= 1);
    await press(page, "✓ 1395 (1395)");
    assert.deepEqual(await timeline(page), [1395, 1395]);
  },
);

pageTest(
  "long work shows progress, can be cancelled, and never overwrites a newer result",
  async (page) => {
    const size = page.getByLabel("Size n");
    await choose(page, "Problem", "diagonal");
    await choose(page, "Method", "descent");
    await size.fill("200000");
    await page.getByText(/Run 1 of 2: iteration [\d,]+, residual/).waitFor();
    await press(page, "Cancel");
    await page.getByText("Cancelled. The runs are shown as far as").waitFor();
    await page.locator("[data-verdict=unfinished]").first().waitFor();
    assert.equal(await size.inputValue(), "200000");
    assert.match(String(await timeline(page)), /^([1-9]\d*),\1$/);
    await size.fill("200001");
    await page.locator("#progress").waitFor();
    await fill(page, "Size n", "16");
    assert.deepEqual(await timeline(page), [347, 347]);
  },
);

pageTest(
  "a long trace keeps every scalar and some iterates",
  async (page) => {
    await page.getByLabel("Ψ Fischer–Burmeister", { exact: true }).uncheck();
    await fill(page, "Size n", "2560");
    await view(page, "iterations");
    await fill(page, "Iteration", "30001");
    assert.match(String(await timeline(page)), /^30001,55\d{3}$/);
    assert.match(
      await page.locator("tr[aria-current]").innerText(),
      /^30001\s+7\.003e-4.*not stored/,
    );
  },
  { scenario: builtin("diagonal", { method: "descent" }) },
);

pageTest("a map's sentence goes when its problem does", async (page) => {
  const finished = async () => {
    const map = page.getByText(/^Of 65,536 starts/).nth(1);
    const experiment = page.getByText(/^Ψ fails from/);
    await experiment.waitFor();
    return [await map.innerText(), await experiment.innerText()];
  };
  await view(page, "basins");
  await page.locator(".experiment summary").click();
  const old = await finished();
  assert.match(old[0], /6\d% get stuck/);
  const remaining = async () => {
    const shown = await details(page);
    return old.filter((sentence) => shown.includes(sentence));
  };
  assert.deepEqual(await remaining(), old);
  await choose(page, "Problem", "hs76");
  await view(page, "basins");
  assert.deepEqual(await remaining(), []);
  await finished();
  assert.deepEqual(await remaining(), []);
});

pageTest("a long list of trials is folded", async (page) => {
  await choose(page, "Method", "descent");
  await view(page, "search");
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
