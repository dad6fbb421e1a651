// Mathematics on the page: the lessons', a problem's, and that of a link, which must stay inert.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { serve } from "../../bin/server.mjs";
import { root } from "../../scripts/shell.mjs";
import { GALLERY } from "../../www/editor/gallery.js";
import { EXAMPLES } from "../../www/editor/examples.js";
import { MEANINGS } from "../../www/glossary/meanings.js";
import { LESSONS } from "../../www/lessons/index.js";
import { DESKTOP, browser, pageTest, settled } from "./browser.mjs";

const COLUMN = 300;

// The checkout serves each module apart, so that a test can call it.
const checkout = await serve(root, 0);
after(checkout.close);
const modules = await browser.newPage(DESKTOP);
await modules.goto(checkout.url);
await settled(modules);

/** Typesets each text in a narrow column, and says what became of it. */
const typesetAll = (texts) =>
  modules.evaluate(
    async ([texts, width]) => {
      const { typeset } = await import("./www/widgets/typeset.js");
      const column = document.body.appendChild(document.createElement("div"));
      column.style.width = `${width}px`;
      return texts.map((text) => {
        const words = [];
        column.replaceChildren(
          ...typeset(text, (part) => (words.push(part), [part])),
        );
        const loose = [...column.childNodes].filter(({ data }) => data);
        return {
          text: column.textContent,
          isAllTypeset:
            loose.map(({ data }) => data).join("") === words.join(""),
          tags: [...column.querySelectorAll("*")].map((node) => node.localName),
          width: column.scrollWidth,
        };
      });
    },
    [texts, COLUMN],
  );

/** Each problem's statement in a narrow column, and whether what was read has TeX left in it. */
const statementsOf = (problems) =>
  modules.evaluate(
    async ([problems, width]) => {
      const { _Session } = await import("./pkg/ncp_explorer.js");
      const { buildReading, buildStatement } =
        await import("./www/editor/reading.js");
      const column = document.body.appendChild(document.createElement("div"));
      column.style.width = `${width}px`;
      const statements = [];
      for (const problem of problems) {
        const description = new _Session(problem).describe();
        column.replaceChildren(...buildReading(description));
        column.querySelector("details")?.dispatchEvent(new Event("toggle"));
        const rows = column.querySelector(".conditions").textContent;
        const refused = [...column.querySelectorAll("code")];
        column.replaceChildren(...buildStatement(description));
        refused.push(...column.querySelectorAll("code"));
        statements.push({
          rows,
          refused: refused.map((code) => code.textContent),
          lines: [...column.querySelectorAll("li")].map((li) => li.textContent),
          width: column.scrollWidth,
        });
      }
      return statements;
    },
    [problems, COLUMN],
  );

const stringsIn = (value) =>
  typeof value === "string"
    ? [value]
    : Object.values(value ?? {}).flatMap(stringsIn);

pageTest(
  "a fraction takes one digit for each part, and is drawn in the bundled font",
  async (page) => {
    const formula = page.locator("#exercise-question math");
    assert.deepEqual(await formula.locator("mfrac > *").allTextContents(), [
      "1",
      "2",
    ]);
    assert.equal(await formula.locator("mfrac + mo").textContent(), "∑");
    const session = await page.context().newCDPSession(page);
    await page.evaluate(() => document.fonts.ready);
    const { root } = await session.send("DOM.getDocument");
    await session.send("CSS.enable");
    const { nodeId } = await session.send("DOM.querySelector", {
      nodeId: root.nodeId,
      selector: "#exercise-question mi",
    });
    const { fonts } = await session.send("CSS.getPlatformFontsForNode", {
      nodeId,
    });
    assert.deepEqual(
      fonts.map(({ familyName, isCustomFont }) => [familyName, isCustomFont]),
      [["STIX Two Math", true]],
    );
    // Only a font with its MATH table can stretch a bracket.
    const [bracket, table] = await Promise.all(
      ["mo", "mtable"].map((tag) =>
        page.locator(`#exercise-title ${tag}`).first().boundingBox(),
      ),
    );
    assert.ok(bracket.height > 0.8 * table.height);
  },
  {
    scenario: {
      exercise: {
        title: String.raw`$\begin{pmatrix}1\\2\\3\end{pmatrix}$`,
        question: String.raw`$\frac12 \sum x$`,
      },
    },
  },
);

test("every formula of the lessons and the glossary is typeset", async () => {
  const texts = stringsIn([LESSONS, MEANINGS]).filter((text) =>
    text.includes("$"),
  );
  assert.ok(texts.length > 50);
  const made = await typesetAll(texts);
  assert.deepEqual(
    texts.filter((_, i) => !made[i].isAllTypeset || made[i].text.includes("$")),
    [],
  );
});

test("TeX that is wrong, or does more than a formula, shows as it was typed", async () => {
  const texts = String.raw`\frac{1
    \nosuchcommand
    \href{https://example.org}{x}
    \url{https://example.org}
    \ref{undo}
    \class{notice}{x}
    \id{undo}{x}
    \style{position:fixed}{x}
    \data{page=editor}{x}
    \includegraphics{picture.png}
    \color{white} x
    \colorbox{red}{x}
    \Huge x
    \rule{900em}{900em}
    x \kern{-90em} y
    x \hspace{9000pt} y
    \raisebox{90em}{x}
    \gdef\alpha{0} \alpha
    \newcommand{\a}{\a\a} \a
    \def\a#1{\a{#1#1}} \a x
    \let\alpha\beta \alpha
    \begin{alignedat}{99999999999} a & b \end{alignedat}
    ${"\\sqrt{".repeat(200)}x${"}".repeat(200)}
    ${"{".repeat(990)}x${"}".repeat(989)}`
    .split(/\n\s*/)
    .map((tex) => `So $${tex}$.`);
  const made = await typesetAll([
    ...texts,
    String.raw`$\alpha <= 1 \label{mine}$`,
  ]);
  assert.equal(made.pop().text, "α≤1");
  assert.equal(await modules.locator("#mine").count(), 0);
  assert.deepEqual(
    made.map(({ text, tags }) => [text, tags]),
    texts.map((text) => [text, []]),
  );
});

test("a long formula wraps, within its brackets too", async () => {
  const sum = Array.from({ length: 40 }, (_, i) => `x_{${i}}`).join(" + ");
  const [{ width, isAllTypeset }] = await typesetAll([`$y = 2(${sum})$`]);
  assert.deepEqual([width, isAllTypeset], [COLUMN, true]);
});

test("a small problem is stated by its rows, and a model as it was written", async () => {
  const [rows, model] = await statementsOf([
    { builtin: "hs35" },
    { text: "maximize x*y\nsubject to x + 2y <= 4" },
  ]);
  assert.deepEqual(rows.lines, [
    "F1=4x1+2x2+2x3+λ−8",
    "F2=2x1+4x2+λ−6",
    "F3=2x1+2x3+2λ−4",
    "F4=3−x1−x2−2x3",
  ]);
  assert.deepEqual(
    model.lines.map((line) => line.trim().split(" ").at(-1)),
    ["xy", "x+2y≤4", "x,y≥0"],
  );
});

test("an indexed problem is stated with its indices at any size, and without its data", async () => {
  const sized = ["tridiagonal", "diagonal", "obstacle", "murty8", "fathi8"];
  const statements = await statementsOf([
    ...sized.flatMap((builtin) => [4, 400].map((n) => ({ builtin, n }))),
    { builtin: "nash" },
    { builtin: "transmcp" },
  ]);
  for (const { lines } of statements) {
    assert.match(lines[0], /i[^]*⟂[^]*i/);
    assert.ok(lines.length <= 6, String(lines));
    assert.doesNotMatch(String(lines), /seattle|350|0\.95/);
  }
});

test("every problem of the menus is typeset, and its statement fits the column", async () => {
  const builtins = await modules.evaluate(async () =>
    (await import("./www/state/catalog.js"))
      .entries()
      .map(({ id }) => ({ builtin: id })),
  );
  const problems = [
    ...builtins,
    ...[...EXAMPLES, ...GALLERY].map(({ text }) => ({ text })),
  ];
  const statements = await statementsOf(problems);
  assert.deepEqual(
    statements.flatMap(({ refused }) => refused),
    [],
  );
  assert.deepEqual(
    statements
      .filter(({ width }) => width > COLUMN)
      .map(({ lines, width }) => [width, lines]),
    [],
  );
});
