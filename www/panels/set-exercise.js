// Setting an exercise, with a preview of what its link opens on.
/** @import { App, Scenario } from "../types.js" */
import { find, input, keepCount, part, setText } from "../dom.js";
import { viewOf } from "../engine/view.js";
import { asOpened, asStored } from "../state/exercise.js";
import { viewTitle } from "../state/lists.js";
import { runsOf } from "../state/scenario.js";
import { LONGEST_QUESTION, LONGEST_TITLE } from "../state/validation.js";
import { Job } from "../widgets/job.js";
import { Plot } from "../widgets/plot.js";
import { writeExercise } from "./exercise.js";

/** Small words leave room for the pictures. */
const ZOOM = 0.8;
const MOST_PREVIEWED = 2;

/** @param {App} app */
function mountPreview({ store, pool }) {
  const [dialog, section] = [
    find("#share-dialog", HTMLDialogElement),
    find("#set-exercise", HTMLDetailsElement),
  ];
  const [job, frame] = [new Job("Making the preview"), part("#preview-plots")];
  frame.after(job.root);
  /** @type {Plot[]} */
  const plots = [];
  const makePlot = () => {
    const plot = new Plot(ZOOM);
    frame.append(plot.root);
    return plot;
  };

  /** @param {Scenario} scenario @param {AbortSignal} signal */
  const show = async (scenario, signal) => {
    keepCount(plots, 0, makePlot);
    for (const words of ["#preview-outcome", "#exercise-veiled"])
      setText(part(words), "");
    const sight = await pool.call(
      signal,
      scenario.problem,
      "firstSight",
      scenario,
    );
    keepCount(plots, Math.min(sight.cards.length, MOST_PREVIEWED), makePlot);
    plots.forEach((plot, index) => plot.show(sight.cards[index]));
    setText(part("#preview-outcome"), sight.outcomes.join(" · "));
    const [asked, shown] = [sight.veiledTab, sight.tab].map(viewTitle);
    const warning = `“${asked}” would give the outcome away. The link opens on “${shown}”, and turns to “${asked}” once the run is played.`;
    setText(part("#exercise-veiled"), sight.veiledTab ? warning : "");
  };
  const update = () => {
    part("#preview").hidden = !store.scenario.exercise;
    if (!(dialog.open && section.open && store.scenario.exercise))
      return job.drop();
    const scenario = asOpened(asStored(store.scenario));
    writeExercise(
      scenario.exercise,
      part("#preview-title"),
      part("#preview-question"),
    );
    job.ensure(
      [scenario.problem, JSON.stringify([runsOf(scenario), viewOf(scenario)])],
      (signal) => show(scenario, signal),
    );
  };
  store.watchSettings(update);
  section.addEventListener("toggle", update);
  new MutationObserver(update).observe(dialog, { attributeFilter: ["open"] });
}

/** @param {App} app */
export function mountSetExercise(app) {
  const { store } = app;
  const [title, question] = [
    input("#exercise-title-box"),
    find("#exercise-question-box", HTMLTextAreaElement),
  ];
  const withheld = input("#exercise-withheld");
  [title.maxLength, question.maxLength] = [LONGEST_TITLE, LONGEST_QUESTION];
  part("#set-exercise").addEventListener("input", ({ target }) => {
    const exercise = { title: title.value, question: question.value };
    const isSet = title.value + question.value !== "" || withheld.checked;
    /** @type {Partial<Scenario>} */
    const replay = {
      outcome: withheld.checked ? "withheld" : "open",
      suspense: false,
      k: null,
    };
    store.change(
      {
        exercise: isSet ? exercise : null,
        ...(target === withheld && replay),
        // A lesson has a question and an answer of its own.
        page: store.scenario.page === "editor" ? "editor" : "explore",
        lesson: null,
        focus: false,
      },
      "exercise",
    );
  });
  store.watchSettings(({ exercise, outcome }) => {
    const words = exercise ?? { title: "", question: "" };
    if (title.value !== words.title) title.value = words.title;
    if (question.value !== words.question) question.value = words.question;
    withheld.checked = outcome !== "open";
  });
  mountPreview(app);
}
