// The built wasm, started in Node.
import { readFileSync } from "node:fs";
import { initSync } from "../../pkg/ncp_explorer.js";

initSync({ module: readFileSync(new URL("../../pkg/ncp_explorer_bg.wasm", import.meta.url)) });

export * from "../../pkg/ncp_explorer.js";
