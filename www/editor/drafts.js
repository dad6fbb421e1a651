// Users' own problems and methods, kept in the browser. A tab writes only to versions that it has begun itself,
// so neither another tab, nor a link or a file, can overwrite a text.
/** @import { Problem } from "../../pkg/ncp_explorer.js" */
/** @import { Version } from "../types.js" */
import { Signal } from "../state/signal.js";
import { readVersions, removeVersions, writeVersion } from "./draft-table.js";
import { draftsIn, gistOf, openingOf, outlived } from "./versions.js";

/** Typing goes into one version for this long. */
const VERSION_SPAN_MS = 2 * 60_000;
/** Erasing this many characters, or half of a shorter text, keeps a version from before. */
const LARGE_ERASURE = 40;

/** @type {WeakMap<Problem, Draft>} */
const owners = new WeakMap();
/** This tab's drafts, by each of their versions. @type {Map<string, Draft>} */
const opened = new Map();
/** After each write, whether the browser has kept it. @type {Signal<{ draft: Draft, isKept: boolean }>} */
export const written = new Signal();

/** @param {Problem | undefined} problem */
export const draftOf = (problem) => problem && owners.get(problem);

const newId = () =>
  `${Date.now().toString(36)}-${Math.random().toString(36).slice(2)}`;
const lengthOf = (/** @type {Problem} */ problem) =>
  "text" in problem ? problem.text.length : 0;

/** A draft, as one tab knows it. */
export class Draft {
  /** Until then this tab may write to its newest version again. */
  #openUntil = 0;
  /** The text before the erasing that is under way, and whether it has a version. */
  #fullest;
  #isRestoring = false;

  /** @param {Version} version */
  constructor(version) {
    this.version = version;
    this.#fullest = { problem: version.problem, isKept: true };
    this.#register();
  }

  /**
   * @param {Problem} problem
   * @param {string} [title] by default its first words
   * @param {boolean} [isMethod]
   */
  static begin(problem, title, isMethod = false) {
    const kind = isMethod && { isMethod };
    const draft = new Draft({
      id: newId(),
      title: "",
      savedAt: 0,
      problem,
      ...kind,
    });
    draft.#openUntil = Date.now() + VERSION_SPAN_MS;
    draft.#fullest.isKept = false;
    draft.#write(problem, title ? { title } : {});
    return draft;
  }

  /** @param {Problem} problem @param {string} [title] */
  edit(problem, title) {
    const [length, fullest] = [lengthOf(problem), this.#fullest];
    const erased = lengthOf(fullest.problem) - length;
    if (length > lengthOf(this.version.problem) || erased === 0)
      this.#fullest = { problem, isKept: false };
    else if (!fullest.isKept && erased >= Math.min(LARGE_ERASURE, length)) {
      this.#write(fullest.problem);
      [fullest.isKept, this.#openUntil] = [true, 0];
    }
    this.#isRestoring = false;
    this.#write(problem, title && !this.version.isNamed ? { title } : {});
  }

  /** Its text has been erased to nothing, to make room for another. So it stays as it was before that. */
  leave() {
    if (this.version.problem !== this.#fullest.problem)
      this.#write(this.#fullest.problem);
  }

  /**
   * Makes an earlier state the newest, and keeps the one that it follows. A deleted draft is back.
   * @param {Problem} problem
   */
  restore(problem) {
    if (!this.#isRestoring) this.#openUntil = 0;
    this.#isRestoring = true;
    this.#fullest = { problem, isKept: false };
    this.#write(problem);
  }

  /** @param {string} title empty to go by its first words again */
  rename(title) {
    this.#write(
      this.version.problem,
      title ? { title, isNamed: true } : { isNamed: false },
    );
  }

  delete() {
    this.#write(this.version.problem, { isDeleted: true });
  }

  /** Takes in a problem of one of its earlier versions. @param {Problem} problem */
  adopt(problem) {
    owners.set(problem, this);
  }

  #register() {
    this.adopt(this.version.problem);
    opened.set(this.version.id, this);
  }

  /** @param {Problem} problem @param {Partial<Version>} [changes] */
  #write(problem, changes = {}) {
    const [old, now] = [this.version, Date.now()];
    const isOpen = now < this.#openUntil;
    if (!isOpen) this.#openUntil = now + VERSION_SPAN_MS;
    const isNamed = changes.isNamed ?? old.isNamed;
    const nameFor = old.isMethod ? gistOf : openingOf;
    this.version = {
      id: isOpen ? old.id : newId(),
      parent: isOpen ? old.parent : { id: old.id, savedAt: old.savedAt },
      title: "text" in problem && !isNamed ? nameFor(problem.text) : old.title,
      isNamed,
      // Two states of a version must differ in their time.
      savedAt: Math.max(now, old.savedAt + 1),
      problem,
      ...(old.isMethod && { isMethod: true }),
      ...changes,
    };
    this.#register();
    writeVersion(this.version).then(
      () => written.emit({ draft: this, isKept: true }),
      () => written.emit({ draft: this, isKept: false }),
    );
  }
}

/**
 * The problem of a stored version, ready to be continued.
 * @param {Version} version
 */
export function reopen(version) {
  const known = opened.get(version.id)?.version;
  const isKnown = known?.id === version.id && known.savedAt >= version.savedAt;
  return (isKnown ? known : new Draft(version).version).problem;
}

/**
 * The newest state that this tab knows of the draft with the version `id`.
 * @param {string} id
 */
export async function draftWith(id) {
  const find = async () =>
    (await readVersions()).find((kept) => kept.id === id);
  const version = opened.get(id)?.version ?? (await find());
  return version && draftOf(reopen(version));
}

/** The newest version of each problem, or of each method. The newest comes first, and deleted ones are among them. */
export async function allDrafts(ofMethods = false) {
  const versions = await readVersions();
  const old = new Set(outlived(versions, Date.now()));
  if (old.size > 0) void removeVersions([...old]);
  return draftsIn(versions).filter(
    (draft) => !old.has(draft) && Boolean(draft.isMethod) === ofMethods,
  );
}

/**
 * A copy of a draft's text goes on in that draft.
 * @template {Problem} Copy
 * @param {Copy} copy
 * @param {Version[]} drafts
 */
export function inItsDraft(copy, drafts) {
  if (!("text" in copy) || draftOf(copy)) return copy;
  const same = drafts.find(
    ({ problem, isDeleted }) =>
      !isDeleted && JSON.stringify(problem) === JSON.stringify(copy),
  );
  return same ? /** @type {Copy} */ (reopen(same)) : copy;
}

export const latestDraft = async () =>
  (await allDrafts()).find(({ isDeleted }) => !isDeleted);
