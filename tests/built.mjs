// Where the tests find the package: scripts/test.mjs stages a quick build outside dist/.
import { join } from "node:path";
import { root } from "../scripts/shell.mjs";

/** @param {string} path within the package, such as "dist/site" */
export const built = (path) =>
  join(process.env.NCP_EXPLORER_BUILT ?? root, path);
