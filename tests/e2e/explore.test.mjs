// Choosing a problem and its settings, and watching the runs.
import assert from "node:assert/strict";
import {
  BLUE,
  DESKTOP,
  ORANGE,
  choose,
  fill,
  headlines,
  pageTest,
  pictures,
  pixelsOf,
  press,
  settled,
  timeline,
} from "./browser.mjs";
import { builtin } from "./scenarios.mjs";

const STUCK = "Stuck at a stationary point, not a solution";

pageTest(
  "opens solved on HS 35, with Ψ converged and M stuck",
  async (page) => {
    assert.equal(
      await page.getByLabel("Start", { exact: true }).inputValue(),
      "10, 10, 10, 10",
    );
    assert.deepEqual(await headlines(page), [
      "Converged, proved within 8e-7",
      STUCK,
    ]);
    const canvases = page.locator("#plots canvas");
    for (const [index, color] of [
      [0, BLUE],
      [1, ORANGE],
      [2, BLUE],
      [2, ORANGE],
    ])
      assert.ok((await pixelsOf(canvases.nth(index), color)) > 60);
    assert.equal(
      await page.locator(".caption").first().textContent(),
      "lowest over hidden x₂, x₃",
    );
  },
);

pageTest("every control solves again", async (page) => {
  await choose(page, "From the paper", { label: "0.5, 0.5, 0.5, 1" });
  assert.match((await headlines(page))[1], /^Converged/);
  await fill(page, "Start", "[10 10 10 10]");
  await fill(page, "α", "3");
  assert.match(
    await page.locator(".run-card h2").last().textContent(),
    /α = 3$/,
  );
  await fill(page, "α, slider", "5");
  assert.equal(await page.getByLabel("α", { exact: true }).inputValue(), "1.1");
  await press(page, "Random");
  assert.match(
    await page.getByLabel("Start", { exact: true }).inputValue(),
    /^(?!10, 10, 10)([\d.]+, ){3}[\d.]+$/,
  );

  await choose(page, "Problem", "tridiagonal");
  await choose(page, "Method", "descent");
  await fill(page, "n, the number of variables", "256");
  assert.equal(await timeline(page), "k = 43 / 43");
  await page.getByLabel("Ψ Fischer–Burmeister", { exact: true }).uncheck();
  await settled(page);
  assert.equal(await timeline(page), "k = 14 / 14");
  await page.getByText("Stopping rule and line search").click();
  await fill(page, "Most iterations", "3");
  assert.match(
    await page.locator(".reason").textContent(),
    /limit of 3 iterations/,
  );
});

pageTest("play, step and scrub move all views together", async (page) => {
  await press(page, "Iterations", "tab");
  const before = await pictures(page);
  await fill(page, "Iteration", "3");
  (await pictures(page)).forEach((picture, index) =>
    assert.notEqual(picture, before[index]),
  );
  await press(page, "Step forward");
  assert.deepEqual(
    await page.locator("tr[aria-current] td:first-child").allTextContents(),
    ["4", "4"],
  );
  await press(page, "Step back");
  assert.equal(await timeline(page), "k = 3 / 41");
  await press(page, "Play");
  await page.waitForFunction(
    () => document.querySelector("#iteration").valueAsNumber > 5,
  );
  await press(page, "Pause");
  const paused = await timeline(page);
  await page.waitForTimeout(400);
  assert.equal(await timeline(page), paused);
});

pageTest(
  "one variable gives a curve, two the landscape, and more the lowest merit or a slice",
  async (page) => {
    const description = () =>
      page.locator(".run-card canvas").first().getAttribute("aria-label");
    await choose(page, "Variable across", { label: "x₃" });
    assert.match(
      await description(),
      /^The lowest Ψ over the hidden variables, with x₃ across and x₁ up/,
    );
    await choose(page, "Shading", "slice");
    assert.match(
      await description(),
      /^A slice of Ψ through iterate 41, with x₃ across and x₁ up/,
    );
    await choose(page, "Problem", "hs35-mini");
    assert.match(await description(), /^Contours of Ψ/);
    await choose(page, "Problem", "yamashita_fukushima");
    assert.match(await description(), /^Ψ as a curve/);
    assert.equal((await headlines(page))[1], STUCK);
  },
);

pageTest(
  "bad input gets a message beside its field, and the picture stays",
  async (page) => {
    await page.getByText("Stopping rule and line search").click();
    const before = await pictures(page);
    const cases = [
      ["α", "1", /greater than 1/],
      ["α", "big", /“big” is not a finite number/],
      ["Start", "1, 2", /needs 4 numbers/],
      ["Start", "1, 2, <b>, 4", /“<b>” is not/],
      ["Memory m", "0", /from 1 to 100/],
      ["Decrease σ", "0.95", /smaller than ρ/],
      ["Tolerance ε", "-1", /0 or greater/],
    ];
    for (const [label, text, message] of cases) {
      await fill(page, label, text);
      const box = page.getByLabel(label, { exact: true });
      assert.match(
        await page
          .locator(`#${await box.getAttribute("aria-describedby")}`)
          .textContent(),
        message,
      );
      assert.deepEqual(
        [
          await box.inputValue(),
          await box.getAttribute("aria-invalid"),
          await headlines(page),
        ],
        [text, "true", ["Converged, proved within 8e-7", STUCK]],
      );
    }
    assert.deepEqual(await pictures(page), before);
    await fill(page, "Curvature ρ", "0.99");
    assert.equal(await page.locator("#sigma-error").textContent(), "");

    await choose(page, "Problem", "diagonal");
    await fill(page, "n, the number of variables", "2000000");
    assert.match(
      await page.locator("#n-error").textContent(),
      /from 1 to 1,000,000/,
    );
    await fill(page, "n, the number of variables", "4");
    assert.equal(await page.locator("#n-error").textContent(), "");
  },
);

pageTest(
  "overflow, a solved start and huge numbers all draw",
  async (page) => {
    await fill(page, "Start", "1000");
    assert.match(
      await page.locator(".reason").first().textContent(),
      /Row 1 .* overflows at the start/,
    );
    await choose(page, "Problem", "hs35-mini");
    await fill(page, "Start", "1, 1");
    assert.deepEqual(
      [await headlines(page), await timeline(page)],
      [
        ["Solved, proved within 3e-16", "Solved, proved within 3e-16"],
        "k = 0 / 0",
      ],
    );
    for (const problem of ["hs35", "unsolvable"]) {
      await choose(page, "Problem", problem);
      for (const start of ["1e308", "-1e150", "1e-300"]) {
        await fill(page, "Start", start);
        for (const tab of await page.getByRole("tab").all())
          await tab.click().then(() => settled(page));
        assert.ok(
          await page.locator("#notice").isHidden(),
          `${problem} from ${start}`,
        );
      }
    }
  },
  { scenario: builtin("hs34") },
);

pageTest(
  "canvases have a pixel for every device pixel",
  async (page) => {
    const ratios = await page
      .locator("#plots canvas")
      .evaluateAll((canvases) =>
        canvases.map((canvas) => canvas.width / canvas.clientWidth),
      );
    assert.deepEqual(ratios, [2, 2, 2]);
  },
  { ...DESKTOP, deviceScaleFactor: 2 },
);
