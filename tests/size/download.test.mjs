// The download budgets of the shipped site, in kilobytes after gzip.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { built } from "../built.mjs";
import {
  TEXT,
  DESKTOP,
  browser,
  pixelsOf,
  server,
  settled,
} from "../e2e/browser.mjs";

const SITE = built("dist/site");

const kilobytes = (names) =>
  names.reduce(
    (sum, name) => sum + gzipSync(readFileSync(join(SITE, name))).length,
    0,
  ) / 1000;

test("the first plot needs at most 1,250 KB", async () => {
  const [page, requested] = [await browser.newPage(DESKTOP), new Set()];
  page.context().on("request", (request) => requested.add(request.url()));
  await page.goto(server.url);
  await settled(page);
  assert.ok(
    (await pixelsOf(page.locator(".map canvas[role=img]").first(), TEXT)) > 100,
  );
  const files = [...requested]
    .filter((url) => url.startsWith(server.url))
    .map((url) => url.slice(server.url.length) || "index.html");
  const needed = kilobytes(files);
  assert.ok(files.length >= 4 && needed <= 1250, `${needed} KB in ${files}`);
  assert.ok(!files.some((name) => name.includes("editor")), String(files));
});

test("all of the site comes to at most 1,800 KB, with one wasm file", () => {
  const files = readdirSync(SITE, { recursive: true }).filter(
    (name) => /\.\w+$/.test(name) && name !== "ncp-explorer.html",
  );
  const total = kilobytes(files);
  assert.equal(files.filter((name) => name.endsWith(".wasm")).length, 1);
  assert.ok(total <= 1800, `${total} KB in ${files}`);
});
