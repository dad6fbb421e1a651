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
export const OLD_PROJECTOR = { viewport: { width: 1024, height: 768 } };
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

/** Acts on a control as a user would: if it lies in a menu, that is opened first, and closed after. */
export async function use(control, act) {
  const page = control.page();
  const menu = page.locator(".menu:not([open])").filter({ has: control });
  const isInMenu = !(await control.isVisible()) && (await menu.count()) > 0;
  if (isInMenu) await menu.locator("> summary").click();
  await act(control);
  if (isInMenu && (await page.locator(".menu[open]").count()) > 0)
    await page.keyboard.press("Escape");
  await settled(page);
}

const labelled = (page, label) =>
  page.getByLabel(label, { exact: true }).first();

export const fill = (page, label, text) =>
  use(labelled(page, label), (box) => box.fill(text));

export const choose = (page, label, value) =>
  use(labelled(page, label), (menu) => menu.selectOption(value));

export const tick = (page, label, checked = true) =>
  use(labelled(page, label), (box) => box.setChecked(checked));

export async function press(page, name) {
  const named = (includeHidden) =>
    page.getByRole("button", { name, exact: true, includeHidden });
  const inMenus = page.locator(".menu:visible").filter({ has: named(true) });
  const isInMenu =
    (await named(false).count()) === 0 && (await inMenus.count()) > 0;
  if (isInMenu) await inMenus.locator("> summary").click();
  await named(false).first().click();
  if (isInMenu && (await page.locator(".menu[open]").count()) > 0)
    await page.keyboard.press("Escape");
  await settled(page);
}

export async function openTables(page) {
  await press(page, "Lab");
  await press(page, "Paper tables");
}

/** Unlike `press`, it does not wait: a replay never settles. */
export const play = (page) =>
  page.getByRole("button", { name: "Play", exact: true }).click();

/** Stops the clock that a replay reads, so that a test does not race it. Gives a function that moves it on. */
export async function stopClock(page) {
  const setTime = (time) =>
    page.evaluate((time) => void (performance.now = () => time), time);
  let time = await page.evaluate(() => Math.ceil(performance.now()));
  await setTime(time);
  return (milliseconds) => setTime((time += milliseconds));
}

/** The ids of the views on offer. */
export const viewsOf = (page) =>
  page
    .locator("[data-view]")
    .evaluateAll((all) => all.map(({ dataset }) => dataset.view));
export const currentView = (page) =>
  page.locator("[data-view][aria-pressed=true]").getAttribute("data-view");
export const view = (page, id) =>
  use(page.locator(`[data-view=${id}]`), (button) => button.click());

/** Each run's verdict, or "" while it is kept back. */
export const verdicts = (page) =>
  page
    .locator(".run-card")
    .evaluateAll((cards) => cards.map(({ dataset }) => dataset.verdict));
/** The numbers beside the timeline: the step that is shown, and the last. */
export const timeline = async (page) =>
  (await page.locator("#iteration-text").textContent())
    .match(/\d+/g)
    .map(Number);
/** What a screen reader is told of each picture in `selector`. */
export const descriptions = (page, selector) =>
  page
    .locator(`${selector} canvas[role=img]:visible`)
    .evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel));

const layers = (page, selector) =>
  page
    .locator(`${selector}:visible`)
    .evaluateAll((canvases) => canvases.map((canvas) => canvas.toDataURL()));
const RUN_PLOTS = ":is(.map, #convergence)";
/** What each canvas in `selector` shows, as a data URL: all of them, those of what moves, or those beneath. */
export const pictures = (page, selector = RUN_PLOTS) =>
  layers(page, `${selector} canvas`);
export const drawings = (page, selector = RUN_PLOTS) =>
  layers(page, `${selector} canvas[role=img]`);
export const grounds = (page, selector) =>
  layers(page, `${selector} canvas.ground`);

/** By how many pixels each element of `selector` would have to scroll. */
export const overflowOf = (page, selector) =>
  page
    .locator(selector)
    .evaluateAll((all) =>
      all.map((box) => box.scrollHeight - box.clientHeight),
    );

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

export const TEXT = [0x1b, 0x22, 0x30];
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

/** Fires a drop or a paste that carries `files` (name to text) or `text`. */
export function deliver(page, event, { files = {}, text, selector = "body" }) {
  return page.locator(selector).evaluate(
    (target, { event, files, text }) => {
      const data = new DataTransfer();
      for (const [name, contents] of Object.entries(files))
        data.items.add(new File([contents], name));
      if (text) data.setData("text/plain", text);
      const options = {
        bubbles: true,
        cancelable: true,
        dataTransfer: data,
        clipboardData: data,
      };
      target.dispatchEvent(
        event === "drop"
          ? new DragEvent(event, options)
          : new ClipboardEvent(event, options),
      );
    },
    { event, files, text },
  );
}
