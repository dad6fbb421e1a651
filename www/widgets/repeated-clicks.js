// When a click replaces what is under the pointer, the rest of a double click must not reach what has come in its place.

let isDropping = false;

/** @param {MouseEvent} event */
function dropIfRepeated(event) {
  isDropping &&= event.detail > 1;
  if (!isDropping) return;
  event.preventDefault();
  event.stopPropagation();
}

// The press would move the focus and select a word.
addEventListener("mousedown", dropIfRepeated, { capture: true });
addEventListener("click", dropIfRepeated, { capture: true });

/** Holds until the next single click. */
export function dropRepeatedClicks() {
  isDropping = true;
}
