// The explorer as a guest in a course page.
import assert from "node:assert/strict";
import { test } from "node:test";
import { LESSONS, scenarioOf } from "../../www/lessons/index.js";
import { isInView, overflowOf, settled, startOf } from "./browser.mjs";
import { noticeOf, openCourse, openHost } from "./host.mjs";
import { builtin, typed } from "./scenarios.mjs";

const MARKET = "param a = 3 in [0, 10]\n0 <= q <= 4 perp 2q - a";
const LESSON = scenarioOf({ id: LESSONS[2].id, step: 0, answer: null });
const NO_FORMS = "allow-scripts allow-same-origin";

/** Unlike a click of the test's, it does not scroll to the button first. */
const activate = (frame, selector) => frame.dispatchEvent(selector, "click");

test("a frame adds nothing to its host's history", async (context) => {
  const hosted = await openHost(context);
  const frame = await openCourse(hosted, {
    scenario: LESSON,
  });
  for (const name of [
    "All lessons",
    "Lab",
    "Paper tables",
    "Your problem",
    "Explore",
  ])
    await frame.getByRole("button", { name, exact: true }).click();
  await settled(frame);
  await hosted.page.goBack();
  assert.equal(hosted.page.url(), "about:blank");
});

test("a frame never scrolls its host", async (context) => {
  const hosted = await openHost(context);
  const frame = await openCourse(hosted, { fragment: "v2xeJyr", below: 2000 });
  assert.match(await noticeOf(frame), /cut short/);
  const steps = [
    ["[data-view=basins]", "#basins"],
    [".skip[data-to=foot]", "#foot:focus"],
    ["#share", "#share-dialog[open]"],
    ["#share-dialog [data-closes]", "#share-dialog:not([open])"],
    ["[data-page=editor]", "#text"],
    ["#open-gallery", "#gallery[open]"],
  ];
  for (const [button, result] of steps) {
    await activate(frame, button);
    await frame.waitForSelector(result, { state: "attached" });
    await frame.waitForSelector("body[data-state=ready]");
    assert.equal(await hosted.page.evaluate(() => scrollY), 0, button);
  }
});

test("an embed fits the frame that its own code gives it, in a column of 760 px", async (context) => {
  const hosted = await openHost(context);
  const exercise = { title: "Week 3", question: "Where does $M$ stop?\nWhy?" };
  const shared = {
    "the opening view": {},
    "an exercise": { exercise, suspense: true, k: 0 },
    "a table": builtin("nash", { method: "auto" }),
    "the editor": typed(MARKET),
    "a lesson": LESSON,
  };
  for (const [name, scenario] of Object.entries(shared)) {
    const author = await openCourse(hosted, {
      scenario: { ...scenario, embed: false },
    });
    await activate(author, "#share");
    await author.waitForSelector("#share-dialog[open]");
    const code = await author.locator("#embed-code").inputValue();
    const frame = await openCourse(hosted, { code });
    assert.deepEqual(await overflowOf(frame, "html"), [0], name);
    assert.ok(await isInView(frame, "#foot"), name);
  }
});

test("an embed offers no way to another page, and can start over", async (context) => {
  const hosted = await openHost(context);
  const frame = await openCourse(hosted, { scenario: { start: 7 } });
  await frame.getByText("About", { exact: true }).click();
  for (const name of ["Open in the editor", "Lessons", "Your problem"])
    assert.equal(await frame.getByRole("button", { name }).count(), 0, name);
  const click = async (name) => {
    await frame.getByRole("button", { name, exact: true }).click();
    await settled(frame);
  };
  const shown = async () => [
    await frame.locator("#problem").inputValue(),
    await startOf(frame),
  ];
  for (const way of ["Undo", "Start over"]) {
    await frame.locator("#problem").selectOption("hs76");
    await settled(frame);
    await click(way);
    await frame
      .locator("#problem option[value=hs35]:checked")
      .waitFor({ state: "attached" });
    await settled(frame);
    assert.deepEqual(await shown(), ["hs35", "7, 7, 7, 7"], way);
  }
});

test("dialogs close in a sandbox without allow-forms", async (context) => {
  const frame = await openCourse(await openHost(context), {
    scenario: typed(MARKET, { embed: false }),
    sandbox: NO_FORMS,
  });
  const dialogs = [
    ["Share", "Close"],
    ["Export", "Close"],
    ["Open a file", "Cancel"],
    ["How to write a problem", "Close"],
    ["Examples and drafts", "Close"],
  ];
  for (const [opener, closer] of dialogs) {
    await frame.getByRole("button", { name: opener, exact: true }).click();
    await frame
      .getByRole("dialog")
      .getByRole("button", { name: closer })
      .click();
    assert.equal(await frame.locator("dialog[open]").count(), 0, opener);
  }
});

test("a download that is blocked says so, in the dialog that asked for it", async (context) => {
  const hosted = await openHost(context);
  const cases = [
    [{ sandbox: NO_FORMS }, /was not saved: .* blocks downloads/],
    // Here the frame cannot know.
    [
      { sandbox: "allow-scripts", file: "ncp-explorer.html" },
      /has not arrived, .* blocks downloads/,
    ],
  ];
  for (const [settings, message] of cases) {
    const scenario = { embed: false };
    const frame = await openCourse(hosted, { ...settings, scenario });
    await frame.getByRole("button", { name: "Export" }).click();
    await frame.getByRole("button", { name: "CSV", exact: true }).click();
    assert.match(await noticeOf(frame.getByRole("dialog")), message);
  }
  const sandbox = `${NO_FORMS} allow-downloads`;
  const frame = await openCourse(hosted, { sandbox, scenario: typed(MARKET) });
  await Promise.all([
    hosted.page.waitForEvent("download"),
    frame.getByRole("button", { name: "Save", exact: true }).click(),
  ]);
  assert.ok(await frame.locator("#notice").isHidden());
});
