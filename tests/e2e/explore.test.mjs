// Choosing a problem and its settings, and watching the runs.
import assert from "node:assert/strict";
import {
  BLUE,
  DESKTOP,
  ORANGE,
  choose,
  drawings,
  fill,
  pageTest,
  pictures,
  pixelsOf,
  play,
  press,
  settled,
  stopClock,
  tick,
  timeline,
  verdicts,
  view,
  viewsOf,
} from "./browser.mjs";
import { builtin } from "./scenarios.mjs";

pageTest(
  "opens solved on HS 35, with Ψ converged and M stuck",
  async (page) => {
    assert.equal(
      await page.getByLabel("Start", { exact: true }).inputValue(),
      "10, 10, 10, 10",
    );
    assert.deepEqual(await verdicts(page), ["approximate", "stationary"]);
    const curves = page.locator("#convergence canvas[role=img]");
    for (const color of [BLUE, ORANGE])
      assert.ok((await pixelsOf(curves, color)) > 30);
    assert.deepEqual(
      (await page.locator(".steps-taken").allTextContents()).map(
        (text) => /\d+/.exec(text)[0],
      ),
      ["41", "7"],
    );
  },
);

pageTest("every control solves again", async (page) => {
  await press(page, "0.5, 0.5, 0.5, 1");
  assert.match((await verdicts(page))[1], /^approximate/);
  await fill(page, "Start", "[10 10 10 10]");
  await fill(page, "α", "3");
  assert.match(
    await page.locator(".run-card").last().getAttribute("aria-label"),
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
  await fill(page, "Size n", "256");
  assert.deepEqual(await timeline(page), [43, 43]);
  await tick(page, "Ψ Fischer–Burmeister", false);
  assert.deepEqual(await timeline(page), [14, 14]);
  await fill(page, "Most iterations", "3");
  assert.match(
    await page.locator(".reason").textContent(),
    /limit of 3 iterations/,
  );
});

pageTest("play, step and scrub move all views together", async (page) => {
  await view(page, "iterations");
  const before = await drawings(page);
  await fill(page, "Iteration", "3");
  (await drawings(page)).forEach((picture, index) =>
    assert.notEqual(picture, before[index]),
  );
  await press(page, "Step forward");
  assert.deepEqual(
    await page.locator("tr[aria-current] td:first-child").allTextContents(),
    ["4", "4"],
  );
  await press(page, "Step back");
  assert.deepEqual(await timeline(page), [3, 41]);
  const pass = await stopClock(page);
  await play(page);
  await pass(1000);
  await page.waitForFunction(
    () => document.querySelector("#iteration").valueAsNumber > 5,
  );
  await press(page, "Pause");
  const paused = await timeline(page);
  await pass(1000);
  await settled(page);
  assert.deepEqual(await timeline(page), paused);
});

pageTest(
  "one variable gives a curve, two the landscape, and more the lowest merit or a slice",
  async (page) => {
    const description = () =>
      page.locator(".map canvas[role=img]").first().getAttribute("aria-label");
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
    assert.equal((await verdicts(page))[1], "stationary");
  },
);

pageTest(
  "bad input gets a message beside its field, and the picture stays",
  async (page) => {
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
          await verdicts(page),
        ],
        [text, "true", ["approximate", "stationary"]],
      );
    }
    assert.deepEqual(await pictures(page), before);
    await fill(page, "Curvature ρ", "0.99");
    assert.equal(await page.locator("#sigma-error").textContent(), "");

    await choose(page, "Problem", "diagonal");
    await fill(page, "Size n", "2000000");
    assert.match(
      await page.locator("#n-error").textContent(),
      /from 1 to 1,000,000/,
    );
    await fill(page, "Size n", "4");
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
      [await verdicts(page), await timeline(page)],
      [
        ["solved", "solved"],
        [0, 0],
      ],
    );
    for (const problem of ["hs35", "unsolvable"]) {
      await choose(page, "Problem", problem);
      for (const start of ["1e308", "-1e150", "1e-300"]) {
        await fill(page, "Start", start);
        for (const id of await viewsOf(page)) await view(page, id);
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
      .locator("#plots canvas:visible")
      .evaluateAll((canvases) =>
        canvases.map((canvas) => canvas.width / canvas.clientWidth),
      );
    assert.deepEqual(new Set(ratios), new Set([2]));
  },
  { ...DESKTOP, deviceScaleFactor: 2 },
);
