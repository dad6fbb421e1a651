// Runs the examples in the manual, today's and as released. Those in Rust are doctests.
import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { EXAMPLES } from "../../www/editor/examples.js";
import { GALLERY } from "../../www/editor/gallery.js";
import { built } from "../built.mjs";
import { readProblem, solve } from "./wasm.mjs";

const root = new URL("../../", import.meta.url);
const pages = [
  "README.md",
  ...readdirSync(new URL("docs", root))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const texts = pages.map((page) => readFileSync(new URL(page, root), "utf8"));
const released = readFileSync(
  new URL("tests/stored/examples-2.md", root),
  "utf8",
);

function blocks(language) {
  const found = [...texts, released].flatMap((text) =>
    [
      ...text.matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, "g")),
    ].map((match) => match[1]),
  );
  assert.ok(found.length > 0);
  return new Set(found);
}

test("the JavaScript examples give the values in their comments", async () => {
  for (const code of blocks("js")) {
    const checked = code
      .replace(
        '"ncp-explorer"',
        `"${pathToFileURL(built("dist/lib/index.js"))}"`,
      )
      .replace(/^(.+); \/\/ → (.+)$/gm, "assert.deepEqual($1, $2);");
    assert.match(checked, /assert\.deepEqual/);
    await import(
      `data:text/javascript,${encodeURIComponent(`import assert from "node:assert/strict";\n${checked}`)}`
    );
  }
});

test("the formula examples, and the editor's, are solved", () => {
  for (const text of [
    ...blocks("ncp"),
    ...[...EXAMPLES, ...GALLERY].map((example) => example.text),
  ])
    assert.equal(solve({ problem: { text } }).verdict, "solved", text);
});

test("the examples of φ vanish at a solution", () => {
  for (const phi of blocks("phi"))
    assert.equal(
      solve({ problem: { F: ["x1 - 2"] }, merit: { phi }, start: 2 }).merit,
      0,
    );
});

test("the examples of methods solve the rotation", () => {
  for (const text of blocks("method"))
    assert.equal(
      solve({ problem: { builtin: "rotation" }, method: { text } }).verdict,
      "solved",
    );
});

test("the file examples all hold the same problem", () => {
  for (const text of blocks("matrix"))
    assert.deepEqual(
      readProblem([{ name: "example", bytes: Buffer.from(text) }]),
      {
        M: [
          [2, 0.5],
          [1, 2],
        ],
        q: [-5, -6],
      },
    );
});

test("links between the pages lead somewhere", () => {
  texts.forEach((text, index) => {
    for (const [, target] of text.matchAll(/\]\(([^)#:]+)[)#]/g))
      assert.ok(
        existsSync(new URL(target, new URL(pages[index], root))),
        target,
      );
  });
});
