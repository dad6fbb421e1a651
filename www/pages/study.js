// The page on which a study is planned and run. Every change makes the runs that it adds.
/** @import { App, Offer, Plan } from "../types.js" */
import { button, messageOf, part, setText } from "../dom.js";
import { scenarioFile } from "../editor/scenario-file.js";
import { keepPlan, keptPlans, mountKeptPlans } from "../study/kept-plans.js";
import { figureOffers, tableOffer, totalsOffer } from "../study/offers.js";
import { firstPlan } from "../study/plan.js";
import { Report } from "../study/report.js";
import { Results } from "../study/results.js";
import { complete } from "../study/runner.js";
import { mountSetup } from "../study/setup.js";
import { refusalsChanged, refusedFields } from "../widgets/field.js";
import { Job } from "../widgets/job.js";

/** While runs come in, the report follows at this pace, or so slowly that it takes a tenth of the time. */
const REPORT_EVERY_MS = 250;
const IDLE_TO_BUSY = 9;

/**
 * Gives a function that has the report brought up to date before long.
 * @param {Report} report
 */
function paced(report) {
  let [timer, pause] = [0, REPORT_EVERY_MS];
  const update = () => {
    const began = performance.now();
    report.update();
    pause = Math.max(
      REPORT_EVERY_MS,
      IDLE_TO_BUSY * (performance.now() - began),
    );
    timer = 0;
  };
  return () => void (timer ||= window.setTimeout(update, pause));
}

/** @param {App} app */
export function mountStudy(app) {
  const { store, pool } = app;
  /** Of the last plan that could be run. @type {Results | undefined} */
  let results;
  /** @type {Plan | undefined} */
  let shown;

  /** A plan that has only been opened is not kept. @param {Partial<Plan>} changes @param {string} [gesture] */
  const change = (changes, gesture) => {
    const before = shown ?? firstPlan();
    const study = { ...before, ...changes };
    part("#study-unkept").hidden = keepPlan(study, before);
    store.change({ study }, gesture);
  };
  const showSetup = mountSetup(app, change);
  const showOthers = mountKeptPlans((study) => store.change({ study }));
  button("#new-study").addEventListener("click", () =>
    store.change({ study: { ...firstPlan(), problems: [], solvers: [] } }),
  );
  const [report, job] = [
    new Report(app),
    new Job("Running the study", ["Cancel", "Go on"]),
  ];
  const updateSoon = paced(report);
  part("#study-head").append(job.root);

  /** @param {Plan} plan */
  const takeIn = (plan) => {
    shown = plan;
    showSetup(plan);
    showOthers(plan);
    try {
      results = new Results(plan, results);
      setText(part("#study-error"), "");
      report.show(results);
    } catch (fault) {
      setText(part("#study-error"), messageOf(fault));
      report.show(null);
    }
  };
  store.watchSettings(({ page, study }) => {
    if (page !== "study") return job.drop();
    if (!study)
      return queueMicrotask(() =>
        store.adjust({ study: shown ?? keptPlans().at(0) ?? firstPlan() }),
      );
    if (study !== shown) takeIn(study);
    const current = results?.plan === study ? results : null;
    job.root.hidden = !current;
    if (!current) return job.drop();
    job.ensure([current], async (signal, tell) => {
      await complete(
        current,
        pool,
        signal,
        (share) => (tell(share), updateSoon()),
      );
      report.update();
    });
  });

  const whyOutOfDate = () => {
    const [field] = refusedFields();
    return field
      ? `these results are not of what is typed for ${field.name}`
      : "";
  };
  const markIfOutOfDate = () => {
    const cause = whyOutOfDate();
    part("#study-report").classList.toggle("stale", cause !== "");
    setText(part("#study-out-of-date"), cause && `Out of date: ${cause}.`);
  };
  refusalsChanged.on(markIfOutOfDate);
  store.watchSettings(markIfOutOfDate);

  app.offers.set("study", async () => {
    /** @type {Offer} */
    const file = {
      title: "The study itself, to open again or to run in a terminal",
      formats: ["json"],
      make: async () => scenarioFile(store.scenario),
    };
    const isFinished = results?.plan === shown && results?.isComplete;
    const cause =
      whyOutOfDate() || (isFinished ? "" : "the study is not finished");
    if (cause || !results) return { offers: [file], cause };
    const table = tableOffer(
      "The table of runs",
      results.plan.title || "study",
      [results],
    );
    return {
      offers: [...figureOffers(results), totalsOffer(results), table, file],
      cause,
    };
  });
}
