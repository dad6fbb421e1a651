// Every view, at every size, for everyone.
import assert from "node:assert/strict";
import {
  DESKTOP,
  PHONE,
  PROJECTOR,
  assertAccessible,
  choose,
  isInView,
  pageTest,
  play,
  press,
  view,
  viewsOf,
} from "./browser.mjs";

const SETUPS = {
  phone: PHONE,
  "dark projector": { ...PROJECTOR, colorScheme: "dark" },
  desktop: DESKTOP,
};
for (const [name, device] of Object.entries(SETUPS)) {
  pageTest(
    `axe finds no violation and nothing overflows: ${name}`,
    async (page) => {
      await press(page, "Pin these runs");
      for (const id of await viewsOf(page)) {
        await view(page, id);
        if (id === "basins") {
          await page.locator(".experiment summary").click();
          await page.getByText(/^Ψ fails from/).waitFor();
        }
        await assertAccessible(page, id);
      }
      await view(page, "side");
      for (const menu of await page.locator(".menu:visible").all()) {
        await menu.locator("> summary").click();
        const id = await menu.getAttribute("id");
        assert.ok(await isInView(page, ".menu[open] > .panel"), id);
        await assertAccessible(page, id);
        await page.keyboard.press("Escape");
      }
      await press(page, "The task");
      await assertAccessible(page, "a meaning");
      for (const dialog of ["Share", "Export"]) {
        await press(page, dialog);
        await page.waitForSelector("dialog[open]");
        await assertAccessible(page, dialog);
        await page.keyboard.press("Escape");
      }
      for (const name of [
        "Lessons",
        "Lab",
        "Run a study",
        "Paper tables",
        "Your problem",
      ]) {
        await press(page, name);
        if (/study|tables/.test(name))
          await page.locator(".runs-table button:visible").first().waitFor();
        await assertAccessible(page, name);
      }
      await press(page, "Lessons");
      await page.locator("#lesson-list button").first().click();
      await assertAccessible(page, "the ball");
      await press(page, "All lessons");
      await page.locator("#lesson-list button").nth(3).click();
      await assertAccessible(page, "a lesson");
      // A phone is no projector.
      if (device === PHONE) return;
      await press(page, "Present");
      await assertAccessible(page, "presenting");
    },
    device,
  );
}

pageTest("each run's outcome is announced", async (page) => {
  await choose(page, "Problem", "unsolvable");
  for (const line of await page.locator(".headline").allTextContents())
    await page
      .getByRole("status")
      .getByText(line)
      .waitFor({ state: "attached" });
});

const focused = (page) =>
  page.evaluate(
    () => document.activeElement.id || document.activeElement.className,
  );

pageTest("F6 goes round the regions, both ways", async (page) => {
  const visited = [];
  for (const key of [...Array(6).fill("F6"), "Shift+F6"]) {
    await page.keyboard.press(key);
    visited.push(await focused(page));
  }
  assert.deepEqual(visited, [
    "masthead",
    "bar",
    "stage",
    "aside",
    "foot",
    "masthead",
    "foot",
  ]);
});

pageTest("Export is a few keys from the views, without F6", async (page) => {
  await page.locator("#more-views summary").focus();
  let keys = 0;
  for (; keys < 20 && (await focused(page)) !== "export"; keys++) {
    const isSkip = await page.evaluate(
      () => document.activeElement.dataset.to === "site-name",
    );
    await page.keyboard.press(isSkip ? "Enter" : "Tab");
  }
  assert.ok(keys <= 10, `${keys} keys`);
});

pageTest(
  "a menu closes on Escape, and when the focus leaves it",
  async (page) => {
    const [summary, open] = ["#more-views summary", ".menu[open]"].map((at) =>
      page.locator(at),
    );
    await summary.press("Enter");
    await page.keyboard.press("Tab");
    await page.keyboard.press("Escape");
    assert.equal(await open.count(), 0);
    assert.ok(await summary.evaluate((it) => it === document.activeElement));
    await summary.press("Enter");
    await page.keyboard.press("Shift+Tab");
    assert.equal(await open.count(), 0);
  },
);

pageTest(
  "with reduced motion a replay is a few still pictures",
  async (page) => {
    await page.evaluate(() => {
      const label = document.querySelector("#iteration-text");
      window.frames_ = 0;
      new MutationObserver(() => window.frames_++).observe(label, {
        childList: true,
      });
    });
    await play(page);
    await page.getByRole("button", { name: "Play", exact: true }).waitFor();
    const frames = await page.evaluate(() => window.frames_);
    assert.ok(frames >= 2 && frames <= 12, `${frames} frames`);
  },
  { ...DESKTOP, reducedMotion: "reduce" },
);
