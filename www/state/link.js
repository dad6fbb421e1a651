// A scenario as the part of a link after #. docs/links.md has the format.
/** @import { Scenario } from "../types.js" */
import { OPENING, VERSION } from "./scenario.js";
import { validScenario } from "./validation.js";

/** Longer links are cut by mail and chat programs. */
const LONGEST_LINK = 8000;
const LARGEST_UNPACKED = 4 << 20;

/** Chat programs read _ and - as markup and drop punctuation at the end, so a link has only letters and digits. */
const ESCAPES = new Map([
  ["Z", "Za"],
  ["+", "Zb"],
  ["/", "Zc"],
  ["=", ""],
]);
const UNESCAPES = new Map(
  [...ESCAPES].map(([plain, escaped]) => [escaped, plain]),
);

/**
 * @param {BlobPart} data
 * @param {CompressionStream | DecompressionStream} transform
 */
async function through(data, transform) {
  const reader = new Blob([data]).stream().pipeThrough(transform).getReader();
  /** @type {Uint8Array<ArrayBuffer>[]} */
  const chunks = [];
  for (
    let size = 0, next;
    !(next = await reader.read()).done;
    chunks.push(next.value)
  ) {
    size += next.value.length;
    if (size > LARGEST_UNPACKED) throw new RangeError("too large");
  }
  return new Blob(chunks);
}

/**
 * Spares the page from writing out millions of numbers just to learn that they do not fit.
 * @param {Scenario["problem"]} problem
 */
function isHuge(problem) {
  if (!("M" in problem)) return false;
  return (
    (Array.isArray(problem.M)
      ? problem.M.length ** 2
      : (problem.M?.values?.length ?? 0) + problem.q?.length) >
    20 * LONGEST_LINK
  );
}

/**
 * Null if the scenario is too large for a link.
 * @param {Scenario} scenario
 */
export async function toFragment(scenario) {
  const holders = [scenario, ...(scenario.study?.problems ?? [])];
  if (holders.some(({ problem }) => isHuge(problem))) return null;
  const opening = new Map(Object.entries(OPENING));
  const changed = Object.entries(scenario).filter(
    ([key, value]) =>
      key === "problem" ||
      JSON.stringify(value) !== JSON.stringify(opening.get(key)),
  );
  const json = JSON.stringify(Object.fromEntries(changed));
  if (json.length > 50 * LONGEST_LINK) return null;
  const packed = new Uint8Array(
    await (await through(json, new CompressionStream("deflate"))).arrayBuffer(),
  );
  if (packed.length > LONGEST_LINK) return null;
  const letters = btoa(String.fromCharCode(...packed)).replace(
    /[Z+/=]/g,
    (plain) => ESCAPES.get(plain) ?? "",
  );
  return letters.length <= LONGEST_LINK ? `v${VERSION}x${letters}` : null;
}

/**
 * Throws an error that says what is wrong with the link.
 * @param {string} fragment
 */
export async function fromFragment(fragment) {
  // Mail programs wrap and quote lines, and a sentence's punctuation gets copied along.
  const [, version, letters] =
    /^v(\d+)x(.*)$/.exec(fragment.replace(/%[0-9a-f]{2}|[^a-z0-9]/gi, "")) ??
    [];
  if (Number(version) > VERSION)
    throw new Error("It was made by a newer version of the explorer.");
  let stored;
  try {
    const packed = Uint8Array.from(
      atob(letters.replace(/Z./g, (escaped) => UNESCAPES.get(escaped) ?? "!")),
      (byte) => byte.charCodeAt(0),
    );
    stored = JSON.parse(
      await (await through(packed, new DecompressionStream("deflate"))).text(),
    );
  } catch (cause) {
    throw new Error("It is damaged, or was cut short when it was copied.", {
      cause,
    });
  }
  return validScenario(stored, Number(version));
}
