// The lab: reading a method line by line, changing it, and writing one.
import assert from "node:assert/strict";
import {
  DESKTOP,
  OLD_PROJECTOR,
  PHONE,
  assertAccessible,
  choose,
  drawings,
  fill,
  isInView,
  openTab,
  pageTest,
  press,
  settled,
  sharedLink,
  timeline,
  verdicts,
  view,
} from "./browser.mjs";
import { builtin, typed } from "./scenarios.mjs";

const methodBox = (page) =>
  page.getByRole("textbox", { name: "The method's text" });
const linesOf = async (page) => {
  await methodBox(page).waitFor();
  return page.locator("#method-text .cm-line").allTextContents();
};
/** The lit line, and the value beside it. */
const current = (page) =>
  page
    .locator("#method-text .is-current")
    .evaluateAll((lit) =>
      lit.flatMap((line) => [line.textContent.trim(), line.dataset.value]),
    );
const wordsOf = (page, selector) => page.locator(selector).innerText();

async function write(page, text) {
  await methodBox(page).press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

const inLab = (id, settings) => builtin(id, { page: "lab", ...settings });
const GRADIENT = "param t = 0.5\nrepeat\n  x = x - t*F(x)\nend";
/** F = x − 2 from 0: each step goes the share t of the way. */
const halving = (settings) =>
  typed("F1 = x1 - 2", {
    page: "lab",
    merits: ["fb"],
    start: [0],
    method: { text: GRADIENT },
    ...settings,
  });

pageTest(
  "one click shows the running method, and λ's entry of M's gradient becomes 0",
  async (page) => {
    await press(page, "Algorithm");
    assert.equal(await wordsOf(page, "#lab-title"), "Algorithm 6.1");
    assert.ok((await linesOf(page)).includes("  g = grad(x)"));
    assert.ok(await isInView(page, ":is(#method-frame, .map)"));
    await press(page, "M");
    const gradientInLambda = async () => {
      const rows = await page.locator("#vectors tr").allInnerTexts();
      const cells = rows.map((row) => row.trim().split(/\s+/));
      return cells.find(([name]) => name === "g").at(-1);
    };
    await fill(page, "Iteration", "2");
    assert.notEqual(await gradientInLambda(), "0");
    await fill(page, "Iteration", "7");
    assert.equal(await gradientInLambda(), "0");
  },
);

pageTest(
  "lines are stepped through forwards and back, across iterations, and drawn on the map",
  async (page) => {
    await linesOf(page);
    const seen = [];
    const look = async () => [
      await current(page),
      (await timeline(page))[0],
      await drawings(page, ".map"),
    ];
    for (let step = 0; step < 9; step++) {
      seen.push(await look());
      await press(page, "Next line");
    }
    // From (1, 0), F = (3, −2), and the whole step is refused once.
    assert.deepEqual(seen[0][0], ["d = -α*phi_b(x)", "(−0.043, 8)"]);
    assert.deepEqual(seen[3][0], ["t = β*t", "0.5"]);
    assert.notDeepEqual(seen[2][2], seen[4][2]);
    assert.deepEqual([seen[0][1], seen.at(-1)[1]], [0, 1]);
    for (const before of seen.toReversed()) {
      await press(page, "Previous line");
      assert.deepEqual(await look(), before);
    }
  },
  {
    scenario: inLab("tridiagonal", {
      problem: { builtin: "tridiagonal", n: 2 },
      method: "descent",
      merits: ["fb"],
      start: [1, 0],
      k: 0,
      line: 0,
    }),
  },
);

pageTest(
  "an edit makes the method one's own, with the same run, a draft and a link",
  async (page) => {
    const before = await timeline(page);
    await methodBox(page).press("ControlOrMeta+End");
    await page.keyboard.insertText("  # mine");
    await settled(page);
    assert.equal(await wordsOf(page, "#lab-title"), "Algorithm 4.2, changed");
    assert.deepEqual(await timeline(page), before);
    await page.getByText("Draft kept in this browser.").waitFor();

    const sent = await openTab(page, await sharedLink(page));
    assert.deepEqual(await linesOf(sent), await linesOf(page));
    assert.deepEqual(await timeline(sent), before);

    await choose(page, "Method", "bfgs");
    assert.equal((await linesOf(page)).at(-1), "end");
    await choose(page, "Method", { label: "Algorithm 4.2, changed" });
    assert.equal((await linesOf(page)).at(-1), "end  # mine");
  },
  { scenario: inLab("tridiagonal", { method: "descent", merits: ["fb"] }) },
);

pageTest(
  "a parameter's slider writes into the text, and the order is told in words",
  async (page) => {
    assert.match(await wordsOf(page, "#order"), /linear[^]*0\.5/i);
    await fill(page, "t", "1");
    assert.equal((await linesOf(page))[0], "param t = 1");
    assert.deepEqual(await verdicts(page), ["solved"]);
    assert.deepEqual(await timeline(page), [1, 1]);
    assert.match(await wordsOf(page, "#order"), /too few/i);
  },
  { scenario: halving() },
);

pageTest(
  "a slip names its line and keeps the path, and a text that cannot be read loses nothing",
  async (page) => {
    await write(
      page,
      "H = eye(2)\nrepeat\n  g = F(x)\n  if k == 2; g = H*[g; g; g]; end\n  x = x - g/2\nend",
    );
    await settled(page);
    assert.match(await wordsOf(page, ".run-card"), /line 4: H is 2 × 2/i);
    assert.deepEqual(await timeline(page), [2, 2]);

    await write(page, "repeat\n  x = x - grd(x)\nend");
    await settled(page);
    assert.match(await wordsOf(page, "#method-text-error"), /Line 2.*grad/);
    assert.equal((await linesOf(page))[1], "  x = x - grd(x)");
    assert.ok(await page.locator("#out-of-date").isVisible());
  },
  { scenario: halving() },
);

pageTest(
  "a link whose text has an error shows it, and the run once it is mended",
  async (page) => {
    await linesOf(page);
    assert.match(await wordsOf(page, "#method-text-error"), /Line 2/);
    assert.ok(await page.locator("#start-field").isHidden());
    await write(page, GRADIENT);
    await settled(page);
    assert.deepEqual(await verdicts(page), ["solved"]);
    assert.ok(await page.locator("#start-field").isVisible());
    assert.equal(
      await page.locator("#method option:checked").textContent(),
      "x = x - t*F(x)",
    );
  },
  { scenario: halving({ method: { text: "repeat\n  x = (x\nend" } }) },
);

pageTest(
  "an endless loop is cancelled",
  async (page) => {
    await write(page, "repeat\n  while x < 5\n    y = 1\n  end\n  x = 2\nend");
    await page.getByRole("button", { name: "Cancel" }).click();
    await settled(page);
    assert.deepEqual(await verdicts(page), ["unfinished"]);
    assert.match(await wordsOf(page, "#values-caption"), /ends at line [23]/);
    await write(page, GRADIENT);
    await settled(page);
    assert.deepEqual(await verdicts(page), ["solved"]);
  },
  { scenario: halving() },
);

pageTest(
  "a typed method has the line search, pins and basins",
  async (page) => {
    await view(page, "search");
    assert.match(await wordsOf(page, "#details"), /Armijo/);
    await press(page, "Pin these runs");
    await choose(page, "Method", "bfgs");
    assert.match(await page.locator(".pins").textContent(), /Your method/i);
    await press(page, "Undo");
    await view(page, "basins");
    await page.getByText(/Of 65,536/).waitFor();
    assert.match(await wordsOf(page, "#basin-maps"), /reach KKT point 4/);
  },
  {
    scenario: inLab("himmelblau", {
      merits: ["objective"],
      method: {
        text: "repeat\n  d = -grad(x)\n  x = x + armijo(d)*d\nend",
      },
      k: 1,
    }),
  },
);

pageTest(
  "an exercise keeps the values of later lines and the order back",
  async (page) => {
    await linesOf(page);
    assert.deepEqual(await verdicts(page), [""]);
    assert.doesNotMatch(await wordsOf(page, "#workbench"), /linear|solved/i);
  },
  {
    scenario: halving({
      k: 0,
      suspense: true,
      exercise: { title: "Halving", question: "How fast?" },
    }),
  },
);

pageTest(
  "the objective is a merit of a model with bounds at most, and the condition number has a slider",
  async (page) => {
    const objective = page.getByLabel(/objective/i).first();
    assert.ok(await objective.isHidden());
    await choose(page, "Problem", "quadratic");
    await choose(page, "Method", "steepest-descent");
    assert.ok(await objective.isChecked());
    const [, slow] = await timeline(page);
    await fill(page, "κ", "1");
    assert.ok((await timeline(page))[1] < slow / 5);
  },
);

for (const [name, device] of Object.entries({ PHONE, OLD_PROJECTOR, DESKTOP }))
  pageTest(
    `the lab is accessible and fits: ${name}`,
    async (page) => {
      await press(page, "Lab");
      await linesOf(page);
      await press(page, "Next line");
      await assertAccessible(page, "a built-in method's text");
      await choose(page, "Method", "new");
      await assertAccessible(page, "a new method");
      await press(page, "How to write one");
      await assertAccessible(page, "the help");
    },
    device,
  );
