// Inspecting a point, typed or dragged.
import assert from "node:assert/strict";
import {
  PHONE,
  assertAccessible,
  centreOf,
  choose,
  descriptions,
  fill,
  openTab,
  pageTest,
  settled,
  sharedLink,
  view,
} from "./browser.mjs";
import { typed } from "./scenarios.mjs";

const WORKSHOP =
  "maximize 3x + 5y\nsubject to\n  x <= 4\n  2y <= 12\n  3x + 2y <= 18";
const finding = (page) => page.locator("#detail-cards h2").last().textContent();
const box = (page) => page.getByLabel("The point", { exact: true });
const ring = (page) => page.locator("#details .handle");

pageTest(
  "a typed point is answered, a bad one is refused, and a link keeps it",
  async (page) => {
    await view(page, "point");
    assert.equal(
      await finding(page),
      "(2, 6) is a KKT point, and a global maximum",
    );
    await fill(page, "The point", "(sqrt(16), 9/3)");
    assert.equal(await finding(page), "(4, 3) is feasible, but no KKT point");
    assert.match((await descriptions(page, "#details"))[0], /no KKT point/);
    assert.equal(
      await finding(await openTab(page, await sharedLink(page))),
      await finding(page),
    );
    await page.bringToFront();
    await fill(page, "The point", "4, sqrt(");
    assert.equal(await box(page).getAttribute("aria-invalid"), "true");
    assert.ok(await page.locator("#out-of-date").isVisible());
    await fill(page, "The point", "4, 3");
    await assertAccessible(page, "the inspector");
  },
  { scenario: typed(WORKSHOP), ...PHONE },
);

pageTest(
  "a dragged point snaps to a corner and to an edge, and the keys move it off",
  async (page) => {
    const placeOf = async (point) => {
      await fill(page, "The point", point);
      return centreOf(ring(page));
    };
    const [corner, edge, from] = [
      await placeOf("4, 3"),
      await placeOf("4, 1.5"),
      await placeOf("2, 2"),
    ];
    await page.mouse.move(...from);
    await page.mouse.down();
    const dragNear = async ([x, y], expected) => {
      await page.mouse.move(x - 4, y + 4, { steps: 4 });
      await page.waitForFunction(
        (text) => new RegExp(text).test(document.querySelector("#point").value),
        expected,
      );
    };
    await dragNear(corner, "^4, 3$");
    await dragNear(edge, "^4, 1\\.\\d+$");
    await page.mouse.up();
    await settled(page);
    await ring(page).press("ArrowLeft");
    await page.waitForFunction(() =>
      /^3\.\d+, 1/.test(document.querySelector("#point").value),
    );
  },
  { scenario: typed(WORKSHOP, { tab: "point", page: "explore" }) },
);

pageTest(
  "a complementarity problem gets its pairs, and another problem drops the point",
  async (page) => {
    assert.match(await finding(page), /is no solution$/);
    assert.deepEqual(
      await page.locator("#details .table-box td:last-child").allTextContents(),
      ["holds", "holds", "holds", "fails"],
    );
    await choose(page, "Problem", "hs76");
    await view(page, "point");
    assert.equal(await box(page).inputValue(), "");
    assert.match(await finding(page), /is a nondegenerate solution$/);
  },
  { scenario: { tab: "point", point: "0, 0, 0, 10" } },
);
