// The site from `npm run dist` in headless Chromium, without a GPU.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { chromium as playwright } from "playwright-core";
import { serve } from "../bin/server.mjs";
import { root } from "../scripts/shell.mjs";
import { chromium } from "../scripts/tools.mjs";
import { toFragment } from "../www/state/link.js";
import { OPENING } from "../www/state/scenario.js";
import { quantile, report, short } from "./measure.mjs";

/** @typedef {import("playwright-core").Page} Page */
const VISITS = 5;
const FRAME_MS = 1000 / 60;

/** Runs in the page: notes when the first picture has been painted, and when its landscapes have been refined. */
function noteFirstPlot() {
  const markWhenPainted = (/** @type {string} */ name) =>
    requestAnimationFrame(() => setTimeout(() => performance.mark(name)));
  const observer = new MutationObserver(() => {
    if (document.querySelector(".run-card .headline")?.textContent)
      markWhenPainted("plotted");
    if (document.body?.dataset.state !== "ready") return;
    markWhenPainted("refined");
    observer.disconnect();
  });
  observer.observe(document, {
    subtree: true,
    childList: true,
    attributeFilter: ["data-state"],
  });
}

/** Runs in the page: from each pointer event until every canvas holds the new picture. */
function timeMoves() {
  let began = 0;
  addEventListener("pointermove", () => (began = performance.now()), {
    capture: true,
  });
  const probe = new OffscreenCanvas(1, 1).getContext("2d");
  new MutationObserver(() => {
    if (document.body.dataset.state !== "ready" || !began) return;
    // A canvas only queues its strokes. Reading it back forces them to be painted.
    for (const canvas of document.querySelectorAll("canvas"))
      probe?.drawImage(canvas, 0, 0, 1, 1, 0, 0, 1, 1);
    probe?.getImageData(0, 0, 1, 1);
    document.body.getBoundingClientRect();
    performance.measure("move", { start: began });
  }).observe(document.body, { attributeFilter: ["data-state"] });
}

/** Runs in the page: the times until the coarse and the full maps are shown. @returns {Promise<number[]>} */
function timeBasins() {
  const [began, maps] = [
    performance.now(),
    /** @type {HTMLElement} */ (document.querySelector("#basin-maps")),
  ];
  let first = 0;
  /** @type {HTMLElement} */ (
    document.querySelector("[data-view=basins]")
  ).click();
  return new Promise((resolve) =>
    new MutationObserver(() => {
      if (maps.textContent?.includes("Of "))
        first ||= performance.now() - began;
      if (maps.textContent?.includes("Of 65,536"))
        resolve([first, performance.now() - began]);
    }).observe(maps, { subtree: true, childList: true }),
  );
}

/** @param {Page} page */
async function drag(page) {
  const { x = 0, y = 0 } =
    (await page.locator(".handle").first().boundingBox()) ?? {};
  await page.mouse.move(x + 22, y + 22);
  await page.mouse.down();
  await page.evaluate(timeMoves);
  for (let step = 1; step <= 300; step++) {
    await page.mouse.move(
      x - 68 + 90 * Math.cos(step / 12),
      y + 82 + 100 * Math.sin(step / 17),
    );
    await page.waitForTimeout(25);
  }
  await page.mouse.up();
  return page.evaluate(() =>
    performance.getEntriesByName("move").map(({ duration }) => duration),
  );
}

/**
 * @param {Page} page
 * @param {string} title
 * @param {number} frames how many a move may take
 */
async function reportDrag(page, title, frames) {
  const times = await drag(page);
  const [slow, limit] = [quantile(times, 0.95), Math.floor(frames * FRAME_MS)];
  report(
    title,
    `${short(slow)} ms at the 95th percentile, median ${short(quantile(times, 0.5))}`,
    `${frames < 1 ? "half a" : "a"} 60 Hz frame`,
    `under ${limit} ms`,
    slow < limit,
  );
  await page.close();
}

/**
 * @param {string} url
 * @returns {Promise<[url: string, bytes: number]>}
 */
const gzippedSize = async (url) => [
  url,
  gzipSync(await (await fetch(url)).arrayBuffer()).length,
];

/**
 * @param {string} title
 * @param {[url: string, bytes: number][]} files
 * @param {number} limit in kilobytes
 */
function reportSize(title, files, limit) {
  const kilobytes = files.reduce((sum, [, bytes]) => sum + bytes, 0) / 1000;
  report(
    title,
    `${short(kilobytes)} KB in ${files.length} files`,
    "",
    `${limit} KB`,
    kilobytes <= limit,
  );
}

export async function page() {
  const server = await serve(join(root, "dist", "site"), 0);
  const browser = await playwright.launch({
    executablePath: await chromium(),
    args: ["--disable-gpu", "--disable-quic"],
  });
  /** @type {Set<string>} */
  const addresses = new Set();
  /** Those that were asked for before the first plot. @type {Set<string>} */
  const needed = new Set();
  const open = async (deviceScaleFactor = 1, fragment = "") => {
    const page = await browser.newPage({
      viewport: { width: 1440, height: 900 },
      deviceScaleFactor,
    });
    page.on("response", (response) => addresses.add(response.url()));
    await page.addInitScript(noteFirstPlot);
    await page.goto(server.url + fragment);
    await page.waitForFunction(
      () => performance.getEntriesByName("refined").length > 0,
    );
    if (needed.size === 0) addresses.forEach((url) => needed.add(url));
    const marks = () =>
      ["plotted", "refined"].map(
        (name) => performance.getEntriesByName(name)[0].startTime,
      );
    return { page, opening: await page.evaluate(marks) };
  };
  try {
    for (const scale of [1, 2]) {
      const { page } = await open(scale);
      await reportDrag(page, `dragging on HS 35, ${scale}× pixel density`, 0.5);
    }
    const bfgs = readFileSync(join(root, "src/shelf/bfgs.txt"), "utf8");
    const lab = await toFragment({
      ...OPENING,
      page: "lab",
      method: { text: bfgs.slice(bfgs.indexOf("\n\n")) },
    });
    const { page: typed } = await open(1, `#${lab}`);
    await reportDrag(typed, "the same in the lab, with a typed BFGS", 1);
    /** @type {number[][]} */
    const visits = [];
    for (let visit = 0; visit < VISITS; visit++) {
      const { page, opening } = await open();
      await page.waitForTimeout(1500);
      visits.push([...opening, ...(await page.evaluate(timeBasins))]);
      await page.close();
    }
    const [firstPlot, refined, coarse, finished] = [0, 1, 2, 3].map((index) =>
      quantile(
        visits.map((visit) => visit[index]),
        0.5,
      ),
    );
    report(
      "256 × 256 basins of HS 35, both merits",
      `first picture ${short(coarse)} ms, finished ${short(finished)} ms`,
      "",
      "100 ms and 1 s",
      coarse < 100 && finished < 1000,
    );
    // Each of these parts comes only when it is first shown.
    const { page: editing } = await open();
    await editing.getByRole("button", { name: "Lessons" }).click();
    await editing.locator("#lesson-list li").first().waitFor();
    await editing.getByRole("button", { name: "Your problem" }).click();
    await editing.getByRole("textbox", { name: "Your formulas" }).waitFor();
    await editing.locator("#open-gallery").click();
    await editing.locator("dialog[open]").waitFor();
    const sizes = await Promise.all(
      [...addresses]
        .filter((url) => url.startsWith(server.url))
        .map(gzippedSize),
    );
    reportSize(
      "what the first plot needs, gzipped",
      sizes.filter(([url]) => needed.has(url)),
      1250,
    );
    reportSize("everything the page loads, gzipped", sizes, 1800);
    report(
      "first plot on localhost, empty cache",
      `${short(firstPlot)} ms; fully refined at ${short(refined)} ms`,
      "",
      "1 s",
      firstPlot < 1000,
    );
  } finally {
    await browser.close();
    server.close();
  }
}
