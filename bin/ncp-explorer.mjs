#!/usr/bin/env node
import { serveFromCommandLine } from "./command.mjs";

await serveFromCommandLine(new URL("../dist/site/", import.meta.url));
