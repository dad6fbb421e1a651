// A title and a question that a link carries: setting them, and showing them.
/** @import { App } from "../types.js" */
import { button, find, input, part, rebuild, setText } from "../dom.js";
import { viewTitle } from "../state/lists.js";
import { LONGEST_QUESTION, LONGEST_TITLE } from "../state/validation.js";
import { bringIntoView } from "../widgets/sight.js";
import { typeset } from "../widgets/typeset.js";

/** @param {App} app */
export function mountExercise({ store, explorer }) {
  const [title, question] = [
    input("#exercise-title-box"),
    find("#exercise-question-box", HTMLTextAreaElement),
  ];
  const withheld = input("#exercise-withheld");
  [title.maxLength, question.maxLength] = [LONGEST_TITLE, LONGEST_QUESTION];
  part("#set-exercise").addEventListener("input", ({ target }) => {
    const isSet =
      title.value !== "" || question.value !== "" || withheld.checked;
    const replay =
      target === withheld
        ? { suspense: withheld.checked, k: withheld.checked ? 0 : null }
        : {};
    store.change(
      {
        exercise: isSet
          ? { title: title.value, question: question.value }
          : null,
        ...replay,
      },
      "exercise",
    );
  });
  // An embedded page may have no timeline.
  button("#exercise-play").addEventListener("click", () => {
    // On a phone, or under the editor, the run would play out of sight.
    bringIntoView(part(".run-card"));
    button("#play").click();
  });

  store.watchSettings(({ exercise, suspense, page }) => {
    const words = exercise ?? { title: "", question: "" };
    if (title.value !== words.title) title.value = words.title;
    if (question.value !== words.question) question.value = words.question;
    withheld.checked = exercise !== null && suspense;
    part("#exercise").hidden =
      !exercise || page === "lessons" || page === "tables";
    rebuild(part("#exercise-title"), words.title.trim() || "Exercise", (text) =>
      typeset(text),
    );
    rebuild(part("#exercise-question"), words.question, (text) =>
      typeset(text),
    );
  });
  explorer.told.on(({ scenario, picture }) => {
    if (scenario.exercise)
      button("#exercise-play").hidden = picture.runs.every(
        ({ verdict }) => verdict !== null,
      );
    const asked = viewTitle(picture.veiledTab);
    const shown = viewTitle(picture.tab);
    const warning = `“${asked}” would give the outcome away. The link opens on “${shown}”, and turns to “${asked}” once the run has been played.`;
    setText(part("#exercise-veiled"), picture.veiledTab ? warning : "");
  });
}
