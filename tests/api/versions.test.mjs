// Which stored versions are drafts, and which may go.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  MOST_VERSIONS,
  draftsIn,
  lineOf,
  outlived,
} from "../../www/editor/versions.js";

const DAY = 24 * 3600 * 1000;
const idsOf = (versions) => versions.map(({ id }) => id);
const after = (parent, id, rest) => ({
  id,
  savedAt: parent.savedAt + 1,
  parent: { id: parent.id, savedAt: parent.savedAt },
  ...rest,
});

test("two tabs that go on from one version have a draft each", () => {
  const first = { id: "first", savedAt: 1 };
  const [a, b] = [after(first, "a"), after(first, "b", { savedAt: 5 })];
  assert.deepEqual(idsOf(draftsIn([first, a])), ["a"]);
  assert.deepEqual(idsOf(draftsIn([first, a, b])), ["b", "a"]);
  assert.deepEqual(idsOf(lineOf(b, [first, a, b])), ["b", "first"]);
});

test("a deletion does not reach a text that was written after it had looked", () => {
  const first = { id: "first", savedAt: 1 };
  const versions = [
    { ...first, savedAt: 9 },
    after(first, "deletion", { isDeleted: true }),
  ];
  assert.deepEqual(idsOf(draftsIn(versions)), ["first", "deletion"]);
  assert.deepEqual(idsOf(outlived(versions, 31 * DAY)), ["deletion"]);
});

test("only the oldest versions go, and deleted drafts after 30 days", () => {
  const line = [{ id: "0", savedAt: 0 }];
  while (line.length < MOST_VERSIONS + 2)
    line.push(after(line.at(-1), String(line.length)));
  assert.deepEqual(idsOf(outlived(line, 999 * DAY)), ["0", "1"]);
  const short = [line[0], after(line[0], "deletion", { isDeleted: true })];
  assert.deepEqual(outlived(short, 29 * DAY), []);
  assert.deepEqual(outlived(short, 31 * DAY), short);
});
