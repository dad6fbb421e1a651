// Newton, Lemke and the automatic method on the page.
import assert from "node:assert/strict";
import {
  choose,
  fill,
  pageTest,
  press,
  type,
  verdicts,
  view,
  viewsOf,
} from "./browser.mjs";
import { builtin } from "./scenarios.mjs";

pageTest(
  "every view shows each newer method beside the paper's",
  async (page) => {
    for (const method of ["newton", "lemke", "auto"]) {
      await choose(page, "Compare with", method);
      assert.match(
        (await verdicts(page)).join(),
        /^approximate.*stationary.*solved/,
      );
      for (const id of await viewsOf(page)) {
        await view(page, id);
        assert.equal(
          await page.locator("#detail-cards h2, #basin-maps h2").count(),
          {
            side: 0,
            values: 5,
            why: 4,
            profile: 2,
            tableau: 2,
            solutions: 1,
            point: 1,
          }[id] ?? 3,
          id,
        );
      }
    }
  },
);

pageTest(
  "the automatic method's phases are behind Why?",
  async (page) => {
    assert.doesNotMatch(
      await page.locator(".run-card").innerText(),
      /Newton|proximal/,
    );
    await view(page, "why");
    await page.locator("#detail-cards summary").click();
    assert.match(
      await page.locator("#details").innerText(),
      /scaled Newton \(\d+\), proximal perturbation/,
    );
  },
  { scenario: builtin("billups", { method: "auto" }) },
);

pageTest("controls and views that do not apply are not shown", async (page) => {
  await choose(page, "Method", "lemke");
  assert.deepEqual(await viewsOf(page), [
    "tableau",
    "values",
    "why",
    "pairs",
    "profile",
    "solutions",
    "point",
    "iterations",
  ]);
  for (const selector of ["#start", "#alpha", ".handle"])
    assert.ok(await page.locator(selector).isHidden(), selector);
  await choose(page, "Method", "newton");
  await view(page, "basins");
  assert.ok(await page.locator(".experiment").isHidden());
  await choose(page, "Problem", "billups");
  assert.ok(!(await viewsOf(page)).includes("profile"));
  assert.equal(await page.locator("#method option[value=lemke]").count(), 0);
});

pageTest(
  "a result never stays under the name of another problem",
  async (page) => {
    await choose(page, "Problem", "fathi8");
    await choose(page, "Method", "lemke");
    await choose(page, "Problem", "billups");
    assert.match(await page.locator("#formulas").textContent(), /1\.01/);
    assert.equal(await page.locator("#method").inputValue(), "auto");
    assert.match(
      await page.getByRole("alert").textContent(),
      /needs an affine F/,
    );

    await press(page, "Your problem");
    await type(page, "F1 = x1 - 1");
    await type(page, "F1 = x1 -");
    assert.deepEqual(
      [
        await page.locator(".verdict").isVisible(),
        await page.locator("#out-of-date").isVisible(),
      ],
      [false, true],
    );
    await type(page, "F1 = x1 - 2");
    assert.deepEqual(
      [
        await page.locator(".verdict").isVisible(),
        await page.locator("#out-of-date").isVisible(),
      ],
      [true, false],
    );
  },
);

pageTest(
  "a user's problem gets the automatic method, and a proof where it has no solution",
  async (page) => {
    await press(page, "Your problem");
    await type(page, "price >= 0 perp 1 - output\noutput >= 0 perp output - 3");
    assert.deepEqual(
      [await page.locator("#method").inputValue(), await verdicts(page)],
      ["auto", ["infeasible"]],
    );
    assert.match(
      await page.locator(".reason").textContent(),
      /the condition of price.*always equals −2/,
    );
  },
);

pageTest(
  "the obstacle problem is drawn as a membrane, and the page answers while it is solved",
  async (page) => {
    await choose(page, "Problem", "obstacle");
    await fill(page, "Size n", "10000");
    assert.match(
      await page.locator(".reason").textContent(),
      /rest on the lower obstacle.*Σv = 2448\.29556/,
    );
    await page.getByLabel("Method", { exact: true }).selectOption("newton");
    await page.getByLabel("Size n").fill("40000");
    await page.getByText(/Solving: iteration \d+, residual/).waitFor();
    await page.getByRole("button", { name: "Export" }).click();
    assert.deepEqual(
      [
        await page.locator("#export-dialog").isVisible(),
        await page.locator("body").getAttribute("data-state"),
      ],
      [true, "working"],
    );
  },
);

pageTest(
  "the interior-point method shows its products shrinking, and has no line search",
  async (page) => {
    await choose(page, "Method", "interior");
    assert.match((await verdicts(page)).join(), /^solved/);
    assert.ok(!(await viewsOf(page)).includes("search"));
    await view(page, "pairs");
    const largestAt = async (iteration) => {
      await page.locator("#iteration").fill(String(iteration));
      const note = await page
        .getByText(
          new RegExp(`One line for each pair.*At iteration ${iteration} `),
        )
        .textContent();
      return Number(note.match(/ to (\S+)\.$/)[1]);
    };
    // At the start, x₁ = 10 and F₁ = 82.
    assert.equal(await largestAt(0), 820);
    assert.ok((await largestAt(4)) < 1);
    assert.equal(
      await page
        .getByRole("img", { name: /^The products xᵢFᵢ per iteration/ })
        .count(),
      1,
    );
  },
);
