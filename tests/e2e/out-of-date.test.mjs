// A result is of the inputs on the screen, or is marked and cannot leave the page.
import assert from "node:assert/strict";
import {
  editorOf,
  fill,
  pageTest,
  press,
  saved,
  settled,
  type,
} from "./browser.mjs";
import { typed } from "./scenarios.mjs";

const MARKET = "param c = 10 in [0, 80]\nparam d = 1 in [1, 2]\nF1 = d*x1 - c";

async function retype(page, selector, text) {
  await page.locator(selector).selectText();
  await page.keyboard.type(text);
  await settled(page);
}

/** Whether the results are marked, say what they came to, and can be pinned and exported. */
async function standing(page) {
  const state = {
    mark: (await page.locator("#out-of-date:visible span").allInnerTexts())[0],
    hasVerdict: await page.locator(".verdict").first().isVisible(),
    canPin: await page.locator("#pin").isEnabled(),
  };
  await press(page, "Export");
  const files = page.getByRole("button", { name: /(PNG|SVG|CSV|JSON)$/ });
  state.canExport = (await page.getByRole("dialog").locator(files).count()) > 0;
  await press(page, "Close");
  return state;
}

async function assertCurrent(page) {
  assert.deepEqual(await standing(page), {
    mark: undefined,
    hasVerdict: true,
    canPin: true,
    canExport: true,
  });
}

async function assertOutOfDate(page, cause) {
  const { mark, ...rest } = await standing(page);
  assert.match(mark, cause);
  assert.deepEqual(rest, {
    hasVerdict: false,
    canPin: false,
    canExport: false,
  });
}

pageTest("a half-typed start leaves no result standing", async (page) => {
  await retype(page, "#start", "100, 10, 1");
  await assertOutOfDate(page, /^Out of date: .* typed for Start\.$/);
  await press(page, "Share");
  await page.getByText(/typed for Start is not accepted/).waitFor();
  await press(page, "Close");
  await retype(page, "#start", "100, 10, 1, 1");
  await assertCurrent(page);
});

pageTest("nor does a refused α, until its value is put back", async (page) => {
  await fill(page, "α", "0.5");
  await assertOutOfDate(page, /typed for α/);
  await press(page, "Go back to the value in use");
  assert.equal(await page.locator("#alpha").inputValue(), "1.1");
  await assertCurrent(page);
});

pageTest(
  "a refused field outdates the results from a closed menu, but not once it has ceased to apply",
  async (page) => {
    await fill(page, "Memory m", "0");
    await assertOutOfDate(page, /typed for Memory m/);
    await page.locator("#method").selectOption("newton");
    await settled(page);
    await assertCurrent(page);
  },
);

pageTest(
  "nor does a text with an error, or a refused parameter",
  async (page) => {
    await fill(page, "c", "ten");
    await assertOutOfDate(page, /typed for c/);
    await fill(page, "c", "10");
    await type(page, "F1 = x1 -");
    await assertOutOfDate(page, /before the error/);
    await type(page, "F1 = x1 - 1");
    await assertCurrent(page);
  },
  { scenario: typed(MARKET) },
);

async function sweptRange(page) {
  await page.locator("#sweep [data-job=done]").waitFor({ state: "attached" });
  const rows = String(await saved(page, "Save as CSV"))
    .trim()
    .split("\r\n");
  return [rows[1], rows.at(-1)].map((row) => parseFloat(row));
}

pageTest(
  "the ends of a sweep can be retyped in either order",
  async (page) => {
    assert.deepEqual(await sweptRange(page), [0, 80]);
    await retype(page, "#sweep-from", "100");
    await assertOutOfDate(page, /typed for the sweep/);
    assert.ok(await page.locator("#sweep-csv").isDisabled());
    await retype(page, "#sweep-to", "200");
    await assertCurrent(page);
    assert.equal(await page.locator("#sweep .error:not(:empty)").count(), 0);
    assert.deepEqual(await sweptRange(page), [100, 200]);
    await retype(page, "#sweep-to", "5");
    await retype(page, "#sweep-from", "1");
    assert.deepEqual(await sweptRange(page), [1, 5]);
  },
  { scenario: typed(MARKET, { tab: "sweep" }) },
);

pageTest(
  "a range goes with its parameter",
  async (page) => {
    await retype(page, "#sweep-to", "50");
    await retype(page, "#sweep-from", "60");
    await page.getByLabel("Vary").selectOption("d");
    await settled(page);
    assert.deepEqual(await sweptRange(page), [1, 2]);

    await retype(page, "#sweep-to", "9");
    await editorOf(page).press("ControlOrMeta+Home");
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Shift+End");
    await page.keyboard.insertText("d = 1 + c/100");
    await settled(page);
    await page.locator("#sweep-boxes input").first().click();
    await settled(page);
    assert.deepEqual(await sweptRange(page), [0, 80]);

    await retype(page, "#sweep-to", "50");
    await type(page, "param c = 2 in [1, 3]\nF1 = x1 - c");
    assert.deepEqual(await sweptRange(page), [1, 3]);
  },
  { scenario: typed(MARKET, { tab: "sweep" }) },
);

pageTest(
  "a seventh pin is refused, and the six stay as they are",
  async (page) => {
    const pins = () => page.locator("#pins span").allTextContents();
    for (const start of [1, 2, 3, 4, 5, 6]) {
      await fill(page, "Start", String(start));
      await press(page, "Pin these runs");
    }
    const six = await pins();
    await fill(page, "Start", "7");
    await press(page, "Pin these runs");
    assert.match(
      await page.locator("#pins-error").textContent(),
      /At most 6 runs .* Remove 1/,
    );
    assert.deepEqual([six.length, await pins()], [6, six]);
  },
  { scenario: { merits: ["fb"] } },
);
