// Moves through a lesson with the keys that a clicker sends.

const STEPS = new Map([
  ["PageDown", 1],
  ["ArrowRight", 1],
  ["ArrowDown", 1],
  ["PageUp", -1],
  ["ArrowLeft", -1],
  ["ArrowUp", -1],
]);

/**
 * 1 to go on, −1 to go back, and 0 if the key is meant for something else.
 * @param {KeyboardEvent} event
 */
export function stepOf(event) {
  const { key, target, altKey, ctrlKey, metaKey, shiftKey } = event;
  if (altKey || ctrlKey || metaKey || shiftKey || event.defaultPrevented)
    return 0;
  if (document.querySelector("dialog[open]")) return 0;
  // A control keeps its arrows. The page keys work even there, since a slider keeps the focus after it is moved.
  const isOnControl =
    target instanceof Element &&
    target.matches("input, select, textarea, .table-box");
  const wouldScroll =
    /Up|Down/.test(key) && document.documentElement.scrollHeight > innerHeight;
  return key.startsWith("Arrow") && (isOnControl || wouldScroll)
    ? 0
    : (STEPS.get(key) ?? 0);
}
