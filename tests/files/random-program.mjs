// Writes a random convex program as an MPS file. It is feasible and bounded, so it has an optimum.

/** Names that the formula language takes for something else, or for one another. */
const NAMES =
  "e pi x x1 x_1 X1 x01 y.1 y(2) alpha sum exp F1 G1 start z_i z2 a#b".split(
    " ",
  );
/** Where the fields of the fixed form begin. */
const COLUMNS = [1, 4, 14, 24];
const BOX = 50;

/** Whole numbers from `low` to `high`, by Park and Miller's generator. @param {number} seed */
function generator(seed) {
  let state = seed * 7919;
  return (/** @type {number} */ low, /** @type {number} */ high) => {
    state = (state * 48271) % 2147483647;
    return low + (state % (high - low + 1));
  };
}

/**
 * @param {number} seed
 * @param {"free" | "fixed"} form In the fixed form, the rows' names hold a blank.
 */
export function randomProgram(seed, form) {
  const draw = generator(seed);
  const unused = [...NAMES];
  const names = Array.from(
    { length: draw(1, 6) },
    () => unused.splice(draw(0, unused.length - 1), 1)[0],
  );
  const point = names.map(() => draw(0, 4));
  const sense = draw(0, 1) ? 1 : -1;

  const rows = Array.from({ length: draw(0, 5) }, () => {
    const entries = names.map(() => (draw(0, 2) ? draw(-8, 8) / 2 : 0));
    const value = entries.reduce((sum, entry, j) => sum + entry * point[j], 0);
    const [kind, range] = ["LGE"[draw(0, 2)], draw(0, 1) * draw(-6, 6)];
    const direction = { L: 1, G: -1, E: -Math.sign(range) }[kind] ?? 0;
    return { kind, entries, range, side: value + direction / 2 };
  });
  for (const name of names)
    rows.push({
      kind: "L",
      entries: names.map((other) => Number(other === name)),
      range: 2 * BOX,
      side: BOX,
    });
  const label = (/** @type {number} */ i) =>
    form === "free" ? `r_${i}` : `row ${i}`;

  /** @type {(string | (string | number)[])[]} */
  const lines = ["NAME", "OBJSENSE", ["", sense > 0 ? "MIN" : "MAX"], "ROWS"];
  lines.push(["N", "cost"], ...rows.map(({ kind }, i) => [kind, label(i)]));
  lines.push("COLUMNS");
  names.forEach((name, j) => {
    lines.push(["", name, "cost", draw(-9, 9)]);
    rows.forEach(({ entries }, i) => {
      if (entries[j]) lines.push(["", name, label(i), entries[j]]);
    });
  });
  lines.push("RHS", ["", "rhs", "cost", draw(-3, 3)]);
  lines.push(...rows.map(({ side }, i) => ["", "rhs", label(i), side]));
  lines.push("RANGES");
  rows.forEach(({ range }, i) => {
    if (range) lines.push(["", "range", label(i), range]);
  });
  lines.push("BOUNDS");
  names.forEach((name, j) => {
    const values = {
      LO: point[j] - draw(0, 6),
      UP: point[j] + draw(1, 6),
      FX: point[j],
    };
    const kinds = ["", "LO", "UP", "LO UP", "FX", "FR", "MI", "MI UP", "PL"][
      draw(0, 8)
    ];
    for (const kind of kinds.split(" ").filter(Boolean))
      lines.push([kind, "bound", name, Reflect.get(values, kind) ?? ""]);
  });
  const section = ["", "QUADOBJ", "QMATRIX"][draw(0, 2)];
  if (section) {
    lines.push(section);
    // A dominant diagonal makes it convex.
    names.forEach((name, i) =>
      names.forEach((other, j) => {
        const entry = i === j ? 7 + i : ((i + j + seed) % 3) - 1;
        if (entry && (j >= i || section === "QMATRIX"))
          lines.push(["", name, other, sense * entry]);
      }),
    );
  }
  lines.push("ENDATA\n");
  /** @param {(string | number)[]} fields */
  const joined = (fields) =>
    form === "free"
      ? ` ${fields.join(" ")}`
      : fields.reduce(
          (line, field, at) => `${line}`.padEnd(COLUMNS[at]) + field,
          "",
        );
  return lines
    .map((line) => (Array.isArray(line) ? joined(line) : line))
    .join("\n");
}
