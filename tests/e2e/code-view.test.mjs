// The editor itself: colours, completion, keys, and texts that arrive from outside.
import assert from "node:assert/strict";
import {
  PHONE,
  assertAccessible,
  editorOf,
  fill,
  pageTest,
  press,
  settled,
  textOf,
  type,
} from "./browser.mjs";
import { BLANK, typed } from "./scenarios.mjs";

const coloured = (page, kind) =>
  page.locator(`#text .code-${kind}`).allTextContents();
const selectionOf = (page) => page.evaluate(() => String(getSelection()));

async function paste(page, text) {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.evaluate((text) => navigator.clipboard.writeText(text), text);
  await page.keyboard.press("ControlOrMeta+v");
  await settled(page);
}

pageTest("the editor is loaded when it is first shown", async (page) => {
  const requests = () =>
    page.evaluate(
      () =>
        performance
          .getEntriesByType("resource")
          .filter(({ name }) => name.includes("code-view")).length,
    );
  assert.equal(await requests(), 0);
  await press(page, "Your problem");
  await editorOf(page).waitFor();
  assert.equal(await requests(), 1);
});

pageTest(
  "a text with an error has colours, line numbers and a way to the error",
  async (page) => {
    const editor = editorOf(page);
    await editor.locator("mark").waitFor();
    assert.deepEqual(
      await Promise.all(
        ["comment", "keyword", "function", "defined"].map((kind) =>
          coloured(page, kind),
        ),
      ),
      [["# 𝑥"], ["minimize"], ["exp"], ["cost", "cost"]],
    );
    assert.deepEqual(
      await page.locator(".cm-lineNumbers > :visible").allTextContents(),
      ["1", "2", "3"],
    );
    assert.equal(await editor.getAttribute("aria-invalid"), "true");
    const description = page.locator(
      `#${await editor.getAttribute("aria-describedby")}`,
    );
    assert.match(await description.textContent(), /sqrt/);
    await assertAccessible(page, "an error");

    await press(page, "Go to the error");
    assert.equal(await selectionOf(page), "sqt");
    await page.keyboard.insertText("sqrt");
    await settled(page);
    assert.equal(await editor.getAttribute("aria-invalid"), "false");
    assert.equal(await editor.locator("mark").count(), 0);
  },
  { scenario: typed("# 𝑥\r\ncost = 2\r\nminimize exp(x) - cost*sqt(x)") },
);

pageTest(
  "names are completed, but Enter alone ends the line",
  async (page) => {
    await type(page, "price = 3\nF1 = x1 - 2");
    await page.keyboard.type("pr");
    const options = page.getByRole("listbox").getByRole("option");
    await options.first().waitFor();
    assert.deepEqual(
      await options.locator(".cm-completionLabel").allTextContents(),
      ["price", "prod"],
    );
    await assertAccessible(page, "completion");
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Enter");
    await page.keyboard.type(" + pr");
    await options.first().waitFor();
    await page.keyboard.press("Enter");
    assert.equal(await textOf(page), "price = 3\nF1 = x1 - 2price + pr\n");
  },
  { scenario: BLANK },
);

pageTest(
  "a slider leaves the cursor in place, Ctrl+Z undoes only typing, and Tab leaves",
  async (page) => {
    const editor = editorOf(page);
    await editor.press("ControlOrMeta+End");
    await page.keyboard.press("ArrowLeft");
    await page.keyboard.type("2");
    await fill(page, "a", "7.25");
    await editor.focus();
    await page.keyboard.type("0");
    assert.equal(
      await textOf(page),
      "param a = 7.25 in [0, 10]\nF1 = x1 - 20a",
    );
    for (const key of ["ControlOrMeta+z", "ControlOrMeta+z"])
      await page.keyboard.press(key);
    assert.equal(await textOf(page), "param a = 7.25 in [0, 10]\nF1 = x1 - a");
    await page.keyboard.press("Tab");
    assert.equal(await page.locator("#text-frame :focus").count(), 0);
  },
  { scenario: typed("param a = 3 in [0, 10]\nF1 = x1 - a") },
);

pageTest(
  "a matrix pasted into a text is text",
  async (page) => {
    await type(page, "A = ");
    await paste(page, "[2 0 -4; 0 1 -3]");
    assert.equal(await textOf(page), "A = [2 0 -4; 0 1 -3]");
    assert.equal(await page.locator("dialog[open]").count(), 0);
  },
  { scenario: BLANK },
);

pageTest(
  "a huge text stays plain, and can be edited",
  async (page) => {
    await type(page, "");
    await paste(page, `F1 = x1 - 1\n${"# 1 2 3 4 5 6 7 8 9\n".repeat(40_000)}`);
    await page.keyboard.type("F2 = sqt(x1)");
    await settled(page);
    assert.match(await page.locator("#text-error").textContent(), /40,?002/);
    assert.equal(await page.locator("#text mark").textContent(), "sqt");
    assert.deepEqual(await coloured(page, "number"), []);
  },
  { scenario: BLANK },
);

pageTest(
  "on a phone a long line wraps, in type that causes no zoom",
  async (page) => {
    const { size, overflow } = await editorOf(page).evaluate((editor) => ({
      size: getComputedStyle(editor).fontSize,
      overflow:
        editor.parentElement.scrollWidth - editor.parentElement.clientWidth,
    }));
    assert.deepEqual([size, overflow], ["16px", 0]);
    await assertAccessible(page, "the editor on a phone");
  },
  {
    ...PHONE,
    colorScheme: "dark",
    scenario: typed(`F1 = x1${" + 2*x1".repeat(30)} - 1`),
  },
);
