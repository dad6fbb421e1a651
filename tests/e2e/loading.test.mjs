// The site's wasm comes in two parts. These tests hold the second back, or refuse it.
import assert from "node:assert/strict";
import { EventEmitter, once } from "node:events";
import { readFileSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { root } from "../../scripts/shell.mjs";
import { toFragment } from "../../www/state/link.js";
import { OPENING, withProblem } from "../../www/state/scenario.js";
import {
  BLUE,
  DESKTOP,
  browser,
  centreOf,
  headlines,
  pixelsOf,
  press,
  server,
  settled,
  startOf,
} from "./browser.mjs";

const SITE = join(root, "dist/site");
const OPENING_HEADLINES = [
  "Converged, proved within 8e-7",
  "Stuck at a stationary point, not a solution",
];
const NOT_LOADED =
  /Part of the solver could not be loaded\. Check the connection/;
/** It needs the sparse factorisations. */
const OBSTACLE = await toFragment({
  ...OPENING,
  ...withProblem({ builtin: "obstacle" }),
  method: "auto",
});

const kilobytes = (bodies) =>
  bodies.reduce((sum, body) => sum + gzipSync(body).length, 0) / 1000;

/** The site, where each request for the secondary waits until `answer` has been called with "send" or "refuse". */
async function gatedSite() {
  const [events, sent] = [new EventEmitter(), new Map()];
  let [verdict, asked] = [null, 0];
  const host = createServer(async ({ url }, response) => {
    if (url.includes("secondary")) {
      asked++;
      events.emit("asked");
      if (!verdict) await once(events, "answered");
      if (verdict === "refuse") return response.destroy();
    }
    const original = await fetch(new URL(url, server.url));
    sent.set(url, Buffer.from(await original.arrayBuffer()));
    response
      .writeHead(original.status, {
        "content-type": original.headers.get("content-type"),
      })
      .end(sent.get(url));
  });
  await once(host.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${host.address().port}/`,
    sent,
    timesAsked: () => asked,
    wasAsked: async () => asked > 0 || once(events, "asked"),
    answer: (next) => events.emit("answered", (verdict = next)),
    close: () => host.close().closeAllConnections(),
  };
}

function loadingTest(name, body) {
  test(name, { timeout: 90_000 }, async (context) => {
    const [site, page, faults] = [
      await gatedSite(),
      await browser.newPage(DESKTOP),
      [],
    ];
    context.after(() => page.close().finally(site.close));
    page.on("pageerror", (error) => faults.push(error.message));
    await body(page, site);
    assert.deepEqual(faults, []);
  });
}

async function open(page, url) {
  await page.goto(url);
  await settled(page);
}

const notice = (page) => page.locator("#notice-text:not(:empty)").textContent();
const solvedRun = (page) =>
  page.locator(".run-card .headline", { hasText: /^Solved/ });

loadingTest(
  "the first plot needs at most 600 KB, and can be dragged, without the secondary",
  async (page, site) => {
    await open(page, site.url);
    assert.deepEqual(await headlines(page), OPENING_HEADLINES);
    assert.ok(
      (await pixelsOf(page.locator("#plots canvas").first(), BLUE)) > 100,
    );
    const needed = kilobytes([...site.sent.values()]);
    assert.ok(
      site.sent.size >= 4 && needed <= 600,
      `${needed} KB in ${[...site.sent.keys()]}`,
    );

    const [before, [x, y]] = [
      await startOf(page),
      await centreOf(page.locator(".handle").first()),
    ];
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x - 60, y + 60, { steps: 4 });
    await page.mouse.up();
    await settled(page);
    assert.notEqual(await startOf(page), before);
  },
);

test("all of the site comes to at most 900 KB", () => {
  const files = readdirSync(SITE, { recursive: true }).filter(
    (name) => /\.\w+$/.test(name) && name !== "ncp-explorer.html",
  );
  const total = kilobytes(files.map((name) => readFileSync(join(SITE, name))));
  assert.equal(files.filter((name) => name.endsWith(".wasm")).length, 2);
  assert.ok(total <= 900, `${total} KB in ${files}`);
});

loadingTest(
  "the page and all its workers share one download of the secondary",
  async (page, site) => {
    await open(page, site.url);
    await page
      .getByRole("button", { name: "Paper tables", exact: true })
      .click();
    await site.wasAsked();
    site.answer("send");
    await page.getByText(/24 of 24 counts are exact/).waitFor();
    await press(page, "Explore");
    await press(page, "Basins", "tab");
    await page.getByText(/^Ψ fails from 0 of 300/).waitFor();
    assert.equal(site.timesAsked(), 1);
  },
);

loadingTest(
  "a link that needs the secondary shows progress, then the same as the single file",
  async (page, site) => {
    await page.goto(`${site.url}#${OBSTACLE}`);
    await site.wasAsked();
    await page.locator("#progress").waitFor();
    assert.deepEqual(await headlines(page), []);
    site.answer("send");
    await solvedRun(page).waitFor();
    const shown = await page.locator(".run-card").allInnerTexts();
    await open(
      page,
      `${pathToFileURL(join(SITE, "ncp-explorer.html"))}#${OBSTACLE}`,
    );
    assert.deepEqual(await page.locator(".run-card").allInnerTexts(), shown);
  },
);

loadingTest(
  "the wait for the secondary can be cancelled",
  async (page, site) => {
    await page.goto(`${site.url}#${OBSTACLE}`);
    await site.wasAsked();
    await page.locator("#cancel").click();
    await settled(page);
    assert.deepEqual(await headlines(page), OPENING_HEADLINES);
  },
);

loadingTest(
  "a failed download is explained, and the next attempt works",
  async (page, site) => {
    site.answer("refuse");
    await open(page, `${site.url}#${OBSTACLE}`);
    assert.match(await notice(page), NOT_LOADED);
    assert.deepEqual(await headlines(page), OPENING_HEADLINES);
    site.answer("send");
    await press(page, "Undo");
    assert.equal(await solvedRun(page).count(), 1);
  },
);

loadingTest(
  "a matrix pasted before the readers have come is read once they have",
  async (page, site) => {
    await open(page, site.url);
    await page.evaluate(() => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", "[2 0 -4; 0 1 -3]");
      document.body.dispatchEvent(
        new ClipboardEvent("paste", {
          bubbles: true,
          cancelable: true,
          clipboardData,
        }),
      );
    });
    site.answer("send");
    await page.locator("#import-preview").getByText("F₁ = 2x₁ − 4").waitFor();
    assert.equal(site.timesAsked(), 1);
  },
);

loadingTest("the ball waits for the secondary", async (page, site) => {
  await open(page, site.url);
  await page.getByRole("button", { name: "Lessons", exact: true }).click();
  await page.locator("#lesson-list button").first().click();
  const ball = page.getByRole("img", { name: /^The gap under the ball/ });
  assert.equal(await ball.count(), 0);
  site.answer("send");
  await ball.waitFor();
});
