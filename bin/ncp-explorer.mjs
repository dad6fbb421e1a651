#!/usr/bin/env node
import { serveFromCommandLine } from "./command.mjs";
import { solveFromCommandLine } from "./solve.mjs";
import { studyFromCommandLine } from "./study.mjs";

const [command, ...rest] = process.argv.slice(2);
if (command === "solve" || command === "study") {
  // A reader such as `head` may leave early, which is no fault.
  process.stdout.on(
    "error",
    (error) => ("code" in error && error.code === "EPIPE") || process.exit(2),
  );
  const library = await import(
    new URL("../dist/lib/index.js", import.meta.url).href
  );
  process.exitCode = await (
    command === "solve" ? solveFromCommandLine : studyFromCommandLine
  )(rest, library);
} else {
  await serveFromCommandLine(new URL("../dist/site/", import.meta.url));
}
