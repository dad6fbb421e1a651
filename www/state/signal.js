/**
 * Calls its listeners with each value it is given.
 * @template T
 */
export class Signal {
  /** @type {((value: T) => void)[]} */
  #listeners = [];
  /** @type {((value: T) => void)[]} */
  #awaiting = [];

  /** @param {(value: T) => void} listener */
  on(listener) {
    this.#listeners.push(listener);
  }

  /** @returns {Promise<T>} */
  next() {
    return new Promise((resolve) => this.#awaiting.push(resolve));
  }

  /** @param {T} value */
  emit(value) {
    for (const resolve of this.#awaiting.splice(0)) resolve(value);
    for (const listener of this.#listeners) listener(value);
  }
}
