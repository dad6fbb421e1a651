// The page in Firefox, through geckodriver. SCREENSHOT=file.png keeps a picture of it.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { serve } from "../../bin/server.mjs";
import { geckodriver } from "../../scripts/tools.mjs";
import { toFragment } from "../../www/state/link.js";
import { OPENING, withProblem } from "../../www/state/scenario.js";
import { built } from "../built.mjs";

/** Runs in the page: waits until its text matches, or a minute has passed, and gives the text. */
const TEXT_WHEN = `const [pattern, done] = arguments, limit = Date.now() + 60000;
  const look = () => new RegExp(pattern).test(document.body.innerText) || Date.now() > limit ? done(document.body.innerText) : setTimeout(look, 100);
  look();`;

test("the site and the single file work in Firefox", async (context) => {
  const [server, driver] = [
    await serve(built("dist/site"), 0),
    spawn(await geckodriver(), ["--port", "0", "--websocket-port", "0"], {
      stdio: ["ignore", "pipe", "ignore"],
    }),
  ];
  let session = "/session";
  const address = await new Promise((resolve) =>
    driver.stdout.on("data", (line) =>
      resolve(/127\.0\.0\.1:\d+/.exec(line)?.[0]),
    ),
  );
  const call = async (path, body, method = body ? "POST" : "GET") => {
    const response = await fetch(`http://${address}${session}${path}`, {
      method,
      body: JSON.stringify(body),
      headers: { "content-type": "application/json" },
    });
    const { value } = await response.json();
    assert.ok(response.ok, value?.message);
    return value;
  };
  context.after(() =>
    call("", undefined, "DELETE").finally(
      () => (driver.kill(), server.close()),
    ),
  );
  const wanted = {
    "moz:firefoxOptions": {
      args: ["-headless", "--width=1440", "--height=1000"],
    },
    timeouts: { script: 90_000 },
  };
  session += `/${(await call("", { capabilities: { alwaysMatch: wanted } })).sessionId}`;
  const shows = async (pattern) =>
    assert.match(
      await call("/execute/async", {
        script: TEXT_WHEN,
        args: [pattern.source],
      }),
      pattern,
    );
  const click = (selector) =>
    call("/execute/sync", {
      script: "document.querySelector(arguments[0]).click()",
      args: [selector],
    });

  for (const url of [
    server.url,
    pathToFileURL(built("dist/ncp-explorer.html")).href,
  ]) {
    await call("/url", { url });
    await shows(
      /Converged, proved within 8e-7[^]*Stuck at a stationary point, not a solution/,
    );
    if (process.env.SCREENSHOT)
      writeFileSync(
        process.env.SCREENSHOT,
        await call("/screenshot"),
        "base64",
      );
    await click("#tab-basins");
    await shows(/Ψ fails from 0 of 300/);
    await click("[data-page=editor]");
    await shows(/What was read[^]*Automatic method\s+✓ Solved/);
  }

  // This one needs the sparse factorisations.
  const obstacle = await toFragment({
    ...OPENING,
    ...withProblem({ builtin: "obstacle" }),
    method: "auto",
  });
  await call("/url", { url: `${server.url}#${obstacle}` });
  await shows(/Automatic method\s+✓ Solved/);
});
