// Long work in the pool, with a progress bar and a button that stops or repeats it.
/** @import { Fault } from "../types.js" */
import { actionButton, element, setText } from "../dom.js";
import { STOPPED } from "../engine/engine.js";

/** @typedef {(signal: AbortSignal, report: (share: number) => void) => Promise<void>} Work */

export class Job {
  #bar = element("progress");
  #text = element("span", { class: "muted", role: "status" });
  #button = actionButton("", () => this.#toggle(), { class: "plain" });
  root = element(
    "div",
    { class: "row job", "data-job": "idle" },
    this.#bar,
    this.#text,
    this.#button,
  );
  #controller = new AbortController();
  /** @type {unknown[]} */
  #key = [];
  /** @type {Work | null} */
  #work = null;

  #labels;

  /**
   * @param {string} name what is being computed
   * @param {[string, string]} [labels] of its button, while it runs and once it is stopped
   */
  constructor(name, labels = ["Stop", "Start again"]) {
    this.#labels = labels;
    this.#bar.setAttribute("aria-label", name);
  }

  /**
   * Starts `work`, unless the work under way or done is for the same `key`.
   * @param {unknown[]} key
   * @param {Work} work
   */
  ensure(key, work) {
    if (
      key.length === this.#key.length &&
      key.every((part, index) => part === this.#key[index])
    )
      return;
    [this.#key, this.#work] = [key, work];
    void this.#run();
  }

  /** Stops unfinished work that is no longer wanted. */
  drop() {
    if (this.root.dataset.job !== "running") return;
    this.#controller.abort();
    this.#key = [];
    this.#show("idle", "");
  }

  #toggle() {
    if (this.root.dataset.job !== "running") return void this.#run();
    this.#controller.abort();
    this.#show("stopped", "Stopped.");
  }

  async #run() {
    this.#controller.abort();
    const controller = (this.#controller = new AbortController());
    this.#bar.value = 0;
    this.#show("running", "");
    try {
      await this.#work?.(
        controller.signal,
        (share) => (this.#bar.value = share),
      );
      if (!controller.signal.aborted) this.#show("done", "");
    } catch (fault) {
      if (fault !== STOPPED && !controller.signal.aborted)
        this.#show("failed", /** @type {Fault} */ (fault).message);
      controller.abort();
    }
  }

  /** @param {"idle" | "running" | "stopped" | "failed" | "done"} state @param {string} text */
  #show(state, text) {
    this.root.dataset.job = state;
    setText(this.#text, text);
    setText(this.#button, this.#labels[state === "running" ? 0 : 1]);
  }
}
