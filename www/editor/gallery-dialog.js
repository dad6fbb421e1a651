// The dialog of texts to begin with: applications with their pictures, and then plain lists.
/** @import { Problem } from "../../pkg/ncp_explorer.js" */
/** @import { Pool } from "../engine/pool.js" */
/** @import { Version } from "../types.js" */
import { actionButton, element } from "../dom.js";
import { entries } from "../state/catalog.js";
import { withProblem } from "../state/scenario.js";
import { dropRepeatedClicks } from "../widgets/repeated-clicks.js";
import { giveFocus, openDialog } from "../widgets/sight.js";
import { thumbnail } from "../widgets/thumbnail.js";
import { allDrafts, reopen } from "./drafts.js";
import { EXAMPLES } from "./examples.js";
import { GALLERY } from "./gallery.js";
import { DAYS_UNTIL_PURGED, timeOf } from "./versions.js";

/**
 * The first comment of an application, after its subject.
 * @param {string} text
 */
function storyOf(text) {
  const [, story = ""] = /: (.*)/.exec(text) ?? [];
  return story.charAt(0).toUpperCase() + story.slice(1);
}

/**
 * @param {string} name
 * @param {string} title
 * @param {HTMLElement[]} buttons
 */
function group(name, title, buttons) {
  return element(
    "section",
    { "data-group": name },
    element("h3", {}, title),
    element("ul", {}, ...buttons.map((button) => element("li", {}, button))),
  );
}

/**
 * Gives a function that opens the dialog.
 * @param {Pool} pool
 * @param {(problem: Problem) => void} open is given the choice
 */
export function mountGallery(pool, open) {
  const dialog = element("dialog", {
    id: "gallery",
    class: "gallery",
    "aria-labelledby": "gallery-title",
  });
  /** @param {string} title @param {() => Problem} problem */
  const choice = (title, problem, kind = "plain") => {
    const choose = () => {
      dropRepeatedClicks();
      dialog.close();
      open(problem());
    };
    return actionButton(title, choose, { class: kind });
  };

  const applications = GALLERY.map(({ title, text, picture }) => {
    const card = choice("", () => ({ text }), "picture-card");
    card.append(
      thumbnail(pool, { ...withProblem({ text }), method: "auto", ...picture }),
      element("b", {}, title),
      " ",
      element("span", {}, storyOf(text)),
    );
    return card;
  });
  const ways = EXAMPLES.map(({ title, text }) =>
    choice(title, () => ({ text })),
  );
  const builtins = entries().map(({ id, title }) =>
    choice(title, () => ({ builtin: id })),
  );
  const drafts = element("div");
  const listDrafts = async () => {
    const all = await allDrafts();
    /** @type {(name: string, title: string, listed: Version[]) => HTMLElement[]} */
    const groupOf = (name, title, listed) => {
      const buttons = listed.map((draft) =>
        choice(`${draft.title} (${timeOf(draft)})`, () => reopen(draft)),
      );
      return listed.length > 0 ? [group(name, title, buttons)] : [];
    };
    drafts.hidden = all.length === 0;
    drafts.replaceChildren(
      ...groupOf(
        "drafts",
        "Your drafts",
        all.filter(({ isDeleted }) => !isDeleted),
      ),
      ...groupOf(
        "deleted",
        `Deleted drafts: open one within ${DAYS_UNTIL_PURGED} days to bring it back`,
        all.filter(({ isDeleted }) => isDeleted),
      ),
    );
  };
  const toDrafts = actionButton(
    "Your drafts",
    () => giveFocus(drafts.querySelector("button")),
    { class: "plain" },
  );

  const body = element(
    "div",
    { class: "gallery-body" },
    group("applications", "Applications", applications),
    group("ways", "Ways to write a problem", ways),
    drafts,
    group("builtins", "Built-in problems", builtins),
  );
  dialog.append(
    element(
      "div",
      { class: "gallery-head" },
      element("h2", { id: "gallery-title" }, "Examples and drafts"),
      toDrafts,
      actionButton("Close", () => dialog.close()),
    ),
    body,
  );
  document.body.append(dialog);

  return async () => {
    await listDrafts();
    toDrafts.hidden = drafts.hidden;
    openDialog(dialog);
  };
}
