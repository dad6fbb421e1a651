import { serveFromCommandLine } from "../bin/command.mjs";
import { build } from "./build.mjs";

await serveFromCommandLine(new URL("..", import.meta.url), () =>
  build("quick"),
);
