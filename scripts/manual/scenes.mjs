// What each section of docs/guide.md shows and links to, and how to read it off the page.
/** @import { Page } from "playwright-core" */
/** @import { Scenario } from "../../www/types.js" */
import { OPENING, withProblem } from "../../www/state/scenario.js";

export const VIEWPORT = { width: 1280, height: 780 };

const WORKSHOP = `# A workshop
maximize 3x + 5y
subject to
  x <= 4
  2y <= 12
  3x + 2y <= 18`;
const SMALL_STEPS = `# Small steps
param t = 0.2 in [0.01, 0.5]
repeat
  x = project(x - t*F(x))
end`;

const { alpha, memory, sigma, beta, rho } = OPENING;
const solver = {
  name: "",
  merit: /** @type {const} */ ("fb"),
  alphas: [alpha],
  memory,
  sigma,
  beta,
  rho,
};
const workshop = {
  ...withProblem({ text: WORKSHOP }),
  method: /** @type {const} */ ("auto"),
};

/** @type {Record<string, Partial<Scenario>>} */
export const SCENES = {
  pairs: { tab: "pairs" },
  runs: {},
  why: { tab: "why" },
  problem: { ...workshop, page: "editor" },
  point: { ...workshop, tab: "point", point: "4, 3" },
  lines: {
    ...withProblem({ builtin: "tridiagonal", n: 2 }),
    ...{ page: "lab", method: "descent", merits: ["fb"], k: 1, line: 2 },
  },
  method: {
    ...withProblem({ builtin: "hs35-mini" }),
    ...{ page: "lab", method: { text: SMALL_STEPS }, merits: ["fb"] },
  },
  study: {
    page: "study",
    study: {
      title: "My method against L-BFGS",
      problems: ["hs35", "hs76"].map((builtin) => ({
        ...{ name: "", problem: { builtin }, sizes: [] },
        starts: { count: 20, low: 0, high: 10, seed: 1 },
      })),
      solvers: [
        { ...solver, method: "lbfgs" },
        { ...solver, method: "lbfgs", merit: "ms" },
        { ...solver, method: { text: SMALL_STEPS } },
      ],
      rule: { stop: "residual", tolerance: 1e-6, maxIterations: 10_000 },
      cost: "iterations",
    },
  },
  tables: { page: "tables" },
  export: { page: "study" },
};

/** The parts of the page that each picture has. @type {Record<string, string>} */
export const PARTS = {
  pairs: "#detail-cards :is(h2, .plot)",
  runs: "#bar, #foot",
  why: "#detail-cards :is(.plot, h2):visible",
  problem: "#editor, #stage",
  point: "#details",
  lines: "#lab, #foot",
  method: "#lab, #order",
  study: "#study-name, #study-totals, #study-figures .plot",
  tables: "#table-list > :nth-child(-n + 2)",
  export: "#export-dialog",
};

/**
 * Waits until the page that a scene's link has opened is finished. Gives its words, and those that describe its plots.
 * @param {Page} page
 * @param {string} name of the scene
 */
export async function wordsOf(page, name) {
  const { page: part = "explore" } = SCENES[name];
  const awaited = {
    ...{ study: "#study [data-job=done]", tables: "#tables [data-job=done]" },
    ...{
      lab: "#method-text [data-value]",
      editor: "#text",
      explore: "body",
      lessons: "body",
    },
  };
  for (const selector of [awaited[part], "body[data-state=ready]"])
    await page.waitForSelector(selector, {
      state: "attached",
      timeout: 120_000,
    });
  if (name === "export") {
    await page.locator("#export").click();
    await page.waitForSelector("dialog[open]");
  }
  return page.evaluate(async () => {
    await document.fonts.ready;
    await new Promise((done) =>
      requestAnimationFrame(() => requestAnimationFrame(done)),
    );
    const plots = [...document.querySelectorAll("canvas[role=img]")].filter(
      (plot) => plot.clientWidth > 0,
    );
    // The announcement comes a moment later, and is not seen.
    document.querySelector("#announcement")?.remove();
    const words = [
      document.body.innerText,
      ...plots.map((plot) => plot.ariaLabel),
    ];
    return words.join(" ").replace(/\s+/g, " ");
  });
}
