// Installing the npm packages in a new checkout, with an npm that only notes its calls.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import {
  cpSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/shell.mjs";
import { withPath } from "../../scripts/tools.mjs";

test(
  "callers that need the npm packages at once wait for one install",
  { skip: process.platform === "win32" && "its npm is a shell script" },
  (context) => {
    const checkout = mkdtempSync(join(tmpdir(), "ncp-install-"));
    context.after(() => rmSync(checkout, { recursive: true }));
    for (const path of ["scripts", "Cargo.lock", "package-lock.json"])
      cpSync(join(root, path), join(checkout, path), { recursive: true });
    writeFileSync(join(checkout, "npm"), '#!/bin/sh\necho "npm $1" >> log\n', {
      mode: 0o755,
    });
    const twoCallers = `
      import { appendFileSync } from "node:fs";
      import { nodePackages } from "./scripts/tools.mjs";
      for (const caller of [1, 2])
        nodePackages().then(() => appendFileSync("log", "ready\\n"));`;

    execFileSync(process.execPath, ["--input-type=module", "-e", twoCallers], {
      cwd: checkout,
      env: { ...process.env, PATH: withPath([checkout]) },
      stdio: "pipe",
    });

    const log = readFileSync(join(checkout, "log"), "utf8");
    assert.equal(log, "npm ci\nready\nready\n");
  },
);
