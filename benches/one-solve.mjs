// Solves the options given as JSON, and prints the time and the wasm's memory.
import { readFileSync } from "node:fs";
import { initSync, solve } from "../pkg/ncp_explorer.js";

const { memory } = initSync({
  module: readFileSync(new URL("../pkg/ncp_explorer_bg.wasm", import.meta.url)),
});
const began = performance.now();
const { verdict, iterations, x } = solve(JSON.parse(process.argv[2]));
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
