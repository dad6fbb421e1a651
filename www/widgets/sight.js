// Brings parts of the page into sight. The browser's own ways to do so also scroll the page around a frame.

/**
 * Scrolls each box around `target` as little as it takes.
 * @param {Element} target
 */
export function bringIntoView(target) {
  for (let box = target.parentElement; box; box = box.parentElement) {
    const { scrollPaddingTop, scrollPaddingBottom } = getComputedStyle(box);
    const edge =
      box === document.documentElement ? 0 : box.getBoundingClientRect().top;
    const { top, bottom } = target.getBoundingClientRect();
    const toTop = top - edge - (parseFloat(scrollPaddingTop) || 0);
    const toBottom =
      bottom - edge - box.clientHeight + (parseFloat(scrollPaddingBottom) || 0);
    // With opposite signs, it fits the box already or fills it.
    if (toTop * toBottom > 0)
      box.scrollTop += Math.abs(toTop) < Math.abs(toBottom) ? toTop : toBottom;
  }
}

/** @param {Element | null | undefined} target */
export function giveFocus(target) {
  if (!(target instanceof HTMLElement)) return;
  target.focus({ preventScroll: true });
  bringIntoView(target);
}

/** @param {HTMLDialogElement} dialog */
export function openDialog(dialog) {
  if (dialog.open) return;
  // While it is inert, opening it moves no focus, and so scrolls nothing.
  dialog.inert = true;
  dialog.showModal();
  dialog.inert = false;
  const controls = dialog.querySelectorAll("[tabindex], input, select, button");
  giveFocus([...controls].find((control) => control.getClientRects().length));
}

/** A form cannot close a dialog in a sandbox, so buttons do. */
export function mountDialogs() {
  document.addEventListener("click", ({ target }) => {
    if (target instanceof Element)
      target.closest("[data-closes]")?.closest("dialog")?.close();
  });
}
