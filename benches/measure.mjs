// Timing, and the table of results.

/**
 * @param {number[]} values
 * @param {number} share
 */
export function quantile(values, share) {
  return values.toSorted((a, b) => a - b)[
    Math.min(values.length - 1, Math.floor(share * values.length))
  ];
}

/**
 * The median milliseconds of each task. They take turns, so that a busy moment hits all alike.
 * @param {(() => unknown)[]} tasks
 * @param {number} [rounds] after one for warming up
 */
export function race(tasks, rounds = 7) {
  const times = Array.from({ length: rounds + 1 }, () =>
    tasks.map((task) => {
      const began = performance.now();
      task();
      return performance.now() - began;
    }),
  );
  return tasks.map((_, index) =>
    quantile(
      times.slice(1).map((round) => round[index]),
      0.5,
    ),
  );
}

/** @param {number} value */
export const short = (value) => String(Number(value.toPrecision(3)));

/**
 * @param {string} work
 * @param {string} ours
 * @param {string} peer
 * @param {string} target
 * @param {boolean | null} isMet null where it could not be measured
 */
export function report(work, ours, peer, target, isMet) {
  console.log(
    `| ${work} | ${ours} | ${peer} | ${target} | ${isMet === null ? "–" : isMet ? "yes" : "**no**"} |`,
  );
}
