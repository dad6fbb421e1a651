// Solves one problem of a family, checks it against the planted solution, and prints the time and the wasm's memory.
import { readFileSync } from "node:fs";
import { initSync, solve } from "../pkg/ncp_explorer.js";

let state = 1;
const random = () => (state = (state * 48271) % 2147483647) / 2147483647 - 0.5;

/** Half of it is 0, where F is then 1. @param {number} n */
const planted = (n) =>
  Array.from({ length: n }, (_, i) => (i % 2 ? 0 : 1 + random()));

/** @satisfies {Record<string, (n: number) => [import("../pkg/ncp_explorer.js").Problem, number[]]>} */
export const families = {
  arrow(n) {
    const [x, q] = [planted(n), Array.from({ length: n }, (_, i) => i % 2)];
    const border = (/** @type {number} */ i) => [
      [0, i, random()],
      [i, 0, random()],
    ];
    const entries = x.flatMap((_, i) =>
      i ? [[i, i, 2 + random()], ...border(i)] : [[0, 0, n]],
    );
    for (const [i, j, value] of entries) q[i] -= value * x[j];
    const [rows, columns, values] = [0, 1, 2].map((part) =>
      entries.map((entry) => entry[part]),
    );
    return [{ M: { rows, columns, values }, q }, x];
  },

  manyConstraints: (n) => [
    { text: `minimize x^2 + y^2\nsubject to\nx + i*y >= 1 for i in 1..${n}` },
    [0.5, 0.5],
  ],

  /** A Gram matrix of rank 100, a tenth of the identity, and a skew part. */
  dense(n) {
    const x = planted(n);
    const [factors, M] = [
      x.map(() => Array.from({ length: 100 }, random)),
      x.map(() => x.map(() => 0)),
    ];
    for (let i = 0; i < n; i++) {
      for (let j = 0; j <= i; j++) {
        const gram = factors[i].reduce(
          (sum, entry, k) => sum + entry * factors[j][k],
          0,
        );
        const skew = random();
        [M[i][j], M[j][i]] =
          i === j ? [gram + 0.1, gram + 0.1] : [gram + skew, gram - skew];
      }
    }
    return [
      {
        M,
        q: M.map((row, i) =>
          row.reduce((sum, entry, j) => sum - entry * x[j], i % 2),
        ),
      },
      x,
    ];
  },
};

const { memory } = initSync({
  module: readFileSync(new URL("../pkg/ncp_explorer_bg.wasm", import.meta.url)),
});
const [problem, solution] = families[
  /** @type {keyof typeof families} */ (process.argv[2])
](Number(process.argv[3]));
const began = performance.now();
const { verdict, x } = solve({ problem });
const seconds = (performance.now() - began) / 1000;
if (
  verdict !== "solved" ||
  solution.some((entry, i) => Math.abs(entry - x[i]) > 1e-7)
)
  throw new Error(`The planted solution was missed (${verdict}).`);
console.log(
  JSON.stringify({ seconds, megabytes: memory.buffer.byteLength / 1e6 }),
);
