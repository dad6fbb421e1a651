// Links, presenting, embedding and exports.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import {
  OLD_PROJECTOR,
  choose,
  currentView,
  fill,
  isInView,
  openTab,
  overflowOf,
  openTables,
  pageTest,
  pictures,
  press,
  server,
  settled,
  sharedLink,
  startOf,
  verdicts,
  view,
} from "./browser.mjs";

pageTest("the address holds the whole scenario", async (page) => {
  await choose(page, "Problem", "hs76");
  await press(page, "Pin these runs");
  await fill(page, "α", "2.5");
  await fill(page, "Iteration", "4");
  await press(page, "Zoom out");
  await view(page, "search");
  const link = await sharedLink(page);
  await page.waitForURL(link);
  assert.deepEqual(
    await pictures(await openTab(page, link), "main"),
    await pictures(page, "main"),
  );
});

pageTest(
  "a damaged link gives a message and the opening view",
  async (page) => {
    await choose(page, "Problem", "hs76");
    const tab = await openTab(page, (await sharedLink(page)).slice(0, -5));
    assert.match(await tab.getByRole("alert").textContent(), /damaged/);
    assert.equal(await startOf(tab), "10, 10, 10, 10");
    await page.goto(`${server.url}#nonsense`);
    await page.getByText(/cannot be opened/).waitFor();
  },
);

pageTest(
  "presenting enlarges the text, fits 1024 × 768, and ends on Escape",
  async (page) => {
    const size = () =>
      page.evaluate(() => parseFloat(getComputedStyle(document.body).fontSize));
    const usual = await size();
    await press(page, "Present");
    assert.ok((await size()) > usual);
    for (const selector of [".bar", ".run-card", "#convergence", ".foot"])
      assert.ok(await isInView(page, selector), selector);
    assert.deepEqual(await overflowOf(page, "html, #stage"), [0, 0]);
    await page.keyboard.press("Escape");
    await settled(page);
    assert.equal(await size(), usual);
  },
  OLD_PROJECTOR,
);

pageTest("an embed link hides the chosen controls", async (page) => {
  const before = await sharedLink(page);
  await press(page, "Share");
  await page.getByText("Embed in a course page").click();
  const box = page.getByLabel("Embed link", { exact: true });
  const whole = await box.inputValue();
  await page.locator("#hidden-controls").getByLabel("solver choice").check();
  await page.waitForFunction(
    (whole) => document.querySelector("#embed-link").value !== whole,
    whole,
  );
  const tab = await openTab(page, await box.inputValue());
  const visible = await Promise.all(
    ["#method", "#pages", "#alpha"].map((selector) =>
      tab.locator(selector).isVisible(),
    ),
  );
  assert.deepEqual(
    [visible, await verdicts(tab)],
    [[false, false, true], await verdicts(page)],
  );
  assert.equal(
    await tab
      .getByRole("link", { name: "Open in the full explorer" })
      .getAttribute("href"),
    before,
  );
});

pageTest(
  "the browser's Back and Forward move between the explorer's pages",
  async (page) => {
    for (const go of [
      () => openTables(page),
      () => press(page, "✓ 1395 (1395)"),
    ]) {
      await go();
      await page.waitForURL(await sharedLink(page));
    }
    await page.goBack();
    await page.locator("#tables").waitFor();
    await page.goBack();
    await page.locator("#lab").waitFor();
    await page.goBack();
    await page.locator("#lab").waitFor({ state: "hidden" });
    await page.getByText("step 41 of 41").waitFor();
    await page.evaluate(() => history.go(3));
    await page.getByText("step 1395 of 1395").waitFor();
  },
);

pageTest("presenting outlasts a look at the editor, and Undo", async (page) => {
  await press(page, "Your problem");
  await press(page, "Present");
  await press(page, "Explore");
  for (const name of ["Explore", "one Undo", "two Undos"]) {
    if (name !== "Explore") await page.keyboard.press("Control+z");
    assert.equal(
      await page.locator("#present").textContent(),
      "Stop presenting",
      name,
    );
  }
});

pageTest(
  "an embed in a 760 px column shows every plot of the runs, and α",
  async (page) => {
    await press(page, "Share");
    const tab = await openTab(
      page,
      await page.locator("#embed-link").inputValue(),
    );
    for (const width of [760, 756, 800]) {
      await tab.setViewportSize({ width, height: 720 });
      await settled(tab);
      for (const selector of [
        ".run-card",
        "#convergence",
        "#alpha-field",
        "#timeline",
      ])
        assert.ok(await isInView(tab, selector), `${selector} at ${width}`);
    }
  },
);

pageTest(
  "a link of version 1 opens with its slice, its axes and its tab",
  async (page) => {
    const [opening] = JSON.parse(
      readFileSync(new URL("../stored/links.json", import.meta.url), "utf8"),
    );
    const tab = await openTab(page, `${server.url}#${opening.fragment}`);
    const described = await tab
      .locator(".map canvas[role=img]")
      .first()
      .getAttribute("aria-label");
    assert.match(
      described,
      /^A slice of Ψ through iterate 41, with x₁ across and λ up/,
    );
    assert.equal(await currentView(tab), "pairs");
    assert.deepEqual(
      await pictures(await openTab(page, await sharedLink(tab)), "main"),
      await pictures(tab, "main"),
    );
  },
);

pageTest(
  "each stored link of version 2 opens the view that it named",
  async (page) => {
    const links = JSON.parse(
      readFileSync(new URL("../stored/links-2.json", import.meta.url), "utf8"),
    );
    const ofExplore = links.filter(
      ({ scenario }) => scenario.page === "explore" && !scenario.exercise,
    );
    assert.ok(ofExplore.length >= 10);
    for (const { name, fragment, scenario } of ofExplore) {
      const tab = await openTab(page, `${server.url}#${fragment}`);
      assert.equal(await currentView(tab), scenario.tab, name);
      await tab.close();
    }
  },
);
