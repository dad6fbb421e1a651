// A study of 10,000 runs on the page, in headless Chromium.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { chromium as playwright } from "playwright-core";
import { serve } from "../bin/server.mjs";
import { initSync } from "../pkg/ncp_explorer.js";
import { root } from "../scripts/shell.mjs";
import { headlessChromium } from "../scripts/tools.mjs";
import { toFragment } from "../www/state/link.js";
import { OPENING } from "../www/state/scenario.js";
import { firstPlan, plannedSolver } from "../www/study/plan.js";
import { report, short } from "./measure.mjs";

/** Runs in the page: starts the study, and gives its seconds and the longest wait for a frame. @param {string} fragment */
async function timeStudy(fragment) {
  const began = performance.now();
  let longest = 0;
  location.hash = fragment;
  while (!document.querySelector("#study [data-job=done]")) {
    const before = performance.now();
    await new Promise(requestAnimationFrame);
    longest = Math.max(longest, performance.now() - before);
  }
  return [(performance.now() - began) / 1000, longest];
}

/** The most that the tab's process has held, with its workers. Only Linux tells. @param {import("playwright-core").Browser} browser */
async function peakMegabytes(browser) {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  const peakOf = (/** @type {{ id: number }} */ { id }) =>
    Number(
      /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))?.[1],
    ) * 1.024e-3;
  const tabs = processInfo.filter(({ type }) => type === "renderer");
  return process.platform === "linux" ? Math.max(...tabs.map(peakOf)) : NaN;
}

export async function largeStudy() {
  initSync({ module: readFileSync(join(root, "pkg/ncp_explorer_bg.wasm")) });
  const [plan, count] = [firstPlan(), Number(process.env.STUDY_STARTS ?? 625)];
  const starts = { count, low: 0, high: 5, seed: 1 };
  const study = {
    ...plan,
    problems: plan.problems.map((each) => ({ ...each, starts })),
    solvers: [...plan.solvers, plannedSolver("auto")],
  };
  const server = await serve(join(root, "dist/site"), 0);
  const browser = await playwright.launch({
    executablePath: await headlessChromium(),
    args: ["--disable-gpu"],
  });
  try {
    const page = await browser.newPage({
      viewport: { width: 1440, height: 900 },
    });
    await page.goto(server.url);
    await page.waitForSelector("body[data-state=ready]");
    const before = await peakMegabytes(browser);
    const fragment = await toFragment({ ...OPENING, page: "study", study });
    const [seconds, longest] = await page.evaluate(timeStudy, fragment ?? "");
    const megabytes = await peakMegabytes(browser);
    report(
      `a study of ${(16 * count).toLocaleString("en")} runs on the page`,
      `${short(seconds)} s, ${short(megabytes)} MB; the longest frame takes ${short(longest)} ms`,
      `the opening view, ${short(before)} MB`,
      "under 10 s and 300 MB",
      seconds < 10 && megabytes < 300,
    );
  } finally {
    await browser.close();
    server.close();
  }
}
