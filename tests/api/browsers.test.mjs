// The lint that holds the page to the oldest supported browsers.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { ESLint } from "eslint";
import { builtInsTooNew } from "../../scripts/browsers/built-ins.mjs";
import { MINIMUMS } from "../../scripts/browsers/minimums.mjs";
import { root } from "../../scripts/shell.mjs";

async function complaints(filePath, text) {
  const [{ messages }] = await new ESLint({ cwd: root }).lintText(text, {
    filePath,
  });
  return messages.map(({ message }) => message).join("\n");
}

test("built-ins that are too new are found by their types, not by their names", (context) => {
  const folder = mkdtempSync(join(tmpdir(), "ncp-lint-"));
  context.after(() => rmSync(folder, { recursive: true }));
  const project = {
    compilerOptions: { allowJs: true, lib: ["es2023", "dom"], types: [] },
  };
  const lines = [
    "[2, 1].toSorted();",
    "new Float64Array(2).toReversed();",
    "URL.canParse('a');",
    "document.createElement('div').showPopover();",
    "requestIdleCallback(() => {});",
    "[2, 1].findLast(Boolean);",
    "({ toSorted() {} }).toSorted();",
  ];
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(project));
  writeFileSync(join(folder, "page.js"), lines.join("\n"));
  const uses = builtInsTooNew(join(folder, "tsconfig.json"), (path) =>
    path.endsWith("page.js"),
  );
  assert.deepEqual(
    uses.map((use) => use.split("page.js:")[1]),
    [
      "1: toSorted is missing in firefox 114",
      "2: toReversed is missing in firefox 114",
      "3: canParse is missing in chrome 111, edge 111, firefox 114, safari 16.4",
      "4: showPopover is missing in chrome 111, edge 111, firefox 114, safari 16.4",
      "5: requestIdleCallback is missing in safari 16.4",
    ],
  );
});

test("syntax that is too new is refused", async () => {
  assert.match(
    await complaints("www/new.js", "export const letter = /[\\p{L}--a]/v;"),
    /regular expression flag/,
  );
});

test("CSS that is too new is refused", async () => {
  assert.match(
    await complaints("www/style/new.css", "p:has(b) { color: red; }"),
    /'has'/,
  );
  assert.match(
    await complaints("www/style/new.css", "p { mask-image: none; }"),
    /'mask-image'/,
  );
  assert.match(
    await complaints("www/style/new.css", "p { & b { color: red; } }"),
    /'nesting'/,
  );
  assert.equal(
    await complaints("www/style/new.css", "p:is(.a, .b) { inset: 0; }"),
    "",
  );
});

test("the manual and the page name the versions that the lint holds", () => {
  const { chrome, edge, firefox, safari } = MINIMUMS;
  assert.equal(chrome, edge);
  for (const file of ["docs/explorer.md", "www/engine/runtime.js"]) {
    const text = readFileSync(join(root, file), "utf8");
    assert.ok(
      text.includes(
        `Chrome or Edge ${chrome}, Firefox ${firefox}, Safari ${safari} or later`,
      ),
      file,
    );
  }
});
