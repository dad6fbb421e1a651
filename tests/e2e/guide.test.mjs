// The guide on the site: its links open what its pictures show.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { SCENES, VIEWPORT, wordsOf } from "../../scripts/manual/scenes.mjs";
import { PHONE, assertNoViolation, pageTest, server } from "./browser.mjs";

const GUIDE = `${server.url}www/manual/guide.html`;
const pictured = JSON.parse(
  readFileSync(new URL("../../docs/figures/words.json", import.meta.url)),
);

pageTest(
  "each section's link opens the page as its picture has it",
  async (page) => {
    const [guide] = await Promise.all([
      page.context().waitForEvent("page"),
      page.getByRole("link", { name: "Guide" }).click(),
    ]);
    await guide.waitForURL(GUIDE);
    const sections = await guide.evaluate(() => {
      const links = document.querySelectorAll("main a[href*='index.html#']");
      return [...document.images].map((image, at) => [
        image.getAttribute("src"),
        image.naturalWidth,
        links[at].href,
      ]);
    });
    assert.deepEqual(
      sections.map(([file]) => file),
      Object.keys(SCENES).map((name) => `${name}.png`),
    );
    for (const [file, width, link] of sections) {
      const [name, tab] = [
        file.replace(".png", ""),
        await page.context().newPage(),
      ];
      await tab.goto(link);
      assert.ok(width > 400, file);
      assert.equal(
        await wordsOf(tab, name),
        pictured[name],
        `${file} is out of date. Run npm run figures.`,
      );
      await tab.close();
    }
  },
  { viewport: VIEWPORT },
);

pageTest(
  "the manual's pages fit a phone, and their links lead to a heading",
  async (page) => {
    const [waiting, headings, wanted] = [new Set([GUIDE]), new Set(), []];
    for (const address of waiting) {
      await page.goto(address);
      await assertNoViolation(page, address);
      const [ids, links] = await page.evaluate(() => [
        [...document.querySelectorAll("[id]")].map(({ id }) => id),
        [...document.links]
          .map(({ href }) => decodeURI(href))
          .filter((href) => /manual\/\w+\.html/.test(href)),
      ]);
      ids.forEach((id) => headings.add(`${address}#${id}`));
      links.forEach((link) => waiting.add(link.split("#")[0]));
      wanted.push(...links.filter((link) => link.includes("#")));
    }
    assert.deepEqual(
      [waiting.size, wanted.filter((link) => !headings.has(link))],
      [8, []],
    );
  },
  PHONE,
);
