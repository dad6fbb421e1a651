// The page while its wasm is on the way, and when that never comes.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { constants, gunzipSync, gzipSync } from "node:zlib";
import { serve } from "../../bin/server.mjs";
import { root } from "../../scripts/shell.mjs";
import { toFragment } from "../../www/state/link.js";
import { OPENING, withProblem } from "../../www/state/scenario.js";
import { built } from "../built.mjs";
import {
  DESKTOP,
  PHONE,
  assertNoViolation,
  browser,
  isInView,
  openTables,
  server,
  settled,
  verdicts,
  view,
} from "./browser.mjs";
import { noticeOf } from "./host.mjs";

const OPENING_VERDICTS = ["approximate", "stationary"];
const FAILED = /download failed\. Check the connection, and reload the page\.$/;

/**
 * Opens a copy of the site at `origin` whose wasm is left to the test.
 * `wasm()` waits for the next request for it, and gives its bytes and the response to write.
 */
async function openHeldBack(
  context,
  { origin = server.url, device = DESKTOP, fragment = "" } = {},
) {
  const held = [];
  const host = createServer(async ({ url }, response) => {
    // A worker may still be loading when the test ends and `origin` closes.
    const original = await fetch(new URL(url, origin)).catch(() => null);
    const body = await original?.arrayBuffer().catch(() => null);
    if (!body) return response.destroy();
    const bytes = Buffer.from(body);
    response.setHeader("content-type", original.headers.get("content-type"));
    if (!url.endsWith(".wasm"))
      return response.writeHead(original.status).end(bytes);
    held.push({ bytes, response });
    host.emit("held");
  });
  await once(host.listen(0, "127.0.0.1"), "listening");
  const [page, faults] = [await browser.newPage(device), []];
  page.on("pageerror", (error) => faults.push(error.message));
  context.after(async () => {
    await page.close();
    host.close().closeAllConnections();
    assert.deepEqual(faults, []);
  });
  await page.goto(`http://127.0.0.1:${host.address().port}/#${fragment}`, {
    waitUntil: "domcontentloaded",
  });
  const wasm = async () => {
    if (held.length === 0) await once(host, "held");
    return held.shift();
  };
  return { page, wasm, held };
}

const barOf = (page) =>
  page.getByRole("progressbar", { name: "Loading the solver…" });
/** From 0 to 1, or -1 for a bar that claims no share. */
const shareOf = (page) => barOf(page).evaluate((bar) => bar.position);
const halves = (bytes) => [
  bytes.subarray(0, bytes.length >> 1),
  bytes.subarray(bytes.length >> 1),
];

test("the frame, the words and a bar come first, and one download serves every worker", async (context) => {
  const { page, wasm, held } = await openHeldBack(context, { device: PHONE });
  const { bytes, response } = await wasm();
  const [first, second] = halves(bytes);
  response.write(first);
  await page.getByText(/^(49|50)%$/).waitFor();
  assert.ok(Math.abs((await shareOf(page)) - 0.5) < 0.01);
  for (const selector of ["h1", "nav", "#bar", "#loading-bar"])
    assert.ok(await isInView(page, selector), selector);
  await assertNoViolation(page, "loading");
  await page.getByRole("button", { name: "The task" }).click();
  assert.ok(await page.locator("#meaning").isVisible());
  await page.keyboard.press("Escape");

  response.end(second);
  await settled(page);
  assert.equal(await barOf(page).count(), 0);
  assert.deepEqual(await verdicts(page), OPENING_VERDICTS);
  await view(page, "basins");
  await page
    .getByText(/^Of 65,536 starts/)
    .first()
    .waitFor();
  await openTables(page);
  await page.getByText(/24 of 24 counts are exact/).waitFor();
  assert.equal(held.length, 0);
});

/** Gives the share of the wasm that this half unpacks to, and a function that sends the rest. */
function sendHalfGzipped({ bytes, response }) {
  const packed = gzipSync(bytes, { level: 1 });
  const [first, second] = halves(packed);
  response
    .writeHead(200, {
      "content-encoding": "gzip",
      "content-length": packed.length,
    })
    .write(first);
  const unpacked = gunzipSync(first, { finishFlush: constants.Z_SYNC_FLUSH });
  return {
    share: unpacked.length / bytes.length,
    finish: () => response.end(second),
  };
}

test("the site's bar is true of a gzipped download", async (context) => {
  const { page, wasm } = await openHeldBack(context);
  const { share, finish } = sendHalfGzipped(await wasm());
  await page.waitForFunction(
    (share) => document.querySelector("#loading-bar").position > share - 0.03,
    share,
  );
  assert.ok((await shareOf(page)) <= share);
  finish();
  await settled(page);
  assert.deepEqual(await verdicts(page), OPENING_VERDICTS);
});

test("a checkout, which does not know the length of a gzipped download, claims no share", async (context) => {
  const checkout = await serve(root, 0);
  context.after(checkout.close);
  const { page, wasm } = await openHeldBack(context, { origin: checkout.url });
  const { finish } = sendHalfGzipped(await wasm());
  assert.equal(await shareOf(page), -1);
  finish();
  await settled(page);
  assert.equal(await page.locator("#loading-bar").getAttribute("value"), null);
  assert.deepEqual(await verdicts(page), OPENING_VERDICTS);
});

test("a failed download is explained, and a reload opens the link as the single file does", async (context) => {
  const fragment = await toFragment({
    ...OPENING,
    ...withProblem({ builtin: "obstacle" }),
    method: "auto",
  });
  const { page, wasm } = await openHeldBack(context, { fragment });
  const failures = [
    [({ response }) => response.writeHead(404).end(), /not found \(HTTP 404\)/],
    [
      ({ bytes, response }) =>
        response.write(halves(bytes)[0], () => response.destroy()),
      FAILED,
    ],
    [({ bytes, response }) => response.end(halves(bytes)[0]), FAILED],
  ];
  for (const [fail, message] of failures) {
    fail(await wasm());
    assert.match(await noticeOf(page), message);
    assert.equal(await barOf(page).count(), 0);
    await page.reload({ waitUntil: "domcontentloaded" });
  }
  const { bytes, response } = await wasm();
  response.end(bytes);
  await settled(page);
  assert.match((await verdicts(page)).join(), /^solved/);
  const shown = await page.locator(".run-card").allInnerTexts();
  await page.goto(
    `${pathToFileURL(built("dist/site/ncp-explorer.html"))}#${fragment}`,
  );
  await settled(page);
  assert.deepEqual(await page.locator(".run-card").allInnerTexts(), shown);
});

test("a request for the wasm or the script that gets no answer is explained", async (context) => {
  for (const file of ["**/*.wasm", "**/page-*.js", "**/worker-*.js"]) {
    const page = await browser.newPage();
    context.after(() => page.close());
    await page.route(file, (route) => route.abort());
    await page.goto(server.url);
    assert.match(await noticeOf(page), FAILED, file);
    assert.equal(await barOf(page).count(), 0);
  }
});
