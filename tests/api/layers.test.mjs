// The layers of docs/architecture.md, checked against the imports in the source.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { posix } from "node:path";
import { test } from "node:test";

const LAYERS =
  "budget interval linear syntax problem merit judge methods strategy diagnosis assessment report run study inspect".split(
    " ",
  );
const WITHOUT_CIRCLES = LAYERS.slice(LAYERS.indexOf("judge"));

const src = new URL("../../src/", import.meta.url);
const files = readdirSync(src, { recursive: true })
  .map((path) => path.replaceAll("\\", "/"))
  .filter((path) => path.endsWith(".rs") && !path.endsWith("tests.rs"));
const layerOf = (path) => path.split(/[/.]/)[0];

/** Without its comments and its own tests. */
const codeOf = (path) =>
  readFileSync(new URL(path, src), "utf8")
    .split(/^#\[cfg\(test\)\]\nmod tests \{/m)[0]
    .replaceAll(/\/\/.*/g, "");

/** The files that `path` names: for each path, the deepest module on it. */
function importsOf(path) {
  const folder = posix.dirname(path);
  const isRoot = path.endsWith("mod.rs");
  const bases = { crate: ".", super: isRoot ? posix.dirname(folder) : folder };
  const uses = codeOf(path).matchAll(
    /\b(crate|super)::([\w:]*)(?:\{([^}]*)\})?/g,
  );
  const named = [...uses].flatMap(([, base, stem, items = ""]) =>
    items.split(",").map((item) => {
      let [found, at] = [`${bases[base]}/mod.rs`, bases[base]];
      for (const part of `${stem}${item.trim()}`.split("::")) {
        at = posix.join(at, part);
        found =
          [`${at}.rs`, `${at}/mod.rs`].find((file) => files.includes(file)) ??
          found;
      }
      return found;
    }),
  );
  const children = [...codeOf(path).matchAll(/\bmod (\w+);/g)].flatMap(
    ([, name]) => [`${folder}/${name}.rs`, `${folder}/${name}/mod.rs`],
  );
  return [...named, ...children].filter(
    (file) => files.includes(file) && file !== path,
  );
}

test("a layer uses only those before it", () => {
  const rank = (path) => LAYERS.indexOf(layerOf(path));
  const edges = files
    .filter((path) => rank(path) >= 0)
    .flatMap((path) => importsOf(path).map((used) => [path, used]));
  assert.ok(edges.length > 300);
  assert.deepEqual(
    edges.filter(([path, used]) => rank(used) > rank(path)),
    [],
  );
});

test("from the judge on, no files import each other in a circle", () => {
  const cleared = new Set();
  const visit = (path, trail) => {
    assert.ok(!trail.includes(path), [...trail, path].join(" → "));
    if (cleared.has(path) || !WITHOUT_CIRCLES.includes(layerOf(path))) return;
    importsOf(path).forEach((used) => visit(used, [...trail, path]));
    cleared.add(path);
  };
  files.forEach((path) => visit(path, []));
  assert.ok(cleared.size > 60);
});

test("the diagram has the layers in their order", () => {
  const diagram = readFileSync(
    new URL("../docs/figures/layers.svg", src),
    "utf8",
  );
  const folders = [...diagram.matchAll(/#0a5fc4">([^<]+)/g)].flatMap(
    ([, list]) => list.split(", "),
  );
  assert.deepEqual(
    folders.filter((name) => LAYERS.includes(name)),
    LAYERS,
  );
});
