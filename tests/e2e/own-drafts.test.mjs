// A draft belongs to its writer: nothing that was typed is lost to another tab, another problem or a slip.
import assert from "node:assert/strict";
import {
  assertAccessible,
  editorOf,
  fill,
  openTab,
  pageTest,
  press,
  server,
  settled,
  textOf,
  type,
} from "./browser.mjs";
import { BLANK } from "./scenarios.mjs";

const [MINE, OTHER] = ["# mine\nF1 = x1 - 1", "# other\nF1 = x1 - 2"];
const options = { scenario: BLANK };

const kept = (page) => page.getByText("Draft kept in this browser.").waitFor();

async function append(page, text) {
  await editorOf(page).press("ControlOrMeta+End");
  await page.keyboard.insertText(text);
  await settled(page);
}

async function reload(page) {
  await page.reload();
  await editorOf(page).waitFor();
  await settled(page);
}

/** A new tab, on the latest draft. */
async function secondTab(page) {
  await kept(page);
  const tab = await openTab(page, server.url);
  await press(tab, "Your problem");
  await editorOf(tab).waitFor();
  return tab;
}

/** The titles in one group of the list. */
async function listed(page, group = "drafts") {
  await press(page, "Examples and drafts");
  await page.waitForSelector("#gallery[open]");
  const names = await page
    .locator(`[data-group=${group}] button`)
    .allTextContents();
  await press(page, "Close");
  return names.map((name) => name.replace(/ \([^(]*\)$/, ""));
}

async function earlierVersions(page) {
  await press(page, "Earlier versions");
  await page.waitForSelector("#versions-dialog[open]");
  return page.locator("#versions pre").allTextContents();
}

pageTest(
  "a problem that is typed over another in a second tab leaves both",
  async (page) => {
    await type(page, MINE);
    const tab = await secondTab(page);
    assert.equal(await textOf(tab), MINE);
    await type(tab, OTHER);
    await kept(tab);
    await reload(page);
    assert.deepEqual(
      [await textOf(page), await listed(page)],
      [MINE, ["other", "mine"]],
    );
  },
  options,
);

pageTest(
  "so does one that is typed over a reopened draft, or after erasing it",
  async (page) => {
    await type(page, MINE);
    await reload(page);
    await editorOf(page).press("ControlOrMeta+a");
    await page.keyboard.type(OTHER);
    for (let left = OTHER.length; left > 0; left--)
      await page.keyboard.press("Backspace");
    await page.keyboard.type("# third");
    assert.deepEqual(await listed(page), ["third", "other", "mine"]);
    await press(page, "Examples and drafts");
    await press(
      page,
      await page.getByRole("button", { name: /^other/ }).textContent(),
    );
    assert.equal(await textOf(page), OTHER);
  },
  options,
);

pageTest(
  "two tabs that edit one draft never write over each other",
  async (page) => {
    await type(page, MINE);
    const tab = await secondTab(page);
    await append(tab, "0");
    assert.deepEqual(await listed(tab), ["mine"]);
    await append(page, "5");
    for (const [own, text] of [
      [page, `${MINE}5`],
      [tab, `${MINE}0`],
    ]) {
      // Without what the tab itself carries across, only the database has the text.
      await own.evaluate(() => void (Storage.prototype.setItem = () => {}));
      await kept(own);
      await reload(own);
      assert.deepEqual(
        [await textOf(own), await listed(own)],
        [text, ["mine", "mine"]],
      );
    }
  },
  options,
);

pageTest(
  "earlier versions come back, and restoring one loses nothing",
  async (page) => {
    await type(page, MINE);
    assert.deepEqual(await earlierVersions(page), []);
    await press(page, "Close");
    await page.clock.setFixedTime(Date.now() + 3 * 60_000);
    const rows = "\nF2 = x2 - 100000000 # a row that is erased by a slip";
    await append(page, rows);
    await page.keyboard.press("Shift+Home");
    await page.keyboard.press("Delete");
    assert.deepEqual(await earlierVersions(page), [MINE + rows, MINE]);
    await assertAccessible(page, "earlier versions");
    await page
      .getByRole("button", { name: /^Restore/ })
      .first()
      .click();
    await settled(page);
    assert.equal(await textOf(page), MINE + rows);
    assert.deepEqual(await earlierVersions(page), [`${MINE}\n`, MINE]);
    await press(page, "Close");
    assert.deepEqual(await listed(page), ["mine"]);
  },
  options,
);

pageTest(
  "a name outlasts edits and a reload, and New leaves the draft alone",
  async (page) => {
    await type(page, MINE);
    await press(page, "Rename");
    await fill(page, "Name", "<i>Homework 3</i>");
    await page.keyboard.press("Enter");
    await reload(page);
    await append(page, "0");
    await press(page, "New");
    await append(page, "F2 = x2");
    assert.deepEqual(await listed(page), ["F1 = x1 - 1", "<i>Homework 3</i>"]);
  },
  options,
);

pageTest(
  "a deleted draft comes back by its button, by Undo, and from the list",
  async (page) => {
    await type(page, MINE);
    const ways = [
      () => press(page, "Bring it back"),
      () => press(page, "Undo"),
      async () => {
        await reload(page);
        await press(page, "Examples and drafts");
        await page.locator("[data-group=deleted] button").click();
      },
    ];
    for (const bringBack of ways) {
      await press(page, "Delete");
      assert.notEqual(await textOf(page), MINE);
      assert.deepEqual(
        [await listed(page), await listed(page, "deleted")],
        [[], ["mine"]],
      );
      await bringBack();
      await settled(page);
      assert.deepEqual(
        [await textOf(page), await listed(page)],
        [MINE, ["mine"]],
      );
    }
  },
  options,
);

pageTest(
  "a reload in the very moment of typing keeps the last key",
  async (page) => {
    for (const key of ["0", "7"]) {
      const before = await textOf(page);
      await editorOf(page).press("ControlOrMeta+End");
      // The page goes before the database or the address has been written.
      await page.evaluate(() => {
        IDBTransaction.prototype.commit = IDBTransaction.prototype.abort;
        history.replaceState = () => {};
      });
      await page.keyboard.type(key);
      await reload(page);
      assert.equal(await textOf(page), before + key);
    }
    assert.deepEqual(await listed(page), ["F1 = x107"]);
  },
  options,
);

pageTest(
  "Ctrl+Z does not splice one draft's edits into another",
  async (page) => {
    await type(page, MINE);
    await press(page, "New");
    await type(page, OTHER);
    await press(page, "Examples and drafts");
    await page.getByRole("button", { name: /^mine/ }).click();
    await settled(page);
    await append(page, "0");
    for (let presses = 0; presses < 3; presses++)
      await page.keyboard.press("ControlOrMeta+z");
    assert.deepEqual(
      [await textOf(page), await listed(page)],
      [MINE, ["mine", "other"]],
    );
  },
  options,
);

const file = (name, text) => ({
  name,
  mimeType: "text/csv",
  buffer: Buffer.from(text),
});

pageTest(
  "M and q are joined, however each of them comes",
  async (page) => {
    const choose = (name, text) => () =>
      page.locator("#files").setInputFiles(file(name, text));
    const paste = (text) => () => page.locator("#pasted").fill(text);
    const [M, q] = ["2,1\n1,2", "-5,-6"];
    const orders = [
      [choose("M.csv", M), choose("q.csv", q)],
      [choose("first.csv", M), choose("second.csv", q)],
      [choose("q.csv", q), choose("M.csv", M)],
      [choose("M.csv", M), paste("-5"), paste("-5 -1"), paste("-5 -6")],
      [paste(M), choose("q.csv", q)],
      [choose("M.csv", M), choose("q.csv", "1\n2\n3"), choose("q.csv", q)],
    ];
    for (const [index, steps] of orders.entries()) {
      await press(page, "Open a file");
      for (const step of steps) {
        await page
          .locator("#import-status")
          .evaluate((status) => (status.textContent = "Reading…"));
        await step();
        await page.getByText("Reading…").waitFor({ state: "hidden" });
      }
      await press(page, "Use this problem");
      assert.equal(
        await page.locator(".coordinates").textContent(),
        "x ≈ (1.333, 2.333)",
        `${index}`,
      );
    }
  },
  options,
);

pageTest(
  "a q of the wrong length is not solved alone",
  async (page) => {
    await page
      .locator("#files")
      .setInputFiles(file("M.csv", "2,1,0\n1,2,0\n0,0,1"));
    await page.getByText(/q is missing/).waitFor();
    await page.locator("#pasted").fill("-5 -6");
    await page
      .locator("#import-error")
      .getByText(/3.*2|2.*3/)
      .waitFor();
    assert.ok(await page.locator("#use-import").isDisabled());
    await press(page, "Cancel");
    await page.locator("#files").setInputFiles(file("M.csv", "\0\u0001\u0002"));
    await page.locator("#import-error:not(:empty)").waitFor();
    await page.locator("#pasted").fill("2 -1");
    await page.getByText("Read from pasted text").waitFor();
  },
  options,
);
