// A user's own problem: typed, dropped, pasted, kept and shared.
import assert from "node:assert/strict";
import {
  choose,
  deliver,
  editorOf,
  fill,
  openTab,
  pageTest,
  press,
  saved,
  settled,
  sharedLink,
  startOf,
  textOf,
  type,
  verdicts,
  view,
  viewsOf,
} from "./browser.mjs";
import { BLANK, typed } from "./scenarios.mjs";

const draftOf = (page, hasText) =>
  page.locator("#gallery [data-group=drafts] button", { hasText });
const endOf = (page) => page.locator(".coordinates").first().textContent();

pageTest("type a problem, drop a file, share the link", async (page) => {
  await type(
    page,
    "minimize (x - 3)^2 + (y - 2)^2\nsubject to\nbudget: x + 2y <= 4",
  );
  assert.equal(await endOf(page), "x = 2.4, y = 0.8, λ_budget = 1.2");
  await page.getByText("The KKT system", { exact: true }).click();
  await page.locator("#reading tr").getByText("budget").first().waitFor();
  assert.match(
    await page.locator("#reading").textContent(),
    /nonnegative: x and y[^]*λbudget≥0⟂F3=4−x−2y/,
  );
  for (const id of await viewsOf(page)) await view(page, id);
  await view(page, "why");
  assert.match(await page.locator("#details").textContent(), /At the solution/);

  await deliver(page, "drop", { files: { "M.csv": "2;1\n1;2" } });
  await page.getByText(/q is missing/).waitFor();
  await deliver(page, "drop", { files: { "q.csv": "-5\n-5,5" } });
  await page
    .locator("#import-preview")
    .locator("td", { hasText: "F2=x1+2x2−5.5" })
    .waitFor();
  assert.equal(await endOf(page), "x = 2.4, y = 0.8, λ_budget = 1.2");
  await press(page, "Use this problem");
  assert.equal(await endOf(page), "x ≈ (1.5, 2)");
  assert.equal(
    await endOf(await openTab(page, await sharedLink(page))),
    "x ≈ (1.5, 2)",
  );
});

pageTest(
  "an error is underlined while the last picture stays",
  async (page) => {
    await type(page, "F1 = x1 - 2");
    await type(page, "# 𝑥 ≥ 0\nF1 = sqt(x1) - 2");
    assert.match(
      await page.locator("#text-error").textContent(),
      /^Line 2, column 6: .*Did you mean sqrt/,
    );
    assert.deepEqual(
      [await page.locator("#text mark").textContent(), await endOf(page)],
      ["sqt", "x ≈ 2"],
    );
    const tab = await openTab(page, await sharedLink(page));
    await tab.locator("#text mark").waitFor();
    assert.equal(await textOf(tab), await textOf(page));
  },
  { scenario: BLANK },
);

pageTest(
  "a parameter's slider rewrites the text",
  async (page) => {
    await type(
      page,
      "# λ ≥ 0\nparam a = 3 in [0, 10]\n0 <= q <= 4 perp 2q - a",
    );
    await fill(page, "a, slider", "5");
    assert.deepEqual(
      [await endOf(page), await textOf(page)],
      ["q = 2.5", "# λ ≥ 0\nparam a = 5 in [0, 10]\n0 <= q <= 4 perp 2q - a"],
    );
    await fill(page, "a", "100");
    assert.equal(await endOf(page), "q = 4");
  },
  { scenario: BLANK },
);

pageTest(
  "a built-in problem opens in the editor, and a pasted matrix is shown first",
  async (page) => {
    await press(page, "Your problem");
    await page.locator("#editor").waitFor();
    assert.match(await textOf(page), /λ >= 0 ⊥ 3 - x1 - x2 - 2x3/);
    await deliver(page, "paste", { text: "[2 0 -4; 0 1 -3]" });
    await press(page, "Use this problem");
    assert.equal(await endOf(page), "x ≈ (2, 3)");
    await press(page, "Edit as formulas");
    await page.locator("#text").waitFor();
    assert.equal(await textOf(page), "F1 = 2*x1 - 4\nF2 = 1*x2 - 3\n");
  },
);

pageTest(
  "a draft survives a reload, and a link does not overwrite it",
  async (page) => {
    await type(page, "# theirs\nF1 = x1 - 1");
    const theirs = await sharedLink(page);
    await type(page, "# mine\nF1 = x1 - 7 +");
    await page.reload();
    await settled(page);
    assert.equal(await textOf(page), "# mine\nF1 = x1 - 7 +");

    const tab = await openTab(page, theirs);
    await type(tab, "# theirs, edited\nF1 = x1 - 2");
    await press(tab, "Examples and drafts");
    await draftOf(tab, /^theirs, edited/).waitFor();
    await draftOf(tab, /^mine/).click();
    await settled(tab);
    assert.equal(await textOf(tab), "# mine\nF1 = x1 - 7 +");
  },
);

pageTest("a draft stored in the first format opens", async (page) => {
  await page.evaluate(async () => {
    const opening = indexedDB.open("ncp-explorer", 1);
    opening.onupgradeneeded = () =>
      opening.result.createObjectStore("drafts", { keyPath: "id" }).put({
        id: "a",
        title: "old",
        savedAt: 1,
        problem: { text: "F1 = x1 - 9" },
      });
    await new Promise((done) => (opening.onsuccess = done));
    opening.result.close();
  });
  await press(page, "Your problem");
  await page.locator("#editor").waitFor();
  assert.equal(await textOf(page), "F1 = x1 - 9");
});

pageTest(
  "a problem too large for a link is saved as a file, which opens again",
  async (page) => {
    const n = 90;
    const rows = Array.from({ length: n }, (_, i) =>
      Array.from({ length: n + 1 }, (_, j) =>
        i === j ? n : Math.sin(i * n + j),
      ).join(","),
    );
    await page.locator("#files").setInputFiles({
      name: "large.csv",
      mimeType: "text/csv",
      buffer: Buffer.from(rows.join("\n")),
    });
    await press(page, "Use this problem");
    const [end, ended] = [await endOf(page), await verdicts(page)];
    await press(page, "Share");
    await page.getByText("too large for a link").waitFor();
    const file = await saved(page, "Save as a file");
    await page.waitForURL((url) => url.hash === "");
    await page.reload();
    await settled(page);
    assert.equal(await endOf(page), end);
    await press(page, "Explore");
    await choose(page, "Problem", "hs35");
    await page.locator("#files").setInputFiles({
      name: "scenario.json",
      mimeType: "application/json",
      buffer: file,
    });
    await press(page, "Use this problem");
    assert.deepEqual([await endOf(page), await verdicts(page)], [end, ended]);
  },
);

pageTest("markup in comments and file names stays text", async (page) => {
  const markup = "<img src=x onerror=alert(1)>";
  await type(page, `# ${markup}\nF1 = x1 - 1`);
  await press(page, "Examples and drafts");
  await draftOf(page, markup).waitFor();
  await press(page, "Close");
  await deliver(page, "drop", { files: { [markup]: "2,-1" } });
  await page.locator("#import-status").getByText(markup).waitFor();
  assert.equal(await page.locator("img").count(), 0);
});

pageTest(
  "a KKT point that is no optimum says so, and leads to a better one",
  async (page) => {
    await type(page, "max x*y\ns.t. x + y <= 10");
    assert.equal(await endOf(page), "x = 5, y = 5, λ = 5");
    await choose(page, "Method", "newton");
    assert.deepEqual(await verdicts(page), ["solved"]);
    assert.equal(await page.locator(".run-card .mark").textContent(), "!");
    await press(page, "Go to the better point");
    assert.equal(await endOf(page), "x = 5, y = 5, λ = 5");
    assert.match(await page.locator(".reason").textContent(), /objective = 25/);
  },
  { scenario: BLANK },
);

pageTest(
  "a reading that decides the answer is changed in one click",
  async (page) => {
    const cases = [
      [
        "minimize x + y\nsubject to\nx^2 + y^2 <= 2",
        "Allow negative values",
        /^x = −1, y = −1/,
      ],
      [
        "maximize x*y\nsubject to\np*x + y <= 10",
        "Make p a parameter",
        /^x = 5, y = 5/,
      ],
      ["x free\nx + 1 ⊥ x", "Read it as an equation for x", /−1/],
    ];
    for (const [text, offer, end] of cases) {
      await type(page, text);
      await press(page, offer);
      assert.match(await endOf(page), end);
      assert.match((await verdicts(page))[0], /^solved/);
      assert.notEqual(await textOf(page), text);
      assert.ok(await page.locator(".readings").isHidden());
    }
  },
);

pageTest(
  "a question stands beside the verdict, and what was read shows the slip",
  async (page) => {
    const model = page.locator("#reading .model");
    assert.equal(await model.locator("mfrac").count(), 1);
    assert.match(
      await model.textContent(),
      /maximize[^]*subject to[^]*variables0≤x≤20/,
    );
    const [question, plot] = await Promise.all(
      [".readings li", ".map canvas[role=img]"].map((selector) =>
        page.locator(selector).first().boundingBox(),
      ),
    );
    assert.ok(question.y < plot.y);
    await press(page, "Read the fraction as the exponent");
    assert.equal(
      await textOf(page),
      "maximize x^(1/2)\n0 <= x <= 20\nsubject to x <= 16",
    );
    assert.equal(await model.locator("msup mfrac").count(), 1);
    assert.match(
      await page.locator(".reason").textContent(),
      /objective = 4\./,
    );
  },
  {
    scenario: typed("maximize x^1/2\n0 <= x <= 20\nsubject to x <= 16"),
  },
);

pageTest(
  "an LP file typed among the formulas can be read as one",
  async (page) => {
    await type(
      page,
      "\\ LP file\nMaximize\n gain: 3 a + 2 b\nSubject To\n room: a + b < 4\nEnd",
    );
    await press(page, "Read it as a program");
    await press(page, "Use this problem");
    assert.match(await endOf(page), /^a = 4, b = 0/);
  },
  { scenario: BLANK },
);

pageTest(
  "every value of a larger model can be read by name",
  async (page) => {
    await type(
      page,
      "min cost = 2a + 3b + 4c + 5d + 6f + g\ns.t. a + b + c >= 10\nd + f + g >= 20\ng <= 9",
    );
    assert.match(
      await page.locator("#details").innerText(),
      /cost = 84\s[^]*g ≥ 0\s+9\s[^]*λ₃ ≥ 0\s+4\s/,
    );
  },
  { scenario: BLANK },
);

pageTest(
  "a start outlives an edit while it fits",
  async (page) => {
    await type(page, "F1 = x1 - 1\nF2 = x2");
    await fill(page, "Start", "4, 5");
    const starts = [];
    for (const text of [
      "F1 = x1 -",
      "F1 = x1 - 2\nF2 = x2",
      "F1 = x1",
      "F1 = x1\nstart 7",
    ]) {
      await type(page, text);
      starts.push(await startOf(page));
    }
    assert.deepEqual(starts, ["4, 5", "4, 5", "0", "7"]);
    assert.equal(await page.locator("#start-error").textContent(), "");
  },
  { scenario: BLANK },
);

pageTest(
  "a matrix typed among the formulas can be read as one",
  async (page) => {
    await type(page, "M = [2 0; 0 1]\nq = [-4; -3]");
    await press(page, "Read it as a matrix");
    await press(page, "Use this problem");
    assert.equal(await endOf(page), "x ≈ (2, 3)");
  },
  { scenario: BLANK },
);

pageTest(
  "a look at the editor costs nothing of what was being explored",
  async (page) => {
    await press(page, "Pin these runs");
    const before = await sharedLink(page);
    await press(page, "Your problem");
    await page.locator("#editor").waitFor();
    await press(page, "Explore");
    assert.equal(await sharedLink(page), before);
  },
);

pageTest(
  "a text that Undo brought back survives a reload, and so does the newer one",
  async (page) => {
    await type(page, "# good\nF1 = x1 - 1");
    await fill(page, "Start", "3");
    await type(page, "# newer");
    await press(page, "Undo");
    await page.reload();
    await settled(page);
    assert.equal(await textOf(page), "# good\nF1 = x1 - 1");
    await press(page, "Examples and drafts");
    await draftOf(page, /^newer/).waitFor();
  },
);

pageTest(
  "Back drops a start and pins that a later edit has outgrown",
  async (page) => {
    await type(page, "F1 = x1 - 1\nF2 = x2");
    await fill(page, "Start", "7, 8");
    await press(page, "Pin these runs");
    await press(page, "Explore");
    await page.waitForURL(await sharedLink(page));
    await press(page, "Your problem");
    await editorOf(page).press("ControlOrMeta+End");
    await page.keyboard.press("Shift+Home");
    await page.keyboard.insertText("# x2 is gone");
    await settled(page);
    await page.goBack();
    await page.locator("#editor").waitFor({ state: "hidden" });
    await settled(page);
    assert.deepEqual(
      [
        await startOf(page),
        await endOf(page),
        await page.locator("#start-error").textContent(),
      ],
      ["0", "x ≈ 1", ""],
    );
  },
);
