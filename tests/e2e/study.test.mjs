// Planning a study, running it, and taking it away.
import assert from "node:assert/strict";
import {
  PHONE,
  assertAccessible,
  deliver,
  descriptions,
  openTab,
  openTables,
  pageTest,
  press,
  saved,
  settled,
  sharedLink,
  startOf,
  timeline,
  verdicts,
} from "./browser.mjs";
import { fromFragment } from "../../www/state/link.js";
import "../api/wasm.mjs";
import {
  firstPlan,
  plannedProblem,
  plannedSolver,
} from "../../www/study/plan.js";

const planned = (changes) => ({
  scenario: { page: "study", study: { ...firstPlan(), ...changes } },
});
const ON_HS35 = { problems: [plannedProblem({ builtin: "hs35" })] };

const jobIs = (page, state) =>
  page.waitForSelector(`#study [data-job=${state}]`, {
    state: "attached",
    timeout: 120_000,
  });
const finished = (page) => jobIs(page, "done");
const rowsOf = (page, selector) =>
  page
    .locator(`${selector} tbody tr`)
    .evaluateAll((rows) =>
      rows.map(({ cells }) => [...cells].map(({ textContent }) => textContent)),
    );
const totals = (page) => rowsOf(page, "#study-totals");
const cells = (page) => rowsOf(page, "#study-runs");

/** Unfolds an entry of the plan. */
async function entry(page, list, place) {
  const found = page.locator(`#study-${list} > li`).nth(place);
  if ((await found.locator("[open]").count()) === 0)
    await found.locator("summary").click();
  return found;
}

pageTest(
  "a study has its totals, its profile and its failures, and a cell opens its run",
  async (page) => {
    await press(page, "Lab");
    await press(page, "Run a study");
    await finished(page);
    const [psi, m] = await totals(page);
    assert.deepEqual(
      [psi[1], m[1], m[2], m[4]],
      [
        "100% (20 of 20)",
        "80% (16 of 20)",
        "0 cases",
        "4 × stuck at a stationary point",
      ],
    );
    assert.match(
      (await descriptions(page, "#study"))[0],
      /L-BFGS on M is the best on 0% of the cases, and solves 80%/,
    );
    await assertAccessible(page, "a study");
    const cell = page.locator("#study-runs .fails").first();
    const count = Number(/\d+/.exec(await cell.textContent()));
    await cell.click();
    await page.locator("#workbench").waitFor();
    await settled(page);
    assert.deepEqual(
      [await verdicts(page), await timeline(page)],
      [["stationary"], [count, count]],
    );
    assert.equal(
      (await fromFragment(new URL(await sharedLink(page)).hash)).study,
      null,
    );
    await page.goBack();
    await page.locator("#study-runs .fails").first().waitFor();
  },
);

pageTest(
  "a table of the paper is extended with α and a solver, and keeps the printed counts",
  async (page) => {
    await openTables(page);
    await page.getByRole("button", { name: /Extend this: Table 1/ }).click();
    await (
      await entry(page, "solvers", 1)
    )
      .getByLabel("α, one or several")
      .fill("1.1, 2");
    await page.getByLabel("Add a solver").selectOption("newton");
    await (
      await entry(page, "problems", 0)
    )
      .getByLabel("Sizes n")
      .fill("8, 20");
    await finished(page);
    const [paper, further] = (await cells(page)).map((row) =>
      row.map((cell) => /\(\d+\)/.exec(cell)?.[0]),
    );
    assert.deepEqual(
      [paper, further.filter(Boolean)],
      [[undefined, "(35)", "(10)", undefined, undefined], []],
    );
    const [, againstAlpha, againstSize] = await descriptions(page, "#study");
    assert.match(
      againstAlpha,
      /Descent on M, [\d.]+ at α = 1.1, [\d.]+ at α = 2\./,
    );
    assert.match(againstSize, /^Descent on Ψ, 35 at n = 8, \d+ at n = 20\./);
    // The plan outlasts a reload on another page.
    await press(page, "Explore");
    await page.reload();
    await settled(page);
    await press(page, "Lab");
    await press(page, "Run a study");
    await finished(page);
    assert.equal((await totals(page)).length, 4);
  },
);

pageTest(
  "a study outlasts Clear and the next one",
  async (page) => {
    await page.getByLabel("Title of the study").fill("First");
    const problem = await entry(page, "problems", 0);
    await problem.getByLabel("Starts").selectOption("random");
    await press(page, "Use these starts for every problem");
    await press(page, "Clear");
    await page.getByLabel("Add a solver").selectOption("newton");
    await page.getByLabel("Add a problem").selectOption("hs35");
    await page.reload();
    const others = page.getByLabel("Your other studies");
    await others.selectOption({ label: "First (4 problems)" });
    await page.getByText(/^80 cases × 3 solvers/).waitFor();
    assert.match(
      (await others.locator("option").allTextContents()).join(),
      /^Your other studies…,[^,]*Newton[^,]* \(1 problem\)$/,
    );
  },
  planned({}),
);

pageTest(
  "a typed method joins a study, with its parameters, and its draft is offered once they differ",
  async (page) => {
    await page.locator("#method-text").press("ControlOrMeta+a");
    await page.keyboard.insertText(
      "# Mine\nparam t = 0.1\nrepeat; x = project(x - t*F(x)); end",
    );
    await page
      .locator("#method-draft-status")
      .getByText(/kept|saved/i)
      .waitFor();
    await press(page, "Run a study");
    await page.getByLabel("Add a solver").selectOption({ label: "Mine" });
    await finished(page);
    const [name, , , before] = (await totals(page))[3];
    await (
      await entry(page, "solvers", 3)
    )
      .getByLabel("Parameter t")
      .fill("0.05");
    await finished(page);
    assert.equal(name, "Mine");
    assert.notEqual((await totals(page))[3][3], before);
    await press(page, "It differs from your draft. Use the draft");
    await finished(page);
    assert.equal((await totals(page))[3][3], before);
    const caution = page.getByText(/is interpreted/);
    assert.equal(await caution.count(), 0);
    await page.getByLabel("Compare by").selectOption("seconds");
    await caution.waitFor();
    // A cell opens the draft itself, so an edit there makes no second one.
    await page.locator("#study-runs td:last-child button").first().click();
    await page.locator("#method-text").click();
    await page.keyboard.press("ControlOrMeta+End");
    await page.keyboard.insertText(" # edited");
    await page
      .locator("#method-draft-status")
      .getByText(/kept|saved/i)
      .waitFor();
    await press(page, "Run a study");
    await page
      .getByText("It differs from your draft")
      .locator("visible=true")
      .waitFor();
    assert.equal(
      await page.locator("#add-solver option", { hasText: "Mine" }).count(),
      1,
    );
    // Pasting over all of it begins a second draft, and Back leads to the offer of that.
    await press(page, "It differs from your draft. Use the draft");
    await finished(page);
    await page.locator("#study-runs td:last-child button").first().click();
    await page.locator("#method-text").click();
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.insertText(
      "# Mine\nrepeat; d = -grad(x); x = x + armijo(d)*d; end",
    );
    await settled(page);
    await page.goBack();
    await page
      .getByText("It differs from your draft")
      .locator("visible=true")
      .click();
    assert.equal(
      await page.locator("#study-solvers summary b").last().textContent(),
      "Mine on Ψ",
    );
  },
  { scenario: { page: "lab" } },
);

pageTest(
  "starts are typed or random, and a bad one marks the results",
  async (page) => {
    const problem = await entry(page, "problems", 0);
    await problem.getByLabel("Starts").selectOption("typed");
    await problem.getByLabel("One a line").fill("10\n[1 2 3 4]");
    await finished(page);
    assert.deepEqual(
      (await cells(page)).map(([start]) => start),
      ["all 10", "(1, 2, 3, 4)"],
    );
    await problem.getByLabel("One a line").fill("1, 2");
    await problem.getByText(/needs 4 numbers/).waitFor();
    await page
      .getByText(/^Out of date/)
      .first()
      .waitFor();
    await problem.getByLabel("Starts").selectOption("random");
    await problem.getByLabel("How many").fill("60");
    await finished(page);
    await press(page, "Later");
    const rows = await cells(page);
    assert.deepEqual([rows.length, rows[0][0]], [10, "random 51"]);
    await page.locator("#study-runs button").first().click();
    await page.locator("#workbench").waitFor();
    await settled(page);
    assert.match(await startOf(page), /^(\d(\.\d{1,3})?(, |$)){4}/);
    assert.equal((await timeline(page))[1], Number(/\d+/.exec(rows[0][1])));
  },
  planned(ON_HS35),
);

pageTest(
  "dropped files become problems, and one that cannot be read is named",
  async (page) => {
    await finished(page);
    await deliver(page, "drop", {
      files: { "M.csv": "2,1\n1,2\n", "q.csv": "-4\n-5\n" },
    });
    await page
      .locator("#study-problems")
      .getByText("M.csv and q.csv")
      .waitFor();
    await deliver(page, "drop", {
      files: { "<i>a.txt": "F1 = x1 - 3", "b.json": '{"M": [[1' },
    });
    await page
      .locator("#study-files-error")
      .getByText(/“b.json”/)
      .waitFor();
    await finished(page);
    assert.deepEqual(
      (await cells(page)).slice(5).map(([title]) => title),
      ["M.csv and q.csv", "<i>a.txt"],
    );
    assert.equal(await page.locator("dialog[open]").count(), 0);
    await assertAccessible(page, "a study on a phone");
  },
  { ...planned(ON_HS35), ...PHONE },
);

pageTest(
  "a long study can be cancelled and taken up, and one beyond the limit is refused",
  async (page) => {
    await page.locator("#study-runs button").first().waitFor();
    await page
      .locator("#study")
      .getByRole("button", { name: "Cancel" })
      .click();
    await jobIs(page, "stopped");
    await press(page, "Export");
    await page.getByText(/the study is not finished/).waitFor();
    await press(page, "Close");
    await press(page, "Go on");
    await jobIs(page, "running");
    const count = (await entry(page, "problems", 0)).getByLabel("How many");
    await count.fill("40000");
    await page
      .getByText(
        "40,000 cases with 3 solvers each are more than the limit of 100,000 runs.",
      )
      .waitFor();
    assert.ok(await page.locator("#study-report").isHidden());
    await count.fill("3");
    await finished(page);
    assert.equal((await cells(page)).length, 3);
  },
  planned({
    problems: [
      plannedProblem(
        { builtin: "hs34" },
        { starts: { count: 33_000, low: 0, high: 2, seed: 1 } },
      ),
    ],
  }),
);

pageTest(
  "a study leaves as figures, tables, a link and a file, with its names as text",
  async (page) => {
    await finished(page);
    const table = await cells(page);
    const tab = await openTab(page, await sharedLink(page));
    await finished(tab);
    assert.deepEqual(await cells(tab), table);
    await page.bringToFront();
    await press(page, "Export");
    const svg = String(await saved(page, "Performance profile as SVG"));
    assert.ok(svg.includes("&lt;b&gt;A &amp; B") && !svg.includes("<b>"));
    assert.equal(
      String((await saved(page, "Performance profile as PNG")).subarray(1, 4)),
      "PNG",
    );
    assert.equal(
      String(await saved(page, "CSV"))
        .trim()
        .split("\n").length,
      11,
    );
    assert.match(
      String(await saved(page, "The table of runs as LaTeX")),
      /\\toprule[^]*A \\& B/,
    );
    assert.match(
      String(await saved(page, "The totals as LaTeX")),
      /A \\& B & 5\/5 & \d & \d+ /,
    );
    const files = { "study.json": String(await saved(page, "JSON")) };
    await press(page, "Close");
    await press(page, "Clear");
    await press(page, "Explore");
    await deliver(page, "drop", { files });
    await page.locator("#study-runs button").first().waitFor();
    await finished(page);
    assert.deepEqual(await cells(page), table);
  },
  planned({
    ...ON_HS35,
    solvers: [
      plannedSolver("lbfgs", { name: "<b>A & B" }),
      plannedSolver("newton"),
    ],
  }),
);
