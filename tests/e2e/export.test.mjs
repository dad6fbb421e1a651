// An export stands alone in a report.
import assert from "node:assert/strict";
import {
  choose,
  fill,
  openTables,
  pageTest,
  press,
  saved,
  settled,
  type,
  view,
} from "./browser.mjs";
import { typed } from "./scenarios.mjs";

const MARKET =
  "# Two firms, λ ≥ 0\nparam c = 2 in [0, 6]\n0 <= q <= 4 perp 2q - c";

/** The words under a saved figure, how many samples of colour stand beside them, and the elements that it has. */
async function figureOf(page, title) {
  const markup = String(await saved(page, `${title} as SVG`));
  return page.evaluate((markup) => {
    const svg = new DOMParser().parseFromString(markup, "image/svg+xml");
    const all = (selector) => [...svg.querySelectorAll(selector)];
    return {
      legend: all(".legend text")
        .map((line) => line.textContent)
        .join(" "),
      fills: all(".legend rect").map((bar) => bar.getAttribute("fill")),
      tags: [...new Set(all("*").map(({ tagName }) => tagName))],
      strokes: all("polyline").map((line) =>
        line.getAttribute("stroke").toLowerCase(),
      ),
      text: svg.documentElement.textContent,
    };
  }, markup);
}

/** Rows of cells, as a spreadsheet reads them. */
function cellsOf(file) {
  const rows = [[]];
  const cells = /(?:"((?:[^"]|"")*)"|([^,\r]*))(,|\r\n)/gy;
  for (const [, quoted, plain, end] of String(file).slice(1).matchAll(cells)) {
    rows.at(-1).push(quoted?.replaceAll('""', '"') ?? plain);
    if (end !== ",") rows.push([]);
  }
  return rows.slice(0, -1);
}

async function nameOf(page, button) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    button.click(),
  ]);
  return download.suggestedFilename();
}

async function openExport(page) {
  await press(page, "Export");
  await page.waitForSelector("#export-dialog[open]");
}

pageTest(
  "plots export as PNG and SVG, and traces at full precision",
  async (page) => {
    await openExport(page);
    assert.equal(await page.locator("#export-plots li").count(), 7);
    const png = await saved(page, "Merit per iteration as PNG");
    assert.deepEqual(
      [png.toString("latin1", 1, 4), png.readUInt32BE(16)],
      ["PNG", 1280],
    );
    const { legend, tags, text } = await figureOf(
      page,
      "The runs, side by side",
    );
    assert.deepEqual(
      ["parsererror", "image", "polyline"].map((tag) => tags.includes(tag)),
      [false, true, true],
    );
    assert.match(
      legend,
      /^Ψ: L-BFGS on Ψ, from 10 in every variable, m = 5, until gradient < 1e-5\. .* after 41 steps\. M: L-BFGS on M, α = 1\.1, .*Stuck.* HS 35 \(quadratic program\), n = 4\.$/,
    );
    assert.doesNotMatch(text, /drag/);
    await choose(page, "Size of a picture", "slide");
    const slide = await saved(page, "The valleys, side by side as PNG");
    assert.deepEqual(
      [slide.readUInt32BE(16), slide.readUInt32BE(20)],
      [2560, 1440],
    );

    const { runs, names, problem } = JSON.parse(await saved(page, "JSON"));
    const rows = cellsOf(await saved(page, "CSV"));
    assert.deepEqual(
      [rows.length, rows[0].slice(9, 13), runs.map((run) => run.trace.length)],
      [51, names, [42, 8]],
    );
    assert.deepEqual(problem, { builtin: "hs35" });
    const end = runs[1].trace.at(-1);
    assert.deepEqual(rows.at(-1).slice(9, 13).map(Number), end.x);
    assert.match(String(end.merit), /^0\.12272727\d{7,}$/);
  },
);

pageTest(
  "a pinned path has its own start, settings and outcome in the legend",
  async (page) => {
    await press(page, "Pin these runs");
    await fill(page, "Start", "0.5, 0.5, 0.5, 1");
    await fill(page, "Curvature ρ", "0.5");
    await fill(page, "Most iterations", "3");
    await openExport(page);
    const { legend } = await figureOf(page, "L-BFGS on M, α = 1.1");
    const [live, pinned, ...others] = legend.split(/ (?=pinned )/);
    assert.match(
      live,
      /^M: .* from \(0\.5, 0\.5, 0\.5, 1\), m = 5, ρ = 0\.5, .* at most 3 iterations\. .* after 3 steps\.$/,
    );
    assert.match(
      pinned,
      /^pinned M, α = 1\.1: L-BFGS on M.* from 10 in every variable, m = 5, until .*Stuck.* after 7 steps\./,
    );
    assert.deepEqual(others, [], "Ψ's pin is not in this figure");
    const chart = await figureOf(page, "Merit per iteration");
    assert.equal(chart.legend.match(/ from /g).length, 4);
    const map = await figureOf(page, "L-BFGS on Ψ");
    assert.deepEqual(
      [chart, map].map(({ fills }) => new Set(fills).size),
      [2, 1],
    );
    for (const { fills, strokes } of [chart, map])
      assert.ok(
        fills.every((fill) => strokes.includes(fill)),
        String(fills),
      );
  },
);

pageTest(
  "a map of starts has its colour key, and the experiment its settings",
  async (page) => {
    await view(page, "basins");
    await page.getByText("Random starts: how often").click();
    await page
      .getByText(/^Of 65,536 starts/)
      .first()
      .waitFor();
    await page.locator("#experiment-result canvas[role=img]").waitFor();
    await settled(page);
    await openExport(page);
    const { legend, fills } = await figureOf(
      page,
      "Every start: L-BFGS on M, α = 1.1",
    );
    assert.match(
      legend,
      /reaches a solution: \d+% of the starts gets stuck: \d+% of the starts .*deeper colour/,
    );
    assert.equal(new Set(fills).size, legend.match(/of the starts/g).length);
    assert.match(
      (await figureOf(page, "Every start: Failure rate against α")).legend,
      /^HS 35.* L-BFGS.* 300 random starts with entries from 0 to 100, seed 1\.$/,
    );
  },
);

pageTest(
  "a table says which problem and settings it is of",
  async (page) => {
    await page.locator("#sweep [data-job=done]").waitFor({ state: "attached" });
    const sweep = cellsOf(await saved(page, "Save as CSV"));
    await openExport(page);
    const [title] = await page
      .locator("#export-plots span")
      .getByText(/^Sweep/)
      .allTextContents();
    assert.match(
      (await figureOf(page, title)).legend,
      /c = 2\): .* perp 2q - c\. .* for c from 0 to 6/,
    );
    const trace = cellsOf(await saved(page, "CSV"));
    for (const [rows, settings] of [
      [sweep, /automatic method, for c from 0 to 6/],
      [trace, /^Automatic method, from 3, until residual/],
    ]) {
      assert.deepEqual(rows[0].slice(-2), ["problem", "settings"]);
      assert.equal(rows[1].at(-2), MARKET);
      assert.match(rows[1].at(-1), settings);
      assert.ok(rows.every((row) => row.length === rows[0].length));
    }
    const json = JSON.parse(await saved(page, "JSON"));
    assert.deepEqual(
      [json.title, json.problem, json.runs[0].settings.start],
      ["Two firms, λ ≥ 0", { text: MARKET }, 3],
    );
  },
  { scenario: typed(MARKET, { tab: "sweep", start: 3 }) },
);

pageTest("no two exports have one name", async (page) => {
  const names = [];
  const saveAll = async (selector) => {
    await openExport(page);
    for (const button of await page.locator(selector).all()) {
      names.push(await nameOf(page, button));
      // Chromium drops downloads that come faster than ten a second.
      await page.waitForTimeout(110);
    }
    await press(page, "Close");
  };
  await saveAll("#export-dialog li button:last-child");
  await fill(page, "Start", "3");
  await saveAll("#export-dialog li button:last-child");
  await view(page, "pairs");
  await saveAll("#export-plots [aria-label^=Pairs]:last-child");
  assert.equal(new Set(names).size, 19, String(names));
  assert.match(names[2], /^hs-35-quadratic-program_l-bfgs-on-psi_\w{5}\.svg$/);
  for (const name of names) assert.match(name, /^[a-z0-9_-]+\.(svg|json)$/);
});

pageTest(
  "a scenario is named after its title",
  async (page) => {
    const name = () =>
      nameOf(
        page,
        page.getByRole("button", { name: /^Save( as a file)?$/ }).last(),
      );
    assert.equal(await name(), "two-firms-lambda-0.json");
    await press(page, "Share");
    await page.getByText("Set an exercise").click();
    await fill(page, "Title", "Übung 3/4: <Märkte>");
    assert.equal(await name(), "übung-3-4-märkte.json");
  },
  { scenario: typed(MARKET) },
);

pageTest(
  "on Paper tables the tables are saved, and the list of lessons offers nothing",
  async (page) => {
    await openTables(page);
    await page.getByText(/24 of 24 counts are exact/).waitFor();
    await openExport(page);
    assert.equal(await page.locator("#export-dialog li").count(), 1);
    const [head, ...rows] = cellsOf(await saved(page, "CSV"));
    const counts = await page.locator("#table-list td b").allTextContents();
    assert.deepEqual(
      rows.map((row) => row[head.indexOf("iterations")]),
      counts.map((count) => count.slice(2)),
    );
    await press(page, "Close");
    await press(page, "Lessons");
    assert.ok(await page.locator("#export").isHidden());
  },
);

pageTest(
  "a user's text stays text in an SVG, whatever characters it has",
  async (page) => {
    await type(
      page,
      "# <b>week\u0001\u001b 3</b> \uffff\n0 <= q <= 4 perp 2q - 3",
    );
    await openExport(page);
    const { legend, tags } = await figureOf(page, "L-BFGS on Θ");
    assert.match(
      legend,
      /φ: min\(a, b\)\^2.* <b>week 3<\/b> .*0 ≤ q ≤ 4 ⊥ F₁ = 2q − 3/,
    );
    assert.ok(!tags.includes("parsererror") && !tags.includes("b"));
  },
  {
    scenario: typed("F1 = x1", {
      method: "lbfgs",
      merits: ["own"],
      phi: "min(a, b)^2 # \u0002",
    }),
  },
);

pageTest(
  "a legend leaves out a pin that its figure does not draw",
  async (page) => {
    await press(page, "Pin these runs");
    await fill(page, "α", "2");
    await openExport(page);
    const [map, side] = [
      await figureOf(page, "L-BFGS on M, α = 2"),
      await figureOf(page, "M from the side: a level floor"),
    ];
    assert.deepEqual(
      [map, side].map(({ legend }) => legend.includes("pinned")),
      [true, false],
    );
  },
);
