// Holds the page's one scenario, and its history.
/** @import { Scenario } from "../types.js" */
import { Signal } from "./signal.js";

const HISTORY_LENGTH = 200;
/** Changes of one gesture that follow each other within this time are undone together. */
const GESTURE_PAUSE_MS = 1200;

/** What changes at every frame of a drag or a replay. */
const MOVING = ["start", "k", "line"];

export class Store {
  /** @type {Signal<Scenario>} */
  changed = new Signal();
  /** @type {Signal<Scenario>} */
  #settingsChanged = new Signal();
  /** @type {Scenario[]} */
  #past = [];
  /** @type {Scenario[]} */
  #future = [];
  #gesture = { name: "", time: 0 };

  /** @param {Scenario} scenario */
  constructor(scenario) {
    this.scenario = scenario;
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  /**
   * Calls `listener` now and after every change.
   * @param {(scenario: Scenario) => void} listener
   */
  watch(listener) {
    this.changed.on(listener);
    listener(this.scenario);
  }

  /**
   * Like `watch`, but not while only the start or the iteration moves, which they do at every frame.
   * @param {(scenario: Scenario) => void} listener
   */
  watchSettings(listener) {
    this.#settingsChanged.on(listener);
    listener(this.scenario);
  }

  /**
   * A change that can be undone.
   * @param {Partial<Scenario>} patch
   * @param {string} [gesture] names a stream of changes, such as typing in one field
   */
  change(patch, gesture = "") {
    const time = performance.now();
    if (
      !gesture ||
      gesture !== this.#gesture.name ||
      time - this.#gesture.time > GESTURE_PAUSE_MS
    ) {
      this.#past = [...this.#past.slice(1 - HISTORY_LENGTH), this.scenario];
    }
    this.#gesture = { name: gesture, time };
    this.#future = [];
    this.adjust(patch);
  }

  /**
   * A change that is no step of its own in the history, such as moving the timeline.
   * @param {Partial<Scenario>} patch
   */
  adjust(patch) {
    // A line is a place within one iteration.
    const line = "k" in patch ? null : this.scenario.line;
    this.scenario = { ...this.scenario, line, ...patch };
    if (Object.keys(patch).some((key) => !MOVING.includes(key)))
      this.#settingsChanged.emit(this.scenario);
    this.changed.emit(this.scenario);
  }

  undo() {
    this.#travel(this.#past, this.#future);
  }

  redo() {
    this.#travel(this.#future, this.#past);
  }

  /**
   * @param {Scenario[]} from
   * @param {Scenario[]} to
   */
  #travel(from, to) {
    const scenario = from.pop();
    if (!scenario) return;
    to.push(this.scenario);
    this.#gesture.name = "";
    this.adjust({ ...scenario, present: this.scenario.present });
  }
}
