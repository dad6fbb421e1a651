// `npm run figures` takes the guide's pictures and the README's animation from the page, and writes the guide's links.
/** @import { Page } from "playwright-core" */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium as playwright } from "playwright-core";
import UPNG from "upng-js";
import { serve } from "../../bin/server.mjs";
import { build } from "../build.mjs";
import { main, root, say } from "../shell.mjs";
import { headlessChromium } from "../tools.mjs";
import { LOCAL_ADDRESS, manual } from "./index.mjs";

/** Of a palette: few enough for the site's download, and enough for a landscape's shades. */
const COLOURS = 64;
/** The steps that the animation shows, and the milliseconds of each and of its end. */
const STEPS = [0, 1, 2, 3, 4, 5, 6, 7, 9, 12, 15, 18, 21, 24, 28, 32, 36];
const [PACE, PAUSE] = [350, 3500];

/** @param {string} name @param {string | Uint8Array} contents */
const save = (name, contents) =>
  writeFileSync(join(root, "docs/figures", name), contents);

/**
 * A PNG, which with several pictures is an animated one.
 * @param {Buffer[]} shots
 * @param {number[]} [delays]
 */
function packed(shots, delays) {
  const pictures = shots.map((shot) =>
    UPNG.decode(Uint8Array.from(shot).buffer),
  );
  const frames = pictures.map((picture) => UPNG.toRGBA8(picture)[0]);
  return new Uint8Array(
    UPNG.encode(frames, pictures[0].width, pictures[0].height, COLOURS, delays),
  );
}

/** Of the box around all that `selector` matches. @param {Page} page @param {string} selector */
async function shotOf(page, selector) {
  const boxes = await page
    .locator(selector)
    .evaluateAll((all) =>
      all.map((each) => each.getBoundingClientRect().toJSON()),
    );
  const [x, y] = ["left", "top"].map((side) =>
    Math.min(...boxes.map((box) => box[side])),
  );
  const [right, bottom] = ["right", "bottom"].map((side) =>
    Math.max(...boxes.map((box) => box[side])),
  );
  return page.screenshot({
    clip: { x, y, width: right - x, height: bottom - y },
  });
}

/** @param {Page} page on the opening view, at its start */
async function animation(page) {
  const slider = page.locator("#iteration");
  const shots = [];
  for (const step of [...STEPS, await slider.getAttribute("max")]) {
    await slider.fill(String(step));
    await page.waitForSelector("body[data-state=ready]");
    await page.evaluate(() => new Promise(requestAnimationFrame));
    shots.push(await shotOf(page, "#plots"));
  }
  return packed(shots, [...STEPS.map(() => PACE), PAUSE]);
}

await main(import.meta.url, async () => {
  await build("quick");
  // These need the glue that the build has just written.
  const { toFragment } = await import("../../www/state/link.js");
  const { OPENING } = await import("../../www/state/scenario.js");
  const { PARTS, SCENES, VIEWPORT, wordsOf } = await import("./scenes.mjs");
  const server = await serve(root, 0);
  const browser = await playwright.launch({
    executablePath: await headlessChromium(),
    args: ["--disable-gpu", "--font-render-hinting=none"],
  });
  /** @param {(typeof SCENES)[string]} scene */
  const open = async (scene) => {
    const [fragment, page] = [
      await toFragment({ ...OPENING, ...scene }),
      await browser.newPage({ viewport: VIEWPORT }),
    ];
    await page.goto(`${server.url}#${fragment}`);
    return { fragment, page };
  };
  try {
    /** @type {Record<string, string>} */
    const words = {};
    let links = "";
    for (const [name, scene] of Object.entries(SCENES)) {
      const { fragment, page } = await open(scene);
      words[name] = await wordsOf(page, name);
      save(`${name}.png`, packed([await shotOf(page, PARTS[name])]));
      links += `[${name}]: ${LOCAL_ADDRESS}#${fragment}\n`;
      await page.close();
    }
    save("words.json", `${JSON.stringify(words, null, 2)}\n`);
    const guide = join(root, "docs/guide.md");
    writeFileSync(
      guide,
      readFileSync(guide, "utf8").replace(/^\[\w+\]: .*\n/gm, "") + links,
    );
    const { page } = await open({ k: 0, suspense: true });
    await page.waitForSelector("body[data-state=ready]");
    save("hs35.png", await animation(page));
  } finally {
    await browser.close();
    server.close();
  }
  await manual();
  say(
    "wrote docs/figures/, and the links in docs/guide.md. Look at the pictures",
  );
});
