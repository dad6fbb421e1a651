// `npm run bench` measures the shipped wasm beside its peers; `npm run bench -- page` only that part.
import { cpus } from "node:os";
import { dist } from "../scripts/dist.mjs";
import { main } from "../scripts/shell.mjs";

await main(import.meta.url, async () => {
  await dist();
  const benchmarks = {
    ...(await import("./solver.mjs")),
    ...(await import("./real-models.mjs")),
    ...(await import("./lab.mjs")),
    ...(await import("./page.mjs")),
    ...(await import("./study.mjs")),
  };
  const chosen = Object.entries(benchmarks).filter(
    ([name]) => process.argv.length <= 2 || process.argv.includes(name),
  );
  if (chosen.length === 0)
    throw new Error(`Choose from: ${Object.keys(benchmarks).join(", ")}.`);
  console.log(
    `${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}\n\n| work | ours | against | target | met |\n|---|---|---|---|---|`,
  );
  for (const [, benchmark] of chosen) await benchmark();
});
