// What `npm run dist` writes, away from the checkout.
import assert from "node:assert/strict";
import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { serve } from "../../bin/server.mjs";
import { root } from "../../scripts/shell.mjs";
import { built } from "../built.mjs";
import {
  browser,
  server,
  settled,
  type,
  sharedLink,
  textOf,
  verdicts,
  view,
} from "./browser.mjs";

const folder = mkdtempSync(join(tmpdir(), "ncp-dist-"));
after(() => rmSync(folder, { recursive: true }));

/** Opens `url`, uses the pool's workers too, and gives every address that was requested. */
async function exercise(url, options) {
  const [page, requests] = [await browser.newPage(options), []];
  page
    .context()
    .on(
      "request",
      (request) =>
        /^(data|blob):/.test(request.url()) || requests.push(request.url()),
    );
  await page.goto(url);
  await settled(page);
  assert.deepEqual(await verdicts(page), ["approximate", "stationary"]);
  const families = ["Inter", "STIX Two Math"];
  const load = async (family) =>
    (await document.fonts.load(`1em "${family}"`)).length;
  for (const family of families)
    assert.equal(await page.evaluate(load, family), 1);
  await view(page, "basins");
  await page.getByText(/^Of 65,536 starts, 100%/).waitFor();
  await type(page, "F1 = x1 - 4");
  assert.equal(await page.locator("#text .code-number").textContent(), "4");
  await page.close();
  return requests;
}

test("the single file works from file:// with no network", async () => {
  const file = join(folder, "my lecture.html");
  cpSync(built("dist/ncp-explorer.html"), file);
  assert.deepEqual(
    await exercise(pathToFileURL(file).href, { offline: true }),
    [pathToFileURL(file).href],
  );
});

test("the site opened from file:// leads to the single file, with the view in its address", async (context) => {
  cpSync(built("dist/site"), join(folder, "my site"), { recursive: true });
  const page = await browser.newPage();
  context.after(() => page.close());
  const notice = page.getByText("This page needs a web server");
  await page.goto(server.url);
  await type(page, "F1 = x1 - 4");
  assert.ok(await notice.isHidden());
  const { hash } = new URL(await sharedLink(page));

  await page.goto(
    pathToFileURL(join(folder, "my site/index.html")).href + hash,
  );
  assert.ok(await notice.isVisible());
  assert.equal(await page.getByRole("button").count(), 0);
  await page.getByRole("link", { name: "ncp-explorer.html" }).click();
  await settled(page);
  assert.equal(await textOf(page), "F1 = x1 - 4");
  assert.ok(await notice.isHidden());
});

test("the checkout works unbundled, as `npm start` serves it", async () => {
  const checkout = await serve(root, 0);
  const requests = await exercise(checkout.url).finally(checkout.close);
  assert.deepEqual(
    requests.filter((url) => url.endsWith(".wasm")),
    [`${checkout.url}pkg/ncp_explorer_bg.wasm`],
  );
});

test("the site works under a sub-path, on a server that does not know wasm", async () => {
  cpSync(built("dist/site"), join(folder, "course/week3"), {
    recursive: true,
  });
  const host = createServer(({ url }, response) => {
    const type =
      { "": "text/html", ".js": "text/javascript" }[extname(url)] ??
      "application/octet-stream";
    response
      .writeHead(200, { "content-type": type })
      .end(readFileSync(join(folder, url.replace(/\/$/, "/index.html"))));
  });
  await new Promise((listening) => host.listen(0, "127.0.0.1", listening));
  const base = `http://127.0.0.1:${host.address().port}/course/week3/`;
  const requests = await exercise(base).finally(() =>
    host.close().closeAllConnections(),
  );
  assert.ok(
    requests.length >= 4 && requests.every((url) => url.startsWith(base)),
    String(requests),
  );
});

test("the site and the single file carry the licence of each library and font", async () => {
  const page = await browser.newPage();
  await page.goto(server.url);
  const address = await page
    .locator("link[rel=license]")
    .evaluate((link) => link.href);
  await page.close();
  const notice = await (await fetch(address)).text();
  const licences = [
    "temml/LICENSE",
    "@codemirror/view/LICENSE",
    "style-mod/LICENSE",
    "inter-ui/LICENSE.txt",
    "@fontsource/stix-two-math/LICENSE",
  ];
  for (const path of licences)
    assert.ok(
      notice.includes(
        readFileSync(join(root, "node_modules", path), "utf8").trim(),
      ),
      path,
    );
  assert.ok(
    readFileSync(built("dist/ncp-explorer.html"), "utf8").includes(notice),
  );
});

test("a browser without WebAssembly is told so", async () => {
  const page = await browser.newPage();
  await page.addInitScript(() => delete globalThis.WebAssembly);
  await page.goto(server.url);
  assert.match(
    await page.locator("#notice-text:not(:empty)").textContent(),
    /cannot run the explorer's WebAssembly/,
  );
});
