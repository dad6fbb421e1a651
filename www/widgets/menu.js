// Makes each <details class="menu"> behave as a menu: one is open at a time, and only while it is in use.

/** @param {(menu: Element) => boolean} [stays] */
function closeMenus(stays = () => false) {
  for (const menu of document.querySelectorAll(".menu[open]")) {
    if (stays(menu)) continue;
    if (menu.contains(document.activeElement))
      menu.querySelector("summary")?.focus({ preventScroll: true });
    menu.removeAttribute("open");
  }
}

/**
 * The meaning of a term belongs to the menu that it was opened from.
 * @param {Element} menu
 * @param {EventTarget | null} target
 */
const isPartOf = (menu, target) =>
  target instanceof Element &&
  (menu.contains(target) || target.closest("#meaning") !== null);

export function mountMenus() {
  for (const type of ["pointerdown", "focusin"])
    document.addEventListener(type, ({ target }) =>
      closeMenus((menu) => isPartOf(menu, target)),
    );
  // Captured, since choosing may take the button off the page.
  const onClick = (/** @type {Event} */ { target }) => {
    if (target instanceof Element && target.closest(".options button"))
      closeMenus();
  };
  document.addEventListener("click", onClick, { capture: true });
  document.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || !document.querySelector(".menu[open]"))
      return;
    // Otherwise the same key would end a presentation.
    event.stopPropagation();
    closeMenus();
  });
}
