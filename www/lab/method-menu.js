// The menus of methods: the built-in ones, the shelf, and the user's drafts.
/** @import { Method } from "../../pkg/ncp_explorer.js" */
/** @import { App, Version } from "../types.js" */
import { select, setChoices } from "../dom.js";
import {
  allDrafts,
  draftOf,
  inItsDraft,
  reopen,
  written,
} from "../editor/drafts.js";
import { beginsWithComment, gistOf, titleAmong } from "../editor/versions.js";
import { allMethods } from "../state/lists.js";
import { pivots, readingOf } from "../state/methods.js";
import { NEW_METHOD, withMethod } from "./own-method.js";

const [OWN, NEW, DRAFT] = ["own", "new", "draft "];

/** @param {App} app */
export function mountMethodMenus({ store, explorer }) {
  const menu = select("#method");
  const besides = [select("#beside"), select("#lab-beside")];
  /** Read once the lab has been opened. @type {Version[] | undefined} */
  let drafts;

  const show = () => {
    const { method, beside } = store.scenario;
    const mayPivot = explorer.shown?.description.isAffine ?? true;
    const listed = allMethods()
      .filter(
        ({ id }) => !pivots(id) || mayPivot || id === method || id === beside,
      )
      .map(({ id, title, group }) => [id, title, group]);
    const draft = typeof method === "object" ? draftOf(method) : undefined;
    const isListed = listed.some(([id]) => id === method);
    const { text, title: kind } = readingOf(method);
    const title =
      draft?.version.title ??
      (text && beginsWithComment(text) ? gistOf(text) : kind);
    const others = (drafts ?? []).filter(
      (version) => version.id !== draft?.version.id,
    );
    const own = [
      ...(isListed ? [] : [[OWN, title]]),
      ...others.map((version) => [
        DRAFT + version.id,
        titleAmong(version, drafts ?? []) +
          (version.isDeleted ? " (deleted)" : ""),
      ]),
      [NEW, "Write a method…"],
    ];
    setChoices(
      menu,
      [...listed, ...own.map((choice) => [...choice, "Your own"])],
      isListed ? String(method) : OWN,
    );
    const rivals = listed.filter(([id]) => id !== method);
    const isPaired = beside !== null && beside !== method;
    for (const each of besides)
      setChoices(
        each,
        [["", "no other method"], ...rivals],
        isPaired ? String(beside) : "",
      );
  };
  const readDrafts = async () => {
    drafts ??= [];
    drafts = await allDrafts(true);
    // After a reload, the text goes on in the draft that it was.
    const { method } = store.scenario;
    const own =
      typeof method === "object" ? inItsDraft(method, drafts) : method;
    if (own !== method) store.adjust({ method: own });
    show();
  };

  menu.addEventListener("change", () => {
    const [{ scenario }, { value }] = [store, menu];
    const draft = drafts?.find(({ id }) => DRAFT + id === value);
    if (value === NEW)
      store.change({
        ...withMethod(scenario, { text: NEW_METHOD }),
        page: "lab",
        lesson: null,
      });
    else
      store.change(
        withMethod(
          scenario,
          draft ? textOf(draft) : /** @type {Method} */ (value),
        ),
      );
  });
  for (const each of besides)
    each.addEventListener("change", () =>
      store.change({
        beside: /** @type {Method} */ (each.value) || null,
        k: null,
        window: null,
      }),
    );
  store.watchSettings(({ page }) => {
    if (page === "lab" && !drafts) void readDrafts();
    show();
  });
  explorer.described.on(show);
  written.on(({ draft }) => draft.version.isMethod && readDrafts());
}

/** @param {Version} version of a method */
const textOf = (version) => /** @type {{ text: string }} */ (reopen(version));
