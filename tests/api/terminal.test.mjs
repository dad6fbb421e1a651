// `ncp-explorer solve`, on a folder of exercises.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { root } from "../../scripts/shell.mjs";
import { built } from "../built.mjs";

const folder = mkdtempSync(join(tmpdir(), "exercises-"));
after(() => rmSync(folder, { recursive: true }));
const HALVING = "% Half the way\nγ = 0.25;\nrepeat\n  x = x - γ*F(x);\nend\n";
const FILES = {
  "market.txt": "param c = 4\nprice = 10 - q\nq >= 0 perp c + q - price\n",
  "none.txt": "x >= 0 perp -x - 1\n",
  "typo.txt": "# a market\nq >= 0 perp sqt(q) - 1\n",
  "M.csv": "2,1\n1,2\n",
  "q.csv": "-4\n-5\n",
  "halving.m": HALVING,
  "windows.m": Buffer.from(
    `\ufeff${HALVING.replaceAll("\n", "\r\n")}`,
    "utf16le",
  ),
  "slip.m": "repeat\n  x = x + [1 2]*x(2)\nend\n",
};
for (const [name, text] of Object.entries(FILES))
  writeFileSync(join(folder, name), text);

const solve = (args, input) =>
  spawnSync(
    process.execPath,
    [built("bin/ncp-explorer.mjs"), "solve", ...args],
    {
      cwd: folder,
      encoding: "utf8",
      input,
    },
  );

test("it prints the values by name", () => {
  const { status, stdout } = solve(["market.txt", "--set", "c=2"]);
  assert.equal(status, 0);
  assert.match(stdout, /^market.txt: solved\n[^]* {2}q = 4\n {2}price = 6\n$/);
});

test("it takes a matrix in two files, a saved scenario and the input", () => {
  const [{ values }] = JSON.parse(solve(["M.csv", "q.csv", "--json"]).stdout);
  assert.ok(Math.abs(values.x1 - 1) < 1e-9 && Math.abs(values.x2 - 2) < 1e-9);
  assert.equal(solve([join(root, "tests/stored/scenario-1.json")]).status, 0);
  assert.match(solve(["-"], "F1 = x1 - 7").stdout, /x1 = 7\n/);
});

test("it says what it skipped in a matrix", () => {
  const input = "2,-1\n# 7,8\n";
  assert.match(solve(["-"], input).stdout, /holds numbers: line 2/);
  assert.match(
    JSON.parse(solve(["-", "--json"], input).stdout)[0].notes.join(),
    /holds numbers: line 2/,
  );
});

test("only a solution of every file exits with 0", () => {
  const unsolved = solve(["market.txt", "none.txt", "--json"]);
  assert.deepEqual(
    [
      unsolved.status,
      ...JSON.parse(unsolved.stdout).map((result) => result.verdict),
    ],
    [1, "solved", "infeasible"],
  );
  const unread = solve(["typo.txt", "market.txt", "absent.txt"]);
  assert.equal(unread.status, 2);
  assert.match(
    unread.stderr,
    /typo.txt: .*Line 2[^]*absent.txt: There is no such file/,
  );
  assert.match(unread.stdout, /market.txt: solved/);
  for (const args of [[], ["market.txt", "--set", "c"], ["M.csv"]])
    assert.equal(solve(args).status, 2);
});

test("it runs a method from a file or from the shelf", () => {
  const run = (method) =>
    JSON.parse(solve(["market.txt", "--json", "--method", method]).stdout)[0];
  const typed = run("halving.m");
  assert.ok(Math.abs(typed.values.q - 3) < 1e-6 && typed.iterations > 15);
  assert.deepEqual(run("windows.m"), typed);
  assert.equal(run("newton-min").iterations, 1);
  assert.equal(run("slip.m").halt.line, 2);
});

test("it says what is wrong with a method", () => {
  const faultOf = (method) => {
    const { status, stderr } = solve(["market.txt", "--method", method]);
    assert.equal(status, 2);
    return stderr;
  };
  assert.match(faultOf("absent.m"), /absent.m: There is no such file/);
  assert.match(faultOf("none.txt"), /none.txt: .*Line 1/);
  assert.match(faultOf("bgfs"), /bfgs/);
});
