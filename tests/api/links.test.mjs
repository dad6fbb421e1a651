// Links are stored data. Entries of tests/stored are added to, and never changed.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { resolved } from "../../www/lessons/index.js";
import { fromFragment, toFragment } from "../../www/state/link.js";
import { OPENING } from "../../www/state/scenario.js";
import { detailsOf } from "./wasm.mjs";

const stored = ["links.json", "links-2.json"].flatMap((name) =>
  JSON.parse(
    readFileSync(new URL(`../stored/${name}`, import.meta.url), "utf8"),
  ),
);

test("stored links open whole", async () => {
  for (const { name, fragment, scenario } of stored) {
    const opened = await fromFragment(fragment);
    for (const [key, value] of Object.entries(scenario))
      assert.deepEqual(opened[key], value, `${name}: ${key}`);
  }
});

test("the problem, runs and lesson of each stored link still exist", async () => {
  for (const { name, fragment } of stored) {
    const scenario = await fromFragment(fragment);
    assert.doesNotThrow(() => detailsOf(scenario), name);
    assert.deepEqual(resolved(scenario.lesson), scenario.lesson, name);
  }
});

test("a link has only letters and digits, and survives wrapping, quoting and punctuation", async () => {
  const scenario = { ...OPENING, ...stored[1].scenario };
  const fragment = await toFragment(scenario);
  assert.match(fragment, /^[a-z0-9]+$/i);
  for (const mangled of [
    `${fragment}).`,
    `${fragment}%3E`,
    fragment.replace(/.{70}/g, "$&%0D%0A%3E%20"),
  ]) {
    assert.deepEqual(await fromFragment(mangled), scenario);
  }
});

test("a cut or altered link is never misread", async () => {
  const { fragment } = stored[1];
  const whole = await fromFragment(fragment);
  for (let at = 0; at < fragment.length; at += 3) {
    await assert.rejects(fromFragment(fragment.slice(0, at)), /damaged/);
    const altered = await fromFragment(
      fragment.slice(0, at) +
        (fragment[at] === "A" ? "B" : "A") +
        fragment.slice(at + 1),
    ).catch(() => whole);
    assert.deepEqual(altered, whole);
  }
  await assert.rejects(fromFragment("v99xabc"), /newer version/);
});

test("a link with impossible settings says which", async () => {
  const cases = [
    [{ alpha: 1 }, /greater than 1/],
    [{ merits: [] }, /“merits”/],
    [{ pins: [{}] }, /“pins”/],
    [{ colour: 1 }, /“colour”/],
    [{ k: -1 }, /“k”/],
  ];
  for (const [patch, message] of cases)
    await assert.rejects(
      fromFragment(await toFragment({ ...OPENING, ...patch })),
      message,
    );
});

test("a field that a link leaves out has the value of the link's own version", async () => {
  const [old, fresh] = [
    await fromFragment(stored[0].fragment),
    await fromFragment(await toFragment(OPENING)),
  ];
  assert.deepEqual(
    [old.shading, old.tab, fresh.shading, fresh.tab],
    ["slice", "pairs", "lowest", "side"],
  );
  assert.deepEqual(await fromFragment(await toFragment(old)), old);
});
