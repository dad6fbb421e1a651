import { serveFromCommandLine } from "../bin/command.mjs";
import { build } from "./build.mjs";

await serveFromCommandLine(() => build({ optimise: false }));
