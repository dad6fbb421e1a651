/**
 * The message for a part of the page that is fetched when it is first needed, and has not come.
 * @param {string} part
 */
export function notLoaded(part) {
  return navigator.onLine
    ? `${part} could not be loaded: the site has been updated since this page was opened, or cannot be reached. Reload the page.`
    : `${part} could not be loaded: this computer is offline. Reload the page once it is connected.`;
}
