// The lab: a method's text beside its picture, and how fast it converges.
/** @import { ShelfEntry } from "../../pkg/ncp_explorer.js" */
/** @import { App, Scenario } from "../types.js" */
import { _methodFor } from "../../pkg/ncp_explorer.js";
import { button, find, part, setText } from "../dom.js";
import { mountDraftMenu } from "../editor/draft-menu.js";
import { draftOf, written } from "../editor/drafts.js";
import { setExplained } from "../glossary/terms.js";
import { mountMethodText } from "../lab/method-text.js";
import { NEW_METHOD, withMethod } from "../lab/own-method.js";
import { mountValues } from "../lab/values.js";
import { entryOf } from "../state/catalog.js";
import { readingOf, takesObjective } from "../state/methods.js";
import { showsText, withProblem } from "../state/scenario.js";
import { CardView } from "../widgets/card.js";
import { openDialog } from "../widgets/sight.js";

const OWN =
  "One pass from “repeat” to its “end” is one iteration. Every change runs at once.";
const NO_TEXT =
  "This method is built in, and has no text. Choose another under Method, or write your own.";

/**
 * The change that shows a method from the shelf on its example.
 * @param {Scenario} scenario
 * @param {ShelfEntry} entry
 * @returns {Partial<Scenario>}
 */
function withExample({ method }, { example }) {
  const isDownhill = _methodFor(example).hasObjective && takesObjective(method);
  return {
    ...withProblem({ builtin: example }),
    merits: [isDownhill ? "objective" : "fb"],
  };
}

/** @param {App["store"]} store */
function mountHeading(store) {
  const example = button("#method-example");
  example.addEventListener("click", () => {
    const { shelf } = readingOf(store.scenario.method);
    if (shelf) store.change(withExample(store.scenario, shelf));
  });
  const show = () => {
    const { method, problem } = store.scenario;
    const { title, shelf, text } = readingOf(method);
    const draft = typeof method === "object" ? draftOf(method) : undefined;
    const name = draft?.version.isNamed ? draft.version.title : null;
    setText(part("#lab-title"), name ?? shelf?.title ?? title);
    setExplained(
      part("#method-works"),
      shelf?.works ?? (text === null ? NO_TEXT : OWN),
    );
    setText(
      part("#method-source"),
      shelf
        ? `Source: ${shelf.source}. Edit any line to make it your own.`
        : "",
    );
    const shown = shelf && entryOf({ builtin: shelf.example });
    example.hidden = !shown || shown === entryOf(problem);
    setText(
      example,
      `At its ${shelf?.isAtBest ? "best" : "worst"}: ${shown?.title}`,
    );
    part("#method-draft-menu").hidden = typeof method === "string";
    part("#write-method").hidden = text !== null;
  };
  store.watchSettings(show);
  written.on(show);
}

/** @param {App} app */
export function mountLab(app) {
  const { store, explorer } = app;
  /** @param {{ text: string }} method */
  const open = (method) => store.change(withMethod(store.scenario, method));
  mountHeading(store);
  mountMethodText(app);
  mountValues(app);
  mountDraftMenu(store, {
    prefix: "method-",
    isMethod: true,
    current: ({ method }) => (typeof method === "object" ? method : undefined),
    open: (method) => "text" in method && open(method),
    blank: NEW_METHOD,
  });
  button("#write-method").addEventListener("click", () =>
    open({ text: NEW_METHOD }),
  );
  button("#open-method-syntax").addEventListener("click", () =>
    openDialog(find("#method-syntax-dialog", HTMLDialogElement)),
  );

  const order = new CardView(part("#order"), explorer);
  const showOrder = () => {
    const picture = explorer.shown?.picture;
    const card = showsText(store.scenario) ? picture?.order : null;
    if (part("#order").hidden !== !card) part("#order").hidden = !card;
    if (card) order.show(card, picture?.k);
  };
  explorer.drawn.on(showOrder);
}
