// Drafts that a release has stored, and drafts in a browser whose storage fails or is cleared.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import {
  openTab,
  pageTest,
  press,
  saved,
  server,
  settled,
  sharedLink,
  textOf,
  type,
} from "./browser.mjs";
import { BLANK } from "./scenarios.mjs";

async function typeAndKeep(page, text) {
  await page
    .locator("#draft-status")
    .evaluate((status) => status.replaceChildren());
  await type(page, text);
  assert.equal(
    await page.locator("#draft-status:not(:empty)").textContent(),
    "Draft kept in this browser.",
  );
}

/** Until the next reload, every write ends as it does on a full disk. */
const fillDisk = (page) =>
  page.evaluate(() => {
    IDBTransaction.prototype.commit = IDBTransaction.prototype.abort;
    Storage.prototype.setItem = () => {
      throw new DOMException("", "QuotaExceededError");
    };
  });

async function reload(page) {
  await page.reload();
  await settled(page);
}

/** The draft that a new tab begins with. */
async function latestDraft(page) {
  const tab = await openTab(page, server.url);
  await press(tab, "Your problem");
  await tab.locator("#editor").waitFor();
  return textOf(tab);
}

pageTest(
  "when a draft cannot be written, a reload shows the newer text in the address",
  async (page) => {
    await typeAndKeep(page, "F1 = x1 - 1");
    await fillDisk(page);
    await type(page, "F1 = x1 - 2");
    await page.getByText("This browser does not keep the draft").waitFor();
    await page.waitForURL(await sharedLink(page));
    await reload(page);
    assert.equal(await textOf(page), "F1 = x1 - 2");
    assert.equal(await latestDraft(page), "F1 = x1 - 1");
  },
);

pageTest(
  "when the address cannot hold the newer text either, the older draft is shown as such",
  async (page) => {
    await typeAndKeep(page, "F1 = x1 - 1");
    await page.waitForURL(await sharedLink(page));
    await fillDisk(page);
    const noise = Array.from({ length: 1500 }, (_, i) => Math.sin(i)).join(" ");
    await type(page, `F1 = x1 - 2\n# ${noise}`);
    await page.waitForURL(({ hash }) => hash === "");
    await reload(page);
    assert.equal(await textOf(page), "F1 = x1 - 1");
    assert.match(
      await page.locator("#notice-text").textContent(),
      /did not keep the last changes/,
    );
  },
);

pageTest(
  "drafts are kept again after the site's data is cleared",
  async (page) => {
    await typeAndKeep(page, "F1 = x1 - 1");
    const devTools = await page.context().newCDPSession(page);
    await devTools.send("Storage.clearDataForOrigin", {
      origin: new URL(server.url).origin,
      storageTypes: "all",
    });
    await typeAndKeep(page, "F1 = x1 - 2");
    assert.equal(await latestDraft(page), "F1 = x1 - 2");
  },
  { scenario: BLANK },
);

pageTest(
  "another tab can delete the database, and drafts are kept again after it",
  async (page) => {
    await typeAndKeep(page, "F1 = x1 - 1");
    const tab = await openTab(page, server.url);
    const ending = await tab.evaluate(
      () =>
        new Promise((done) => {
          const deletion = indexedDB.deleteDatabase("ncp-explorer");
          deletion.onsuccess = deletion.onblocked = ({ type }) => done(type);
        }),
    );
    assert.equal(ending, "success");
    await typeAndKeep(page, "F1 = x1 - 2");
    assert.equal(await latestDraft(page), "F1 = x1 - 2");
  },
  { scenario: BLANK },
);

pageTest(
  "stored drafts open whole, and so does the tab that held one",
  async (page) => {
    const stored = JSON.parse(
      readFileSync(new URL("../stored/drafts-2.json", import.meta.url), "utf8"),
    );
    // Once the page has written its address, it leaves the tab's state alone.
    await page.waitForURL(({ hash }) => hash !== "");
    await page.evaluate(
      async ({ database, version, store, keyPath, drafts, historyState }) => {
        const opening = indexedDB.open(database, version);
        opening.onupgradeneeded = () => {
          const table = opening.result.createObjectStore(store, { keyPath });
          for (const draft of drafts) table.put(draft);
        };
        await new Promise((done) => (opening.onsuccess = done));
        opening.result.close();
        history.replaceState(historyState, "");
      },
      stored,
    );
    await reload(page);
    const shown = async () => JSON.parse(await saved(page, "Save")).scenario;

    const { draftId, rest } = stored.historyState;
    const { problem } = stored.drafts.find(({ id }) => id === draftId);
    const reloaded = await shown();
    for (const [key, value] of Object.entries({ ...rest, problem }))
      assert.deepEqual(reloaded[key], value, key);

    for (const { title, problem } of stored.drafts) {
      await press(page, "Examples and drafts");
      await page
        .locator("#gallery [data-group=drafts] button", { hasText: title })
        .click();
      await settled(page);
      assert.deepEqual((await shown()).problem, problem);
    }
  },
);
