// The site on hosts that change under it, or that forbid what it needs.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { serve } from "../../bin/server.mjs";
import { root } from "../../scripts/shell.mjs";
import { built } from "../built.mjs";
import { choose, press, settled, timeline, verdicts } from "./browser.mjs";
import { noticeOf, openCourse, openHost } from "./host.mjs";

const OPENING_VERDICTS = ["approximate", "stationary"];

test("each file that the page loads is named after its contents", () => {
  const site = built("dist/site");
  const assets = readdirSync(site, { recursive: true }).filter((name) =>
    /\.(js|wasm|woff2)$/.test(name),
  );
  assert.ok(assets.length >= 8, String(assets));
  for (const name of assets) {
    const contents = readFileSync(join(site, name));
    const hash = createHash("sha256").update(contents).digest("hex");
    assert.ok(name.includes(`-${hash.slice(0, 10)}.`), name);
  }
});

/** Slow work that is outdated ends its worker, so the last change needs a new one. */
async function outdateSlowWork(page) {
  await choose(page, "Problem", "diagonal");
  await page.getByLabel("Size n").fill("200000");
  await page.locator("#progress").waitFor();
  await page.getByLabel("Size n").fill("16");
  await settled(page);
}

for (const [cause, cut, message] of [
  ["a new release", ({ host }) => (host.gone = true), /has been updated/],
  ["a lost network", ({ page }) => page.context().setOffline(true), /offline/],
])
  test(`an open tab goes on solving after ${cause}, and says why the editor is missing`, async (context) => {
    const { page, host } = await openHost(context);
    await page.goto(host.url);
    await settled(page);
    await cut({ page, host });
    await outdateSlowWork(page);
    assert.deepEqual(await timeline(page), [347, 347]);
    assert.ok(await page.locator("#notice").isHidden());
    await press(page, "Your problem");
    assert.match(await noticeOf(page), message);
  });

test("a worker that cannot be fetched again is not blamed on memory", async (context) => {
  const [{ page }, checkout] = [await openHost(context), await serve(root, 0)];
  await page.goto(checkout.url);
  await settled(page);
  checkout.close();
  await outdateSlowWork(page);
  assert.match(await noticeOf(page), /^The solver could not be loaded/);
});

test("a frame with only allow-scripts says so, and leads to the single file, which works in it", async (context) => {
  const hosted = await openHost(context);
  const frame = await openCourse(hosted, {
    sandbox: "allow-scripts",
    scenario: { merits: ["ms"] },
    isDead: true,
  });
  assert.match(await noticeOf(frame), /sandbox without “allow-same-origin”/);
  const entries = await hosted.page.evaluate(() => history.length);
  await frame.getByRole("link", { name: "ncp-explorer.html" }).click();
  await frame.locator("[data-verdict=stationary]").waitFor();
  assert.deepEqual(await verdicts(frame), ["stationary"]);
  assert.equal(await hosted.page.evaluate(() => history.length), entries);
});

test("the site works in such a frame if its server allows any origin", async (context) => {
  const headers = { "access-control-allow-origin": "*" };
  const frame = await openCourse(await openHost(context, { headers }), {
    sandbox: "allow-scripts",
  });
  assert.deepEqual(await verdicts(frame), OPENING_VERDICTS);
});

const policy = (text) => ({ headers: { "content-security-policy": text } });
const SCRIPTS = "script-src 'self' 'unsafe-inline' 'wasm-unsafe-eval'";

for (const [fault, settings, message] of [
  [
    "scripts sent as text",
    { types: { ".js": "text/plain" } },
    /sends its scripts as “text\/plain”/,
  ],
  [
    "a page that outlived its script",
    {
      gone: true,
      pages: { "/index.html": readFileSync(built("dist/site/index.html")) },
    },
    /HTTP 404.*just updated, reload/,
  ],
  [
    "a policy against WebAssembly",
    policy("script-src 'self' 'unsafe-inline'"),
    /Content-Security-Policy .* must have 'wasm-unsafe-eval'/,
  ],
  [
    "a policy against workers",
    policy(`${SCRIPTS}; worker-src 'none'`),
    /Content-Security-Policy .* worker-src/,
  ],
  [
    "a policy against requests",
    policy(`${SCRIPTS}; connect-src 'none'`),
    /Content-Security-Policy .* connect-src/,
  ],
])
  test(`the page names its cause: ${fault}`, async (context) => {
    const { page, host } = await openHost(context, settings);
    await page.goto(host.url);
    assert.match(await noticeOf(page), message);
    assert.ok(await page.locator("#workbench").isHidden());
  });

test("the policy in the manual is enough, and so is one without blob:", async (context) => {
  const manual = readFileSync(join(root, "docs/hosting.md"), "utf8");
  const [, advised] = /^Content-Security-Policy: (.*)$/m.exec(manual);
  for (const [text, file] of [
    [advised, ""],
    [advised, "ncp-explorer.html"],
    [SCRIPTS, ""],
  ]) {
    const { page, host } = await openHost(context, policy(text));
    const refusals = [];
    page.on("console", (message) => refusals.push(message.text()));
    await page.goto(host.url + file);
    await settled(page);
    assert.deepEqual(await verdicts(page), OPENING_VERDICTS);
    if (text === advised) assert.deepEqual(refusals, []);
  }
});
