// Picks the npm package's TypeScript declarations from those of the wasm. The rest serve the page, and are no promise.

/** One declaration with its comment. Only its first and last lines begin in the first column. */
const DECLARATION =
  /^(?:\/\*\*\n(?: \*.*\n)+)?export (?:interface|type|function) (\w+).*\n(?:[ }].*\n)*/gm;
const COMMENT = /\/\*\*[^]*?\*\//g;

/**
 * The declarations of `functions`, and of every type that they lead to.
 * @param {string} source wasm-bindgen's .d.ts file
 * @param {string[]} functions
 */
export function declarationsOf(source, functions) {
  const byName = new Map(
    [...source.matchAll(DECLARATION)].map(([text, name]) => [name, text]),
  );
  // A loop over a set also visits what is added to it on the way.
  const needed = new Set(functions);
  return Array.from(needed.values(), (name) => {
    const text = byName.get(name);
    if (!text) throw new Error(`The wasm does not declare ${name}.`);
    for (const [word] of text.replace(COMMENT, "").matchAll(/\b[A-Z]\w+/g))
      if (byName.has(word)) needed.add(word);
    return text;
  }).join("\n");
}
