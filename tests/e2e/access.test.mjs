// Every view, at every size, for everyone.
import assert from "node:assert/strict";
import {
  DESKTOP,
  PHONE,
  PROJECTOR,
  assertAccessible,
  choose,
  pageTest,
  press,
  settled,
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
      await page.getByText("Stopping rule and line search").click();
      await press(page, "Pin these runs");
      for (const tab of await page.getByRole("tab").all()) {
        await tab.click();
        if ((await tab.textContent()) === "Basins")
          await page.getByText(/^Ψ fails from/).waitFor();
        await assertAccessible(page, await tab.textContent());
      }
      await press(page, "merit functions");
      await assertAccessible(page, "a meaning");
      for (const dialog of ["Share", "Export"]) {
        await press(page, dialog);
        await page.waitForSelector("dialog[open]");
        await assertAccessible(page, dialog);
        await page.keyboard.press("Escape");
      }
      for (const link of (await page.locator("nav button").all()).slice(1)) {
        await link.click();
        if ((await link.textContent()) === "Paper tables")
          await page.locator("#table-list table").first().waitFor();
        await assertAccessible(page, await link.textContent());
      }
      await press(page, "Lessons");
      await page.locator("#lesson-list button").first().click();
      await assertAccessible(page, "the ball");
      await press(page, "All lessons");
      await page.locator("#lesson-list button").nth(3).click();
      await assertAccessible(page, "a lesson");
      await press(page, "Present");
      await assertAccessible(page, "presenting");
    },
    device,
  );
}

pageTest(
  "verdicts are announced, and tabs follow the arrow keys",
  async (page) => {
    await choose(page, "Problem", "unsolvable");
    await page
      .getByRole("status")
      .getByText("Ψ: Stuck at a stationary point, not a solution.")
      .waitFor({ state: "attached" });
    await page.getByRole("tab").first().press("ArrowRight");
    await settled(page);
    assert.equal(
      await page.getByRole("tab", { selected: true }).textContent(),
      "Line search",
    );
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
    await press(page, "Play");
    await page.getByRole("button", { name: "Play" }).waitFor();
    const frames = await page.evaluate(() => window.frames_);
    assert.ok(frames >= 2 && frames <= 12, `${frames} frames`);
  },
  { ...DESKTOP, reducedMotion: "reduce" },
);
