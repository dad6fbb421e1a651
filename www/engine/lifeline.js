// Lets the page stop a worker's run without ending the worker, which would lose the run's best point.
// A busy worker reads no messages, and shared memory needs headers that a static host does not send.
// It can still ask whether a blob's address exists, and that request never leaves the browser.

/** @typedef {{ line: string, spare: string }} Ends The spare is never cut, so it shows whether asking works at all. */

const newAddress = () => URL.createObjectURL(new Blob());

export class Lifeline {
  /** For the worker. @type {Ends} */
  ends = { line: newAddress(), spare: newAddress() };

  /** Work that was given the present ends stops. Later work gets new ones. */
  cut() {
    URL.revokeObjectURL(this.ends.line);
    this.ends = { ...this.ends, line: newAddress() };
  }
}

/** @param {string} address */
function exists(address) {
  const request = new XMLHttpRequest();
  try {
    request.open("GET", address, false);
    request.send();
    return true;
  } catch {
    return false;
  }
}

/** @type {boolean | undefined} */
let canAsk;

/**
 * A worker of a page on file:// or in a sandbox may not ask, and a host's policy may forbid it too.
 * @param {Ends} ends
 */
export const holds = ({ spare }) =>
  (canAsk ??= !spare.startsWith("blob:null") && exists(spare));

/** @param {Ends} ends */
export const isCut = (ends) => holds(ends) && !exists(ends.line);
