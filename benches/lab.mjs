// Methods as text, in Node.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { initSync, shelf, solve } from "../pkg/ncp_explorer.js";
import { viewOf } from "../www/engine/view.js";
import { OPENING, runsOf } from "../www/state/scenario.js";
import { race, report, short } from "./measure.mjs";

/** @import { Scenario } from "../www/types.js" */

const GLUE = new URL("../pkg/ncp_explorer.js", import.meta.url);
const module = readFileSync(new URL("ncp_explorer_bg.wasm", GLUE));
/** The rule of the built-in descent, which a text must be given. */
const RULE = /** @type {const} */ ({
  stop: "merit",
  tolerance: 1e-5,
  maxIterations: 1e6,
});
const tableTwo = (/** @type {number} */ n) => ({ builtin: "diagonal", n });

function algorithmAsText() {
  initSync({ module });
  const text = shelf().find(({ id }) => id === "algorithm-4.2")?.text;
  return { text: text ?? "" };
}

/**
 * @param {number} n
 * @returns {{ seconds: number, iterations: number, sum: number }[]} the same loop, and one that is tuned; none without NumPy
 */
function inNumPy(n) {
  const script = fileURLToPath(new URL("descent_numpy.py", import.meta.url));
  const { status, stdout } = spawnSync("python3", [script, String(n)], {
    encoding: "utf8",
  });
  return status === 0 ? JSON.parse(stdout) : [];
}

export function typedMethod() {
  const typed = algorithmAsText();
  for (const n of [8, 256]) {
    const options = { problem: tableTwo(n), ...RULE };
    const asText = () => solve({ ...options, method: typed });
    const builtIn = () => solve({ ...options, method: "descent" });
    // Enough rounds for the engine to have compiled the wasm fully.
    const [ours, twin] = race([asText, builtIn], n === 8 ? 5001 : 41);
    const [{ iterations, x }, peers] = [asText(), inNumPy(n)];
    const sum = x.reduce((total, entry) => total + entry, 0);
    for (const peer of peers)
      if (peer.iterations !== iterations || Math.abs(peer.sum - sum) > 1e-6)
        throw new Error(
          `The text took ${iterations} iterations to the sum ${sum}, but NumPy ${peer.iterations} to ${peer.sum}.`,
        );
    const [same, tuned] = peers.map(({ seconds }) => 1000 * seconds);
    report(
      `Algorithm 4.2 as text, Table 2, n = ${n}`,
      `${short(ours)} ms`,
      same
        ? `the same loop in NumPy, ${short(same)} ms; tuned by hand, ${short(tuned)} ms`
        : "needs python3 with NumPy",
      "faster than the same loop",
      same ? ours < same : null,
    );
    if (n === 256)
      report(
        "the same beside the built-in one",
        `${short(ours / twin)}× its time`,
        `${short(twin)} ms`,
        "within 3×",
        ours <= 3 * twin,
      );
  }
}

/**
 * The megabytes of a new wasm instance, before and after it has solved a scenario and drawn it at each place.
 * @param {Scenario} scenario
 * @param {Partial<Scenario>[]} places
 */
async function memoryFor(scenario, places) {
  /** @type {typeof import("../pkg/ncp_explorer.js")} */
  const own = await import(`${GLUE}?${crypto.randomUUID()}`);
  const { memory } = own.initSync({ module });
  const before = memory.buffer.byteLength / 1e6;
  const session = new own._Session(scenario.problem);
  session.solve(runsOf(scenario), () => {});
  for (const place of places)
    session.picture(viewOf({ ...scenario, ...place }));
  return [before, memory.buffer.byteLength / 1e6];
}

export async function typedStepping() {
  const method = algorithmAsText();
  /** @type {Scenario} */
  const traced = {
    ...OPENING,
    ...RULE,
    problem: tableTwo(256),
    start: null,
    merits: ["fb"],
    method: "descent",
  };
  const iterations = Array.from({ length: 50 }, (_, at) => ({ k: 27 * at }));
  const lines = iterations.flatMap(({ k }) =>
    [0, 1, 2, 3].map((line) => ({ k, line })),
  );
  const [empty, trace] = await memoryFor(traced, iterations);
  const [, unstepped] = await memoryFor({ ...traced, method }, iterations);
  const [, stepped] = await memoryFor(
    { ...traced, method, page: "lab" },
    lines,
  );
  report(
    "stepping through 200 lines of that run",
    `adds ${short(stepped - unstepped)} MB to its ${short(unstepped - empty)} MB`,
    `the built-in run with its trace, ${short(trace - empty)} MB`,
    "no more than a trace",
    stepped - unstepped <= trace - empty,
  );
}
