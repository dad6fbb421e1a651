// Dragging, panning, selecting, pinning and undoing.
import assert from "node:assert/strict";
import {
  PHONE,
  centreOf,
  choose,
  drawings,
  fill,
  grounds,
  pageTest,
  pictures,
  press,
  saved,
  settled,
  startOf,
  timeline,
  verdicts,
  view,
} from "./browser.mjs";

const handleOf = (page) => page.locator(".handle").first();

const ground = (page) => grounds(page, ".map");

pageTest(
  "both paths follow a drag, over a landscape that holds still",
  async (page) => {
    const [[x, y], before, still] = [
      await centreOf(handleOf(page)),
      await drawings(page),
      await ground(page),
    ];
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x - 280, y + 60, { steps: 6 });
    await settled(page);
    (await drawings(page)).forEach((picture, index) =>
      assert.notEqual(picture, before[index]),
    );
    assert.match((await verdicts(page))[1], /^(approximate|solved)/);
    assert.deepEqual(await ground(page), still);
    assert.ok(
      Math.hypot(
        ...(await centreOf(handleOf(page))).map(
          (at, axis) => at - [x - 280, y + 60][axis],
        ),
      ) < 2,
    );
    await page.mouse.up();
    await settled(page);
    assert.deepEqual(await ground(page), still);
    const dragged = await startOf(page);
    assert.match(dragged, /^[\d.]{1,5}, 10, 10, -?[\d.]{1,5}$/);
    await press(page, "Undo");
    assert.equal(await startOf(page), "10, 10, 10, 10");
    await page.keyboard.press("Control+Shift+Z");
    await settled(page);
    assert.equal(await startOf(page), dragged);
  },
);

pageTest("arrow keys move the start", async (page) => {
  await handleOf(page).press("ArrowLeft");
  await settled(page);
  const [x1, , , lambda] = (await startOf(page)).split(", ").map(Number);
  assert.ok(x1 === 10 && lambda < 10 && lambda > 9);
});

pageTest(
  "a finger drags the start, and two zoom",
  async (page) => {
    const device = await page.context().newCDPSession(page);
    const touch = (type, ...points) =>
      device.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: points.map(([x, y], id) => ({ x, y, id })),
      });
    const [x, y] = await centreOf(handleOf(page));
    await touch("touchStart", [x, y]);
    for (const step of [20, 40, 60])
      await touch("touchMove", [x - step, y + step]);
    await touch("touchEnd");
    await settled(page);
    assert.ok(Number((await startOf(page)).split(", ")[3]) < 7);

    const [before] = await centreOf(handleOf(page));
    await touch("touchStart", [110, y], [150, y]);
    for (const step of [2, 4, 6, 8])
      await touch("touchMove", [110 - step, y], [150 + step, y]);
    await touch("touchEnd");
    await settled(page);
    assert.ok((await centreOf(handleOf(page)))[0] > before + 10);
  },
  PHONE,
);

pageTest("pan, zoom and fit", async (page) => {
  const [home, fitted] = [await centreOf(handleOf(page)), await pictures(page)];
  await page.mouse.move(home[0] - 60, home[1] + 100);
  await page.mouse.down();
  await page.mouse.move(home[0] - 100, home[1] + 120, { steps: 4 });
  await page.mouse.up();
  await settled(page);
  assert.deepEqual(
    (await centreOf(handleOf(page))).map((at, axis) =>
      Math.round(at - home[axis]),
    ),
    [-40, 20],
  );
  await press(page, "Fit");
  await press(page, "Zoom out");
  assert.ok((await centreOf(handleOf(page)))[0] < home[0] - 20);
  await page.locator(".map canvas[role=img]").first().press("0");
  await settled(page);
  assert.deepEqual(await pictures(page), fitted);
});

pageTest(
  "an arrow key leaves the other coordinate exactly as it was",
  async (page) => {
    await fill(page, "Start", "10, 10, 10, 9.87654");
    await handleOf(page).press("ArrowDown");
    await settled(page);
    assert.match(await startOf(page), /^9\.\d+, 10, 10, 9\.87654$/);
  },
);

pageTest(
  "the best-fitting plane mixes the variables, and can be dragged in",
  async (page) => {
    await choose(page, "Variable across", "best");
    await press(page, "Export");
    assert.match(
      String(await saved(page, "L-BFGS on Ψ as SVG")),
      /holds\s[^]*9\d%/,
    );
    await press(page, "Close");
    await handleOf(page).press("ArrowLeft");
    await settled(page);
    assert.ok(
      (await startOf(page))
        .split(", ")
        .slice(0, 3)
        .every((entry) => Number(entry) < 10),
    );
  },
);

pageTest(
  "hovering shows an iteration everywhere, and a click keeps it",
  async (page) => {
    await view(page, "iterations");
    const row = page.locator('[data-iteration="5"]').last();
    await row.hover();
    await settled(page);
    assert.deepEqual(await timeline(page), [5, 41]);
    await page.mouse.move(5, 5);
    await settled(page);
    assert.deepEqual(await timeline(page), [41, 41]);
    await row.click();
    await page.mouse.move(5, 5);
    await settled(page);
    assert.deepEqual(await timeline(page), [5, 41]);
    await view(page, "side");

    await page.locator("#iteration").hover();
    await settled(page);
    assert.match(String(await timeline(page)), /^2[01],/);
    const [x, y] = await centreOf(page.locator(".handle").last());
    // M's first step goes straight down, to x₁ ≈ 1.
    const seen = new Set();
    for (let down = 240; down < 320; down += 16) {
      await page.mouse.click(x, y + down);
      await settled(page);
      seen.add((await timeline(page))[0]);
    }
    assert.ok(seen.has(1));
  },
);

pageTest("a pinned run stays as a labelled ghost", async (page) => {
  await press(page, "Pin these runs");
  await fill(page, "α", "3");
  assert.match(
    await page
      .locator("#convergence canvas[role=img]")
      .getAttribute("aria-label"),
    /pinned M, α = 1\.1 goes from 159\.3 to 0\.1227/,
  );
  const withGhost = await drawings(page);
  await page.getByText("Settings", { exact: true }).click();
  await page.getByRole("button", { name: /^Remove pinned M/ }).click();
  await settled(page);
  assert.notEqual((await drawings(page))[1], withGhost[1]);
  assert.equal(await page.locator("#pins li").count(), 1);
});
