// Methods as text, through the JavaScript interface.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { catalog, shelf, solve, solveMany } from "./wasm.mjs";

/** F = x − 2 from 0: each step goes the share t of the way. */
const LINE = { problem: { F: ["x1 - 2"] }, start: [0] };
const text = "param t = 0.5\nrepeat\n  x = x - t*F(x)\nend";

test("each file on the shelf is a method with a source, a line on when it works and an example", () => {
  const files = readdirSync(new URL("../../src/shelf", import.meta.url));
  assert.deepEqual(
    shelf()
      .map(({ id }) => `${id}.txt`)
      .sort(),
    files.sort(),
  );
  for (const { id, source, works, example } of shelf()) {
    assert.match(source, /\(\d{4}\)/, id);
    assert.match(works, /\.$/, id);
    assert.ok(
      catalog().some((entry) => entry.id === example),
      id,
    );
  }
});

test("a parameter of a method is set from outside", () => {
  const after = (method) => solve({ ...LINE, method, maxIterations: 2 }).x;
  assert.deepEqual(after({ text }), [1.5]);
  assert.deepEqual(after({ text, parameters: { t: 0.25 } }), [0.875]);
  assert.deepEqual(after({ id: "projection", parameters: { γ: 0.5 } }), [1.5]);
  assert.throws(() => after({ text, parameters: { s: 1 } }), /“s”.*t/);
});

test("a text that cannot be read throws, and a slip is a result", () => {
  assert.throws(
    () => solve({ ...LINE, method: { text: "repeat\n x = y\nend" } }),
    { field: "method", message: /Line 2/ },
  );
  const slipping = "repeat\n  x = x + 1/(1 - x)\nend";
  const { verdict, halt, x } = solve({ ...LINE, method: { text: slipping } });
  assert.deepEqual([verdict, halt.line, x], ["unfinished", 2, [1]]);
});

test("many starts give what one does", () => {
  const method = { text };
  const many = solveMany({ problem: LINE.problem, method, starts: [0, 7] });
  assert.deepEqual(
    [...many.iterations],
    [0, 7].map(
      (start) => solve({ ...LINE, method, start: [start] }).iterations,
    ),
  );
});
