// Models with indices, and sweeps over their parameters.
import assert from "node:assert/strict";
import { GALLERY } from "../../www/editor/gallery.js";
import {
  PHONE,
  assertAccessible,
  choose,
  fill,
  openTab,
  pageTest,
  press,
  saved,
  sharedLink,
  type,
  verdicts,
  view,
} from "./browser.mjs";
import { builtin, typed } from "./scenarios.mjs";

const FIRMS = GALLERY[0].text;
const panelOf = (page) => page.locator("#details").innerText();

pageTest(
  "a model is shown in its own form, and its values by label",
  async (page) => {
    assert.ok((await page.locator("#formulas math").count()) > 0);
    await choose(page, "Method", "auto");
    await view(page, "values");
    assert.match(await panelOf(page), /chicago[^]*seattle\s.*300/);

    await type(page, FIRMS);
    assert.match(await page.locator("#reading").textContent(), /[∑Σ]/);
    assert.match(await panelOf(page), /price\s+40/);
  },
  { scenario: builtin("transmcp") },
);

pageTest(
  "a sweep marks a bound, moves its cursor, saves as CSV and lives in the link",
  async (page) => {
    await view(page, "sweep");
    // q₁ = (150 − 3c₁)/4
    await page
      .getByRole("row", { name: /^50 q₁ reaches its lower bound/ })
      .waitFor();
    await fill(page, "to", "40");
    await page
      .getByRole("img", { name: /from 0 to 40\. q₁ goes from 37.5 to 7.5/ })
      .waitFor();
    const [head, first] = new TextDecoder()
      .decode(await saved(page, "Save as CSV"))
      .split(/\r?\n/);
    const columns = Object.fromEntries(
      head.split(",").map((name, at) => [name, Number(first.split(",")[at])]),
    );
    assert.deepEqual(
      [columns.c1, columns.q1.toFixed(6), columns.price.toFixed(6)],
      [0, "37.500000", "37.500000"],
    );
    const tab = await openTab(page, await sharedLink(page));
    await tab.getByRole("img", { name: /from 0 to 40\./ }).waitFor();
  },
  { scenario: typed(FIRMS) },
);

pageTest(
  "a pin keeps its parameter values",
  async (page) => {
    await press(page, "Pin these runs");
    await fill(page, "a", "6");
    assert.match(await page.locator("#pins").textContent(), /a = 3/);
    assert.match(
      await (
        await openTab(page, await sharedLink(page))
      )
        .locator("#pins")
        .textContent(),
      /a = 3/,
    );
  },
  { scenario: typed("param a = 3 in [0, 10]\n0 <= q <= 4 perp 2q - a") },
);

pageTest(
  "the gallery is solved, and accessible on a phone",
  async (page) => {
    for (const { title, text } of [GALLERY[3], GALLERY[5]]) {
      await type(page, text);
      assert.match((await verdicts(page))[0], /^solved/, title);
      for (const id of ["values", "profile", "sweep"]) {
        await view(page, id);
        if (id === "sweep")
          await page.locator("#sweep-result canvas[role=img]").waitFor();
        await assertAccessible(page, id);
      }
    }
  },
  PHONE,
);
