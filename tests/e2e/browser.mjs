// Opens the published site in Chromium.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import axe from "axe-core";
import { chromium as playwright } from "playwright-core";
import { serve } from "../../bin/server.mjs";
import { headlessChromium } from "../../scripts/tools.mjs";
import { toFragment } from "../../www/state/link.js";
import { OPENING } from "../../www/state/scenario.js";
import { built } from "../built.mjs";

export const PHONE = {
  viewport: { width: 360, height: 740 },
  deviceScaleFactor: 2,
  hasTouch: true,
  isMobile: true,
};
export const PROJECTOR = { viewport: { width: 1280, height: 720 } };
export const DESKTOP = { viewport: { width: 1440, height: 900 } };

export const server = await serve(built("dist/site"), 0);
export const browser = await playwright.launch({
  executablePath: await headlessChromium(),
  args: ["--disable-gpu", "--disable-quic"],
});
after(async () => {
  await browser.close();
  server.close();
});

/** Waits until the picture matches the scenario and has been painted. */
export async function settled(page) {
  // The longest run takes ten seconds alone, and shares the cores with a compiler.
  await page.waitForSelector("body[data-state=ready]", {
    state: "attached",
    timeout: 120_000,
  });
  await page.evaluate(
    () =>
      new Promise((done) =>
        requestAnimationFrame(() => requestAnimationFrame(done)),
      ),
  );
}

/** The address of the opening view, changed by `scenario`. */
export const linkTo = async (scenario) =>
  `${server.url}#${await toFragment({ ...OPENING, ...scenario })}`;

/**
 * A test on a fresh page, which shows `scenario` or else the opening view. The other options describe the device.
 * It fails on any uncaught error and on any request that leaves the server.
 */
export function pageTest(name, body, { scenario, ...device } = {}) {
  test(name, async () => {
    const context = await browser.newContext({ ...DESKTOP, ...device });
    const faults = [];
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on(
      "console",
      (message) => message.type() === "error" && faults.push(message.text()),
    );
    context.on(
      "request",
      (request) =>
        /^(data|blob):/.test(request.url()) ||
        request.url().startsWith(server.url) ||
        faults.push(request.url()),
    );
    try {
      const page = await context.newPage();
      await page.goto(scenario ? await linkTo(scenario) : server.url);
      await settled(page);
      await body(page);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

export async function fill(page, label, text) {
  await page.getByLabel(label, { exact: true }).fill(text);
  await settled(page);
}

export async function choose(page, label, value) {
  await page.getByLabel(label, { exact: true }).first().selectOption(value);
  await settled(page);
}

export async function press(page, name, role = "button") {
  await page.getByRole(role, { name, exact: true }).first().click();
  await settled(page);
}

export const headlines = (page) =>
  page.locator(".run-card .headline").allTextContents();
export const timeline = (page) => page.locator("#iteration-text").textContent();

/** What each canvas in `selector` shows, as a data URL. */
export const pictures = (page, selector = "#plots") =>
  page
    .locator(`${selector} canvas:visible`)
    .evaluateAll((canvases) => canvases.map((canvas) => canvas.toDataURL()));

/** How many pixels of a canvas have the colour `[red, green, blue]`. */
export const pixelsOf = (canvas, color) =>
  canvas.evaluate((element, color) => {
    const { data } = element
      .getContext("2d")
      .getImageData(0, 0, element.width, element.height);
    let count = 0;
    for (let at = 0; at < data.length; at += 4)
      count += color.every(
        (value, channel) => Math.abs(data[at + channel] - value) < 12,
      );
    return count;
  }, color);

export const BLUE = [0x0a, 0x5f, 0xc4];
export const ORANGE = [0xb8, 0x46, 0x00];

export const startOf = (page) =>
  page.getByLabel("Start", { exact: true }).inputValue();

export async function centreOf(locator) {
  await locator.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

/** Whether there is such an element, and every one that is shown lies wholly within the window. */
export const isInView = (page, selector) =>
  page.locator(`${selector}:visible`).evaluateAll((elements) => {
    const fits = ({ left, top, right, bottom }) =>
      left >= 0 && top >= 0 && right <= innerWidth && bottom <= innerHeight;
    return (
      elements.length > 0 &&
      elements.every((element) => fits(element.getBoundingClientRect()))
    );
  });

/** The link in the Share dialog. */
export async function sharedLink(page) {
  await press(page, "Share");
  await page.waitForSelector("#share-dialog[open]");
  const link = await page
    .getByLabel("Link to this view", { exact: true })
    .inputValue();
  await press(page, "Close");
  return link;
}

/** Opens `url` in a new tab of the same browser profile. */
export async function openTab(page, url) {
  const tab = await page.context().newPage();
  await tab.goto(url);
  await settled(tab);
  return tab;
}

/** The contents of the file that a button saves. */
export async function saved(page, name) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name, exact: true }).click(),
  ]);
  return readFileSync(await download.path());
}

/** Opens the editor, and puts `text` in it. */
export async function type(page, text) {
  if (await page.locator("#editor").isHidden())
    await press(page, "Your problem");
  // Only the lines in view are in the document, so the editor has to do the selecting.
  await editorOf(page).press("ControlOrMeta+a");
  await (text ? page.keyboard.insertText(text) : page.keyboard.press("Delete"));
  await settled(page);
}

export const editorOf = (page) =>
  page.getByRole("textbox", { name: "Your formulas", exact: true });

/** The editor's text, if it is short enough to be drawn whole. */
export const textOf = (page) =>
  editorOf(page).evaluate((editor) =>
    [...editor.children].map((line) => line.textContent).join("\n"),
  );

/** axe finds no violation, and nothing overflows. */
export async function assertNoViolation(page, view) {
  if (!(await page.evaluate(() => window.axe !== undefined)))
    await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  assert.deepEqual(
    violations.map(
      ({ id, nodes }) =>
        `${view}: ${id} at ${nodes.map((node) => node.target)}`,
    ),
    [],
  );
  assert.equal(
    await page.evaluate(() => document.documentElement.scrollWidth),
    page.viewportSize().width,
    `${view} is too wide`,
  );
}

/** The same, once the picture is finished. */
export async function assertAccessible(page, view) {
  await settled(page);
  await assertNoViolation(page, view);
}
