// Keeps the picture in step with the scenario. One request is under way at a time, so none can overtake another.
/** @import { Engine } from "./engine.js" */
/** @import { Store } from "../state/store.js" */
/** @import { Fault, Progress, Scenario, Shown } from "../types.js" */
/** @import { Description, Problem } from "../../pkg/ncp_explorer.js" */
import { needSameWork } from "../state/scenario.js";
import { Signal } from "../state/signal.js";
import { Cancellation } from "./cancellation.js";
import { STOPPED } from "./engine.js";
import { viewOf } from "./view.js";

/** Work that lasts longer shows its progress, and gives way to a newer scenario. */
const PATIENCE_MS = 300;

/** During a drag, words follow the pictures at this pace: laying them out costs as much as drawing. */
const WORDS_EVERY_MS = 80;

/** @typedef {"slow" | "failed" | "cancelled"} Lag Why the picture is not of the scenario. */

export class Explorer {
  /** @type {Shown | null} */
  shown = null;
  /** @type {Signal<Shown>} */
  drawn = new Signal();
  /** After `drawn`, but not for every frame of a drag. @type {Signal<Shown>} */
  told = new Signal();
  /** As soon as the scenario's problem has been read, which may be long before it is solved. @type {Signal<{ problem: Problem, description: Description }>} */
  read = new Signal();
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
  #cancellation = new Cancellation();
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
    const { last = 0, isVeiled } = this.shown?.picture ?? {};
    // Only the worker knows where a withheld run ends.
    const isEnd = iteration >= last && !isVeiled;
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
    // A fitted plane turns with the new paths, and an exercise's window was not fitted to them.
    const { bestFit, outcome } = this.#store.scenario;
    this.#store.adjust(
      bestFit || outcome === "withheld" ? { window: null } : {},
    );
  }

  /** Resolves when the picture matches the scenario. */
  settled() {
    return this.#running;
  }

  /** Resolves when the picture is of the scenario's runs, or `lag` says why it is not. */
  async caughtUp() {
    while (!this.lag && !this.#showsItsRuns) await this.lagChanged.next();
  }

  /** Stops the work under way. Resolves to whether its runs are shown as far as they came. */
  async cancel() {
    this.#dragTarget = null;
    if (!this.#current) return false;
    const fate = await this.#cancellation.cancel(this.#current);
    if (fate === "kept" || fate === "finished") return fate === "kept";
    this.#isOutdated = fate === "logged";
    if (fate === "dropped") this.#abandoned = this.#store.scenario;
    this.engine.stop();
    return fate === "logged";
  }

  /** Takes up work that was dropped. */
  resume() {
    this.#abandoned = null;
    this.refresh();
  }

  refresh() {
    if (this.#staysAbandoned()) return;
    this.#abandoned = null;
    this.#isOutdated = true;
    if (this.#current) this.#giveWayIfSuperseded();
    else this.#running = this.#work();
  }

  /** Another view does not bring back runs that were dropped. If only a view was dropped, it does bring a picture. */
  #staysAbandoned() {
    const [abandoned, { scenario }] = [this.#abandoned, this.#store];
    if (!abandoned || !needSameWork(abandoned, scenario)) return false;
    return abandoned === scenario || !this.#showsItsRuns;
  }

  get #showsItsRuns() {
    return (
      this.shown && needSameWork(this.shown.scenario, this.#store.scenario)
    );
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
      this.#cancellation.end();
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

  /** @param {Scenario} scenario */
  async #describe({ problem, outcome }) {
    const [before, withholds] = [this.shown, outcome === "withheld"];
    const isKnown =
      before?.scenario.problem === problem &&
      (before.scenario.outcome === "withheld") === withholds;
    const description = isKnown
      ? before.description
      : await this.engine.call(problem, "describe", withholds);
    if (problem === this.#store.scenario.problem)
      this.read.emit({ problem, description });
    return description;
  }

  /**
   * @param {Scenario} scenario
   * @param {Float64Array | null} startAt
   */
  #picture(scenario, startAt) {
    const request = {
      ...this.#cancellation.begin(scenario),
      view: {
        ...viewOf(scenario),
        rolled: this.#rolled,
        hovered: this.#hovered,
        hold: this.#isDragging,
      },
      startAt,
    };
    return this.engine.call(
      scenario.problem,
      "picture",
      request,
      (progress) => {
        this.#cancellation.note(progress);
        if (this.#isSlow) this.working.emit(progress);
      },
    );
  }

  async #step() {
    const [scenario, startAt] = [this.#store.scenario, this.#dragTarget];
    [this.#dragTarget, this.#isOutdated] = [null, false];
    const { problem } = scenario;
    const [description, { picture, start }] = await Promise.all([
      this.#describe(scenario),
      this.#picture(scenario, startAt),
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
