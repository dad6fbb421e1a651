// Keeps the picture in step with the scenario. One request is under way at a time, so none can overtake another.
/** @import { Engine } from "./engine.js" */
/** @import { Store } from "../state/store.js" */
/** @import { Fault, Progress, Scenario, Shown } from "../types.js" */
import { runsOf, selectedIteration } from "../state/scenario.js";
import { Signal } from "../state/signal.js";
import { STOPPED } from "./engine.js";
import { Lifeline } from "./lifeline.js";

/** Work that lasts longer shows its progress, and gives way to a newer scenario. */
const PATIENCE_MS = 300;
/** A cancelled run that has not answered by then is in work that cannot be stopped. */
const GRACE_MS = 2000;

/** During a drag, words follow the pictures at this pace: laying them out costs as much as drawing. */
const WORDS_EVERY_MS = 80;

/** @typedef {"kept" | "finished" | "dropped"} Fate Of cancelled runs: kept as far as they came, done anyway, or lost. */
/** @typedef {"slow" | "failed" | "cancelled"} Lag Why the picture is not of the scenario. */

/**
 * Whether both have the same problem and runs.
 * @param {Scenario} one
 * @param {Scenario} other
 */
const needSameWork = (one, other) =>
  one.problem === other.problem &&
  JSON.stringify(runsOf(one)) === JSON.stringify(runsOf(other));

export class Explorer {
  /** @type {Shown | null} */
  shown = null;
  /** @type {Signal<Shown>} */
  drawn = new Signal();
  /** After `drawn`, but not for every frame of a drag. @type {Signal<Shown>} */
  told = new Signal();
  /** Before the first picture of each problem. @type {Signal<Shown>} */
  described = new Signal();
  /** Null once the scenario is good again. @type {Signal<Fault | null>} */
  failed = new Signal();
  /** Null when the slow work has ended. @type {Signal<Partial<Progress> | null>} */
  working = new Signal();
  /** @type {Signal<void>} */
  lagChanged = new Signal();

  #store;
  /** The scenario whose work was dropped. It is not taken up again unasked. @type {Scenario | null} */
  #abandoned = null;
  #hasFailed = false;
  #isOutdated = false;
  /** The scenario being worked on. @type {Scenario | null} */
  #current = null;
  #isSlow = false;
  #lifeline = new Lifeline();
  /** The latest word from the runs under way. @type {Progress | null} */
  #progress = null;
  /** Is told what has become of the work since it was cancelled. @type {((fate: Fate) => void) | null} */
  #onCancelled = null;
  #running = Promise.resolve();
  /** @type {number | null} */
  #hovered = null;
  /** @type {number | null} */
  #rolled = null;
  #isDragging = false;
  #wordsTimer = 0;
  /** @type {Float64Array | null} */
  #dragTarget = null;

  /**
   * @param {Store} store
   * @param {Engine} engine
   */
  constructor(store, engine) {
    this.#store = store;
    this.engine = engine;
    store.changed.on(() => this.refresh());
  }

  /** @returns {Lag | null} */
  get lag() {
    if (this.#abandoned) return "cancelled";
    if (this.#isSlow) return "slow";
    return this.#hasFailed ? "failed" : null;
  }

  /**
   * Shows an iteration for as long as the pointer is on it.
   * @param {number | null} iteration
   */
  hover(iteration) {
    if (iteration === this.#hovered || this.#isDragging) return;
    this.#hovered = iteration;
    this.refresh();
  }

  /**
   * Rolls the balls to `time`, which counts iterations and their fractions.
   * @param {number} time
   */
  roll(time) {
    this.#moveTo(Math.floor(time), time % 1);
  }

  /** @param {number} iteration */
  select(iteration) {
    this.#moveTo(iteration, null);
  }

  /** @param {number} iteration @param {number | null} rolled */
  #moveTo(iteration, rolled) {
    const isEnd = iteration >= (this.shown?.picture.last ?? 0);
    [this.#hovered, this.#rolled] = [null, isEnd ? null : rolled];
    this.#store.adjust(
      isEnd ? { k: null, suspense: false } : { k: Math.max(0, iteration) },
    );
  }

  /** Puts the balls back on the selected iteration. */
  stopRolling() {
    if (this.#rolled === null) return;
    this.#rolled = null;
    this.refresh();
  }

  get isDragging() {
    return this.#isDragging;
  }

  /**
   * Moves the start to a point of the plane, where NaN keeps a coordinate. The landscape holds still until `release`.
   * @param {Float64Array} point
   */
  drag(point) {
    this.#dragTarget = point;
    if (this.#isDragging) return this.refresh();
    [this.#isDragging, this.#hovered] = [true, null];
    this.#store.change({ window: this.shown?.picture.window ?? null });
  }

  release() {
    if (!this.#isDragging) return;
    this.#isDragging = false;
    // A fitted plane turns with the new paths, so the old window means nothing in it.
    this.#store.adjust(this.#store.scenario.bestFit ? { window: null } : {});
  }

  /** Resolves when the picture matches the scenario. */
  settled() {
    return this.#running;
  }

  /**
   * Stops the work under way. A second call does not wait for its runs.
   * @returns {Promise<Fate>}
   */
  async cancel() {
    this.#dragTarget = null;
    if (this.#progress && !this.#progress.isCancelled && !this.#onCancelled) {
      this.#lifeline.cut();
      /** @type {Fate} */
      const fate = await new Promise((resolve) => {
        this.#onCancelled = resolve;
        setTimeout(resolve, GRACE_MS, "dropped");
      });
      this.#onCancelled = null;
      if (fate !== "dropped") return fate;
    }
    [this.#isOutdated, this.#abandoned] = [false, this.#store.scenario];
    this.engine.stop();
    return "dropped";
  }

  /** Takes up work that was dropped. */
  resume() {
    this.#abandoned = null;
    this.refresh();
  }

  refresh() {
    if (this.#abandoned && needSameWork(this.#abandoned, this.#store.scenario))
      return;
    this.#abandoned = null;
    this.#isOutdated = true;
    if (this.#current) this.#giveWayIfSuperseded();
    else this.#running = this.#work();
  }

  #giveWayIfSuperseded() {
    const [old, fresh] = [this.#current, this.#store.scenario];
    if (old && this.#isSlow && !needSameWork(old, fresh)) this.engine.stop();
  }

  async #work() {
    document.body.dataset.state = "working";
    while (this.#isOutdated) {
      this.#current = this.#store.scenario;
      const timer = setTimeout(() => {
        this.#isSlow = true;
        this.working.emit({});
        this.lagChanged.emit();
        this.#giveWayIfSuperseded();
      }, PATIENCE_MS);
      let isDrawn = false;
      try {
        await this.#step();
        isDrawn = true;
      } catch (fault) {
        if (fault !== STOPPED && !this.#isOutdated)
          this.#fail(/** @type {Fault} */ (fault));
      }
      clearTimeout(timer);
      this.#progress = null;
      this.#onCancelled?.("finished");
      if (this.#isSlow) this.working.emit(null);
      this.#isSlow = false;
      this.lagChanged.emit();
      if (isDrawn) await this.#refine();
    }
    this.#current = null;
    document.body.dataset.state = "ready";
  }

  /** Has the landscape worked on in small portions, until a finer one can be drawn or something else is wanted. */
  async #refine() {
    while (
      this.shown?.picture.isCoarse &&
      !this.#isOutdated &&
      !this.#isDragging
    ) {
      const isFiner = await this.engine
        .call(this.shown.scenario.problem, "refine")
        .catch(() => null);
      if (isFiner === null) return;
      this.#isOutdated ||= isFiner;
    }
  }

  async #step() {
    const [scenario, startAt] = [this.#store.scenario, this.#dragTarget];
    [this.#dragTarget, this.#isOutdated] = [null, false];
    const {
      problem,
      suspense,
      subject,
      relief,
      cones,
      shading,
      axes,
      bestFit,
      window,
      quantity,
      abscissa,
      tab,
    } = scenario;
    const replay = {
      k: selectedIteration(scenario),
      rolled: this.#rolled,
      suspense,
      isAsking: scenario.lesson?.answer === null,
      isExercise: scenario.exercise !== null,
    };
    const hasViews = !scenario.hide.includes("details");
    const pointer = { hovered: this.#hovered, hold: this.#isDragging };
    const view = {
      subject,
      relief,
      cones,
      shading,
      axes,
      bestFit,
      window,
      quantity,
      abscissa,
      tab: hasViews ? tab : "side",
      ...replay,
      ...pointer,
    };
    const report = (/** @type {Progress} */ progress) => {
      this.#progress = progress;
      if (progress.isCancelled) this.#onCancelled?.("kept");
      if (this.#isSlow) this.working.emit(progress);
    };
    const [description, { picture, start }] = await Promise.all([
      this.shown?.scenario.problem === problem
        ? this.shown.description
        : this.engine.call(problem, "describe"),
      this.engine.call(
        problem,
        "picture",
        {
          runs: runsOf(scenario),
          view,
          startAt,
          lifeline: this.#lifeline.ends,
        },
        report,
      ),
    ]);
    if (problem !== this.#store.scenario.problem) return;
    if (start) {
      // Nothing is under way now that the new start could supersede.
      this.#current = { ...this.#store.scenario, start };
      // The picture already shows this start, so storing it calls for no other.
      const wasOutdated = this.#isOutdated;
      this.#store.adjust({ start });
      this.#isOutdated = wasOutdated;
    }
    const isNewProblem = description !== this.shown?.description;
    this.shown = {
      scenario: start ? { ...scenario, start } : scenario,
      description,
      picture,
    };
    this.#fail(null);
    if (isNewProblem) this.described.emit(this.shown);
    this.drawn.emit(this.shown);
    if (!this.#isDragging) this.#tell();
    else
      this.#wordsTimer ||= self.setTimeout(() => this.#tell(), WORDS_EVERY_MS);
  }

  /** @param {Fault | null} fault */
  #fail(fault) {
    this.#hasFailed = fault !== null;
    this.failed.emit(fault);
  }

  #tell() {
    clearTimeout(this.#wordsTimer);
    this.#wordsTimer = 0;
    if (this.shown) this.told.emit(this.shown);
  }
}
