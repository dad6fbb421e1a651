// Solves the options given as JSON, and prints the time and the wasm's memory. With `only: "reading"` it reads their problem, as the page does.
import { readFileSync } from "node:fs";
import { _Session, initSync, solve } from "../pkg/ncp_explorer.js";

const { memory } = initSync({
  module: readFileSync(new URL("../pkg/ncp_explorer_bg.wasm", import.meta.url)),
});
const { only, ...options } = JSON.parse(process.argv[2]);
const began = performance.now();
if (only) new _Session(options.problem);
const { verdict = "", iterations = 0, x = [0] } = only ? {} : solve(options);
const seconds = (performance.now() - began) / 1000;
console.log(
  JSON.stringify({
    seconds,
    verdict,
    iterations,
    sum: x.reduce((sum, entry) => sum + entry),
    megabytes: memory.buffer.byteLength / 1e6,
  }),
);
