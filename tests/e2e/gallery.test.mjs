// The dialog of examples and drafts.
import assert from "node:assert/strict";
import { EXAMPLES } from "../../www/editor/examples.js";
import { GALLERY } from "../../www/editor/gallery.js";
import { fromFragment } from "../../www/state/link.js";
// Reading a link needs the solver's lists.
import "../api/wasm.mjs";
import {
  PHONE,
  assertAccessible,
  drawings,
  isInView,
  pageTest,
  press,
  settled,
  sharedLink,
  type,
} from "./browser.mjs";

const opener = (page) =>
  page.getByRole("button", { name: "Examples and drafts" });
const dialog = (page) =>
  page.getByRole("dialog", { name: "Examples and drafts" });
const choices = (page, group) =>
  dialog(page).locator(`[data-group=${group}]`).getByRole("button");
const isFocused = (locator) =>
  locator.evaluate((element) => element === document.activeElement);

async function open(page) {
  if (await opener(page).isHidden()) await press(page, "Your problem");
  await opener(page).click();
  await dialog(page).waitFor();
}

async function shownText(page) {
  await settled(page);
  const { hash } = new URL(await sharedLink(page));
  return (await fromFragment(hash.slice(1))).problem.text;
}

pageTest(
  "each application has a picture of its own, computed once it is in sight",
  async (page) => {
    await open(page);
    const cards = await choices(page, "applications").all();
    assert.equal(cards.length, GALLERY.length);
    await cards[0].locator("[data-picture=shown]").waitFor();
    assert.equal(await cards.at(-1).locator("canvas").count(), 0);
    for (const card of cards) {
      await card.scrollIntoViewIfNeeded();
      await card.locator("[data-picture=shown]").waitFor();
      assert.ok(await card.locator("span").textContent(), "it has a story");
    }
    await assertAccessible(page, "the gallery on a phone");
    assert.equal(
      new Set(await drawings(page, "#gallery")).size,
      GALLERY.length,
    );
    assert.ok(await isInView(page, "#gallery"));
  },
  PHONE,
);

pageTest("a choice of each kind opens in the editor", async (page) => {
  const mine = "# <b>mine</b>\nF1 = x1 - 7";
  await type(page, mine);
  const textAfter = async (choice) => {
    await open(page);
    await choice.click();
    assert.ok(await dialog(page).isHidden());
    return shownText(page);
  };
  assert.equal(
    await textAfter(choices(page, "applications").nth(2)),
    GALLERY[2].text,
  );
  assert.equal(await textAfter(choices(page, "ways").nth(1)), EXAMPLES[1].text);
  const draft = choices(page, "drafts").filter({ hasText: "<b>mine</b>" });
  assert.equal(await textAfter(draft), mine);

  await open(page);
  await choices(page, "builtins").filter({ hasText: "Billups" }).click();
  await page.locator("#reading", { hasText: "1.01" }).waitFor();
});

pageTest("the dialog works by keyboard", async (page) => {
  await press(page, "Your problem");
  await opener(page).press("Enter");
  await dialog(page).waitFor();
  await page.keyboard.press("Escape");
  assert.ok(await isFocused(opener(page)));

  await page.keyboard.press("Enter");
  await dialog(page).waitFor();
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  assert.ok(await isFocused(opener(page)));
  assert.equal(await shownText(page), GALLERY[0].text);

  await type(page, "# mine\nF1 = x1 - 7");
  await open(page);
  await press(page, "Your drafts");
  assert.ok(await isFocused(choices(page, "drafts").first()));
});
