// The page in Firefox, through geckodriver. SCREENSHOT=file.png keeps a picture of it.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { serve } from "../../bin/server.mjs";
import { geckodriver } from "../../scripts/tools.mjs";
import { toFragment } from "../../www/state/link.js";
import { OPENING, withProblem } from "../../www/state/scenario.js";
import { built } from "../built.mjs";
import { eventually, openSession } from "../webdriver.mjs";

test("the site and the single file work in Firefox", async (context) => {
  const [server, driver] = [
    await serve(built("dist/site"), 0),
    spawn(await geckodriver(), ["--port", "0", "--websocket-port", "0"], {
      stdio: ["ignore", "pipe", "ignore"],
    }),
  ];
  const address = await new Promise((resolve) =>
    driver.stdout.on("data", (line) =>
      resolve(/127\.0\.0\.1:\d+/.exec(line)?.[0]),
    ),
  );
  const opening = openSession(address, {
    "moz:firefoxOptions": {
      args: ["-headless", "--width=1440", "--height=1000"],
    },
  });
  context.after(() =>
    opening
      .then((browser) => browser.close())
      .finally(() => (driver.kill(), server.close())),
  );
  const { visit, evaluate, click, verdictsAre, keepScreenshot } = await opening;
  const shows = (pattern) =>
    eventually(async () =>
      assert.match(await evaluate(() => document.body.innerText), pattern),
    );

  for (const url of [
    server.url,
    pathToFileURL(built("dist/ncp-explorer.html")).href,
  ]) {
    await visit(url);
    await verdictsAre(/^approximate stationary$/);
    await keepScreenshot();
    await click("#more-views summary");
    await click("[data-view=basins]");
    await eventually(() => click(".experiment summary"));
    await shows(/Ψ fails from 0 of 300/);
    await click(".run-card .why");
    await shows(
      /Converged, proved within 8e-7[^]*Stuck: at a stationary point/,
    );
    await click("[data-page=editor]");
    await shows(/What was read/);
    await verdictsAre(/^solved$/);
  }

  // This one needs the sparse factorisations.
  const obstacle = await toFragment({
    ...OPENING,
    ...withProblem({ builtin: "obstacle" }),
    method: "auto",
  });
  await visit(`${server.url}#${obstacle}`);
  await verdictsAre(/^solved$/);
});
