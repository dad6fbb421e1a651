// Keeps the columns of a wide tableau that the ratio test needs in view: the basis, the pivot's, q and the ratio.

/** @type {WeakSet<Element>} */
const arranged = new WeakSet();

/** @param {Element} card */
export function arrangeTableau(card) {
  const table = card.querySelector("table");
  if (!table?.parentElement || arranged.has(table)) return;
  arranged.add(table);
  const heads = [...table.rows[0].cells];
  const q = heads.map((head) => head.textContent).lastIndexOf("q");
  for (const { cells } of table.rows)
    [cells[0], ...[...cells].slice(q)].forEach((cell) =>
      cell.classList.add("held"),
    );
  // A pixel of overlap, so that nothing shows through between the two.
  table.style.setProperty(
    "--ratio-width",
    `${(heads[q + 1]?.offsetWidth ?? 1) - 1}px`,
  );
  const entering =
    table.querySelector("td.pivot") ?? table.querySelector("td.marked");
  if (!entering) return;
  const [{ left, right }, basis] = [entering, heads[0]].map((cell) =>
    cell.getBoundingClientRect(),
  );
  const [behindBasis, behindQ] = [
    basis.right - left,
    right - heads[q].getBoundingClientRect().left,
  ];
  table.parentElement.scrollLeft +=
    Math.max(0, behindQ) - Math.max(0, behindBasis);
}
