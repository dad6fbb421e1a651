// What a course needs: a φ of one's own, the problem's picture, every solution, tableaux and exercises.
import assert from "node:assert/strict";
import {
  BLUE,
  PHONE,
  TEXT,
  assertAccessible,
  centreOf,
  choose,
  fill,
  isInView,
  linkTo,
  openTab,
  pageTest,
  pictures,
  pixelsOf,
  press,
  settled,
  sharedLink,
  textOf,
  tick,
  type,
  verdicts,
  view,
  viewsOf,
} from "./browser.mjs";
import { builtin, typed } from "./scenarios.mjs";

const PHI = "φ(a, b), with a = xᵢ and b = Fᵢ";
const DISC =
  "minimize (x-2)^2 + (y-1)^2\nx, y free\nsubject to\nx^2 + y^2 <= 1";
const panelOf = (page) => page.locator("#details").innerText();
const descriptionOf = (page) =>
  page.locator(".map canvas[role=img]").first().getAttribute("aria-label");

const chooseOwnPhi = (page) => tick(page, "Θ your own");

pageTest(
  "a typed M lacks (v), falls into the trap, and lives in the link",
  async (page) => {
    await chooseOwnPhi(page);
    assert.match(await panelOf(page), /Θ: no counterexample found/);
    await fill(page, "t", "0");
    assert.match(await page.getByLabel(PHI).inputValue(), /^param t = 0 in/);
    assert.match(await panelOf(page), /Θ: φ lacks \(iii\) and \(v\)/);

    await fill(
      page,
      PHI,
      "ab + (max(0, a - αb)^2 - a^2 + max(0, b - αa)^2 - b^2)/(2α)",
    );
    assert.match(await panelOf(page), /Θ: φ lacks \(v\)\n[^]*✕ at \(2, 1\)/);
    assert.match((await verdicts(page))[2], /^stationary/);
    await press(page, "Pin these runs");
    assert.deepEqual(
      await verdicts(await openTab(page, await sharedLink(page))),
      await verdicts(page),
    );
    await assertAccessible(page, "a φ of one's own");

    await fill(page, PHI, "min(a, F)^2");
    assert.match(
      await page.locator("#phi-error").textContent(),
      /column 8: F has no value/,
    );
    assert.equal(await page.getByLabel(PHI).inputValue(), "min(a, F)^2");
  },
);

pageTest(
  "every view takes the further merit functions, and a φ that is no merit function",
  async (page) => {
    await chooseOwnPhi(page);
    for (const name of ["R natural residual", "P penalised Fischer–Burmeister"])
      await tick(page, name);
    for (const phi of ["0", "sqrt(a^2 + b^2) - a - b", "ln(a - 99)"]) {
      await fill(page, PHI, phi);
      for (const id of await viewsOf(page)) await view(page, id);
      assert.match((await verdicts(page))[4], /^(stationary|unfinished)/, phi);
    }
  },
);

pageTest(
  "a model opens on its own picture, in which a circle is round",
  async (page) => {
    assert.match(
      await descriptionOf(page),
      /x² \+ y² ≤ 1[^]*λ = 1\.236\. The forces balance/,
    );
    const [width, height] = await page
      .locator(".map canvas.ground")
      .evaluate((canvas) => {
        const { data } = canvas
          .getContext("2d")
          .getImageData(0, 0, canvas.width, canvas.height);
        // Only the feasible set is a pale blue over several pixels.
        const isShade = (at) => data[at] > 190 && data[at + 2] - data[at] > 20;
        const around = [-3, 0, 3].flatMap((step) => [
          4 * step,
          4 * step * canvas.width,
        ]);
        const shaded = [];
        for (let at = 0; at < data.length; at += 4)
          if (around.every((offset) => isShade(at + offset)))
            shaded.push([
              (at / 4) % canvas.width,
              Math.floor(at / 4 / canvas.width),
            ]);
        const spread = (values) =>
          values.reduce((a, b) => Math.max(a, b)) -
          values.reduce((a, b) => Math.min(a, b));
        return [0, 1].map((axis) => spread(shaded.map((pixel) => pixel[axis])));
      });
    assert.ok(
      width > 100 && Math.abs(width - height) <= 3,
      `${width} × ${height}`,
    );
    await press(page, "Step back");
    await choose(page, "Picture", "merit");
    assert.match(await descriptionOf(page), /^The lowest Ψ/);
  },
  { scenario: typed(DISC) },
);

pageTest(
  "a run with helper variables is not shown as if it followed the written merit",
  async (page) => {
    const remark = () => page.locator(".run-card .reason").first().innerText();
    const shown = async () => [
      await page.locator(".side-view").first().isVisible(),
      (await viewsOf(page)).includes("search"),
    ];
    await view(page, "side");
    assert.deepEqual(await shown(), [false, false]);
    assert.match(await remark(), /model as written[^]*objective = 1\./);

    await choose(page, "Method", "lbfgs");
    assert.deepEqual(await shown(), [true, true]);
    assert.doesNotMatch(await remark(), /model as written/);
  },
  { scenario: typed("minimize abs(a - 1) + abs(a + b + c) + b + c") },
);

pageTest(
  "q is dragged from one cone into three",
  async (page) => {
    await view(page, "cones");
    assert.match(await panelOf(page), /lies in 1 cone[^]*has 1 solution/);
    const [x, y] = await centreOf(
      page.getByRole("button", { name: /^q: drag/ }),
    );
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x - 280, y + 280, { steps: 6 });
    await page.mouse.up();
    await settled(page);
    assert.match(await panelOf(page), /lies in 3 cones[^]*has 3 solutions/);
    assert.match(
      await textOf(page),
      /^F1 = x1 \+ 2x2 - [\d.]+\nF2 = 2x1 \+ x2 - [\d.]+$/,
    );
    await assertAccessible(page, "cones");
    await press(page, "Undo");
    assert.equal(await textOf(page), "F1 = x1 + 2x2 + 1\nF2 = 2x1 + x2 + 1");
  },
  { scenario: typed("F1 = x1 + 2x2 + 1\nF2 = 2x1 + x2 + 1") },
);

pageTest(
  "moving q changes only its own line",
  async (page) => {
    await view(page, "cones");
    await page.getByRole("button", { name: /^q: drag/ }).press("ArrowRight");
    await settled(page);
    assert.match(
      await textOf(page),
      /^M = \[1 2; 2 1\]\nq = \[-0\.\d+; -1\]\nx >= 0 perp M\*x \+ q$/,
    );
  },
  { scenario: typed("M = [1 2; 2 1]\nq = [-1; -1]\nx >= 0 perp M*x + q") },
);

pageTest("a landscape tilts, and turns by keys and by mouse", async (page) => {
  const seen = new Set(await pictures(page, ".map"));
  const assertNew = async () => {
    await settled(page);
    for (const picture of await pictures(page, ".map"))
      assert.ok(!seen.has(picture) && seen.add(picture));
  };
  await press(page, "3-D");
  await assertNew();
  const canvas = page.locator(".map canvas[role=img]").first();
  assert.ok((await pixelsOf(canvas, TEXT)) > 200, "the path is drawn on it");
  await canvas.press("ArrowLeft");
  await assertNew();
  const [x, y] = await centreOf(canvas);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 60, y + 20, { steps: 3 });
  await page.mouse.up();
  await assertNew();
  assert.match(
    await descriptionOf(await openTab(page, await sharedLink(page))),
    /tilted into a surface/,
  );
});

pageTest(
  "one finger turns a surface",
  async (page) => {
    await press(page, "3-D");
    const [before, touch] = [
      await sharedLink(page),
      await page.context().newCDPSession(page),
    ];
    const [x, y] = await centreOf(
      page.locator(".map canvas[role=img]").first(),
    );
    const point = (shift) => [{ x: x + shift, y }];
    await touch.send("Input.dispatchTouchEvent", {
      type: "touchStart",
      touchPoints: point(0),
    });
    for (const shift of [20, 40, 60])
      await touch.send("Input.dispatchTouchEvent", {
        type: "touchMove",
        touchPoints: point(shift),
      });
    await touch.send("Input.dispatchTouchEvent", {
      type: "touchEnd",
      touchPoints: [],
    });
    assert.notEqual(await sharedLink(page), before);
    await assertAccessible(page, "a surface");
  },
  PHONE,
);

pageTest(
  "every solution is listed, marked, and has its own basin",
  async (page) => {
    await view(page, "solutions");
    assert.match(await panelOf(page), /2 solutions, and no other[^]*1\.22474/);
    await view(page, "basins");
    await page
      .getByText(/reach solution 1 \(blue\), \d+% reach solution 2 \(green\)/)
      .first()
      .waitFor();

    await type(page, DISC.replace("<=", "="));
    await view(page, "solutions");
    assert.match(
      await panelOf(page),
      /global minimum\s+x² \+ y² = 1 \(λ = [−]?1\.23607\)[^]*local maximum/,
    );
    await assertAccessible(page, "all solutions");
  },
  { scenario: builtin("kojshin") },
);

pageTest(
  "Lemke's tableaux follow the timeline, and a ray is named",
  async (page) => {
    assert.match(await panelOf(page), /Tableau 3[^]*x₁ = 4\/3/);
    await press(page, "Step back");
    assert.equal(await page.locator("td.pivot").textContent(), "3");
    assert.match(await panelOf(page), /x₁ enters.*is 4\/3, so z₀ leaves/);
    assert.equal(
      await page.locator("#convergence-title").textContent(),
      "z₀ per pivot",
    );
    await assertAccessible(page, "a tableau");

    await type(page, "F1 = -x1 + 2x2 - 1\nF2 = 2x1 - x2 - 2");
    assert.deepEqual(await verdicts(page), ["unfinished"]);
    assert.match(await panelOf(page), /no positive entry/);
  },
  {
    ...PHONE,
    scenario: typed("F1 = 2x1 + x2 - 5\nF2 = x1 + 2x2 - 6", {
      method: "lemke",
    }),
  },
);

pageTest(
  "an exercise stays text, and keeps its outcome back until it is played",
  async (page) => {
    const question =
      'Is $x_1 \\ge \\frac{4}{3}$? <img src=x onerror="alert(1)"> It costs $5 or $6. ${{{a}}}}b$';
    await choose(page, "Method", "newton");
    await press(page, "Share");
    await page.getByText("Set an exercise").click();
    await fill(page, "Title", "<b>Week 3</b>");
    await fill(page, "Question", question);
    await page.getByLabel("Keep the outcome back").check();
    await press(page, "Close");

    const tab = await openTab(page, await sharedLink(page));
    assert.equal(
      await tab.locator("#exercise-title").textContent(),
      "<b>Week 3</b>",
    );
    assert.match(
      await tab.locator("#exercise-question").textContent(),
      /^Is x1≥43\? <img src=x .*It costs \$5 or \$6\. \$\{\{\{a}}}}b\$$/,
    );
    assert.equal(await tab.locator("#exercise :is(img, b)").count(), 0);
    await fill(tab, "Start", "3");
    assert.deepEqual(await verdicts(tab), [""]);
    assert.ok(!(await viewsOf(tab)).includes("solutions"));
    await assertAccessible(tab, "an exercise");
    await press(tab, "Play to see the outcome");
    await tab.locator("[data-verdict=solved]").waitFor();
  },
);

async function withhold(page) {
  await press(page, "Share");
  await page.getByText("Set an exercise").click();
  await page.getByLabel("Keep the outcome back").check();
  await settled(page);
}

pageTest(
  "the chart of a withheld run is the same whatever its outcome",
  async (page) => {
    for (const method of ["lemke", "newton"]) {
      const charts = [];
      // Both begin with the same values. The first is solved, and the second has no solution.
      for (const rows of [
        "F1 = 2x1 + x2 - 5\nF2 = x1 + 2x2 - 6",
        "F1 = -x1 - 5\nF2 = -x2 - 6",
      ]) {
        const tab = await openTab(page, await linkTo(typed(rows, { method })));
        await withhold(tab);
        await press(tab, "Close");
        await press(tab, "Explore");
        charts.push(await pictures(tab, "#convergence"));
      }
      assert.ok(charts.length === 2 && charts[0].length === 2, method);
      assert.deepEqual(charts[0], charts[1], method);
    }
  },
);

pageTest(
  "an instructor is told that a view waits until the run is played",
  async (page) => {
    await view(page, "cones");
    await withhold(page);
    assert.match(
      await page.locator("#exercise-veiled:not(:empty)").innerText(),
      /^“Cones” would give .* opens on “Paths/,
    );
    await press(page, "Close");
    await press(page, "Play to see the outcome");
    await page.getByRole("button", { name: "Cones", pressed: true }).waitFor();
  },
  { scenario: typed("F1 = x1 + 2x2 - 1\nF2 = 2x1 + x2 - 1") },
);

pageTest(
  "a wide tableau states its system, and keeps q, the ratio and the pivot in view",
  async (page) => {
    const isUncovered = (cell) => {
      cell.closest(".table-box").scrollIntoView({ block: "center" });
      const { left, right, top, height } = cell.getBoundingClientRect();
      return [left + 3, right - 3].every(
        (x) => document.elementFromPoint(x, top + height / 2) === cell,
      );
    };
    for (const k of [2, 1, 0]) {
      await fill(page, "Iteration", String(k));
      assert.ok(
        (await panelOf(page)).includes(`Tableau ${k} for w − Mx − z₀e = q`),
      );
      const heads = await page
        .getByRole("columnheader", { name: /^(basis|q|ratio)$/ })
        .all();
      assert.equal(heads.length, k > 0 ? 3 : 2);
      for (const cell of [...heads, page.locator("td.pivot")])
        assert.ok(
          await cell.evaluate(isUncovered),
          `${await cell.textContent()} in tableau ${k}`,
        );
    }
  },
  {
    ...PHONE,
    scenario: typed(
      "M = [2 1 0; 1 3/2 1; 0 1 3]\nq = [-3; -4; -5/2]\nx >= 0 perp M*x + q",
      { method: "lemke" },
    ),
  },
);

pageTest(
  "a linear program's picture tells the active constraints, by their multipliers",
  async (page) => {
    assert.match(
      await descriptionOf(page),
      /x ≤ 4 \(λ₁\).* at \(2, 6\), on 2y ≤ 12 \(λ₂\) and 3x \+ 2y ≤ 18 \(λ₃\)\./,
    );
    const canvas = page.locator(".map canvas[role=img]");
    const atOptimum = await pixelsOf(canvas, BLUE);
    await fill(page, "Iteration", "0");
    assert.match(
      await descriptionOf(page),
      /at \(0, 0\), on x ≥ 0 and y ≥ 0\./,
    );
    assert.ok(
      atOptimum > 2 * (await pixelsOf(canvas, BLUE)),
      "active lines are thicker",
    );
  },
  {
    scenario: typed(
      "maximize 3x + 5y\nsubject to\nx <= 4\n2y <= 12\n3x + 2y <= 18",
    ),
  },
);

pageTest(
  "squaring is not advised as the cure for a φ that is not 0 on the corner",
  async (page) => {
    await chooseOwnPhi(page);
    await fill(page, PHI, "a + b");
    assert.match(
      await panelOf(page),
      /need not be 0 at a solution.*would mend \(ii\), but not \(i\)/,
    );
  },
);

pageTest("a broken φ leaves no result looking current", async (page) => {
  await chooseOwnPhi(page);
  const good = await page.getByLabel(PHI).inputValue();
  const mends = [
    () => fill(page, PHI, good),
    () => choose(page, "Start from a known φ", { index: 1 }),
  ];
  // The last one brings back the very text that was there before.
  for (const mend of [...mends, mends[1]]) {
    await fill(page, PHI, "sqrt(a^2+b^2+t*a*b)-a-b");
    assert.doesNotMatch(
      await page.locator("#stage").innerText(),
      /reaches a solution|no counterexample/,
    );
    assert.match(await page.locator("#stage").innerText(), /Out of date.* φ/);
    await mend();
    assert.match(
      await page.locator("#stage").innerText(),
      /reaches a solution[^]*no counterexample/,
    );
    assert.doesNotMatch(
      await page.locator("#stage").innerText(),
      /Out of date/,
    );
  }
  await fill(page, PHI, "a +");
  await tick(page, "Θ your own", false);
  assert.match(await page.locator("#stage").innerText(), /reaches a solution/);
});

pageTest(
  "playing an exercise brings the run into view",
  async (page) => {
    await withhold(page);
    await press(page, "Close");
    await press(page, "Play to see the outcome");
    await page.locator("[data-verdict=solved]").waitFor();
    assert.ok(await isInView(page, ".run-card :is(.verdict, canvas)"));
  },
  { ...PHONE, scenario: typed(DISC) },
);

pageTest(
  "a question takes the TeX of a course, and long formulas wrap",
  async (page) => {
    const sum = Array.from({ length: 14 }, (_, i) => `${i + 2}x_{${i}}`).join(
      " + ",
    );
    await withhold(page);
    const column = String.raw`$q = \begin{pmatrix}-3\\-4\\-5/2\end{pmatrix}$`;
    const square = String.raw`\[ M = \begin{bmatrix} 1 & 2 \\ 3 & 4 \\ \end{bmatrix} \succeq 0 \]`;
    await fill(
      page,
      "Question",
      String.raw`${column}, ${square} Is \(x_1\) in $\mathbb{R}^n$? $$ ${sum} \le 1 $$`,
    );
    await press(page, "Close");
    const question = page.locator("#exercise-question");
    assert.deepEqual(await question.locator("mtr").allTextContents(), [
      "−3",
      "−4",
      "−5/2",
      "12",
      "34",
    ]);
    assert.match(
      await question.textContent(),
      /^[^\\$]*⪰0 Is x1 in ℝn\? 2x0\+[^\\$]*≤1$/,
    );
    assert.ok(
      await page
        .locator("#exercise")
        .evaluate((box) => box.scrollWidth <= box.clientWidth),
    );
    await assertAccessible(page, "a question");
  },
  PHONE,
);
