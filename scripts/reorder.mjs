// Puts a wasm's functions that resemble each other side by side, since gzip sees only the last 32 KB.
// That spares 28 KB of the download, and changes nothing else.
import binaryen from "binaryen";

/** Functions resemble each other by the runs of this many bytes that they share. */
const RUN = 6;
/** The bytes before a function that it is compared with. */
const WINDOW = 26_000;
const [HEADER, CODE_SECTION] = [8, 10];

/** The code of each function that is not imported. @param {Uint8Array} wasm */
function bodiesOf(wasm) {
  let at = HEADER;
  const number = () => {
    let value = 0;
    for (let shift = 0, byte = 128; byte >= 128; shift += 7)
      value += ((byte = wasm[at++]) % 128) * 2 ** shift;
    return value;
  };
  const sized = () => {
    const length = number();
    return Buffer.from(wasm.subarray(at, (at += length)));
  };
  while (wasm[at++] !== CODE_SECTION) sized();
  number();
  return Array.from({ length: number() }, sized);
}

/**
 * Each next one is that with the largest share of its runs in the window. A rare run counts for more.
 * @param {Buffer[]} bodies
 */
function greedyOrder(bodies) {
  /** @type {Map<string, { owners: number[], inWindow: number }>} */
  const known = new Map();
  const runs = bodies.map((body, owner) => {
    const text = body.toString("latin1");
    const own = new Set(Array.from(body, (_, at) => text.slice(at, at + RUN)));
    return Array.from(own, (key) => {
      const run = known.get(key) ?? { owners: [], inWindow: 0 };
      known.set(key, run);
      run.owners.push(owner);
      return run;
    });
  });
  const scores = bodies.map(() => 0);
  /** @param {number} body @param {1 | -1} way into the window, or out of it */
  const move = (body, way) => {
    for (const run of runs[body]) {
      const change = Math.sign(run.inWindow + way) - Math.sign(run.inWindow);
      run.inWindow += way;
      const weight = change / Math.sqrt(run.owners.length);
      if (change)
        for (const owner of run.owners)
          scores[owner] += weight / runs[owner].length;
    }
  };
  const order = [];
  for (let [first, length] = [0, 0]; order.length < bodies.length;) {
    const next = scores.indexOf(Math.max(...scores));
    order.push(next);
    scores[next] = -Infinity;
    move(next, 1);
    for (
      length += bodies[next].length;
      length > WINDOW && first < order.length - 1;
      first++
    ) {
      length -= bodies[order[first]].length;
      move(order[first], -1);
    }
  }
  return order;
}

/** @param {binaryen.Module} module */
export function reorder(module) {
  const all = Array.from({ length: module.getNumFunctions() }, (_, index) =>
    binaryen.getFunctionInfo(module.getFunctionByIndex(index)),
  );
  const defined = all.filter(({ body }) => body);
  for (const place of greedyOrder(bodiesOf(module.emitBinary()))) {
    const { name, params, results, vars, body } = defined[place];
    module.removeFunction(name);
    module.addFunction(name, params, results, vars, body);
  }
}
