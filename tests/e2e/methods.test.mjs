// Newton, Lemke and the automatic method on the page.
import assert from "node:assert/strict";
import { choose, fill, headlines, pageTest, press, settled } from "./browser.mjs";

pageTest("every view shows each newer method beside the paper's", async (page) => {
  for (const method of ["newton", "lemke", "auto"]) {
    await choose(page, "Second method", method);
    assert.match((await headlines(page)).join(), /^Converged.*Stationary.*Solved/);
    for (const tab of await page.getByRole("tab").all()) {
      await tab.click();
      await settled(page);
      assert.equal(
        await page.locator("#detail-cards h2, #basin-maps h2").count(),
        (await tab.textContent()) === "Profile" ? 2 : 3,
      );
    }
  }
});

pageTest("the automatic method shows its phases, and Lemke says what it needs", async (page) => {
  await choose(page, "Problem", "billups");
  await choose(page, "Method", "auto");
  assert.match(await page.locator(".reason").textContent(), /scaled Newton \(\d+\), proximal perturbation/);
  await choose(page, "Method", "lemke");
  assert.match(await page.locator("#method-error").textContent(), /needs an affine F/);
});

pageTest("a user's problem gets the automatic method, and a proof where it has no solution", async (page) => {
  await press(page, "Your problem");
  await fill(page, "Your formulas", "price >= 0 perp 1 - output\noutput >= 0 perp output - 3");
  assert.deepEqual(
    [await page.locator("#method").inputValue(), await headlines(page)],
    ["auto", ["No solution exists"]],
  );
  assert.match(await page.locator(".reason").textContent(), /the condition of price.*always equals −2/);
});

pageTest("the obstacle problem is drawn as a membrane, and the page answers while it is solved", async (page) => {
  await choose(page, "Problem", "obstacle");
  await fill(page, "n, the number of variables", "10000");
  assert.match(await page.locator(".reason").textContent(), /rest on the lower obstacle.*Σv = 2448\.29556/);
  await page.getByLabel("Method", { exact: true }).selectOption("newton");
  await page.getByLabel("n, the number of variables").fill("40000");
  await page.getByText(/Solving: iteration \d+, residual/).waitFor();
  await page.getByRole("button", { name: "Export" }).click();
  assert.deepEqual(
    [await page.locator("#export-dialog").isVisible(), await page.locator("body").getAttribute("data-state")],
    [true, "working"],
  );
});
