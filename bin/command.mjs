// The command line shared by `npm start` and `npx ncp-explorer`.
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { serve } from "./server.mjs";

const USAGE =
  "Serves the explorer on this machine.\n\n  --port N   the port (default: $PORT, else 8035 or any free one)\n\n" +
  "For the terminal, see npx ncp-explorer solve --help and npx ncp-explorer study --help.";

/**
 * @param {URL} site the folder that holds index.html
 * @param {() => Promise<void>} [prepare] runs once the arguments are known to be good
 */
export async function serveFromCommandLine(site, prepare) {
  try {
    const { values } = parseArgs({
      options: {
        port: { type: "string" },
        help: { type: "boolean", short: "h" },
      },
    });
    if (values.help) return console.log(USAGE);
    const port = values.port ?? (process.env.PORT || undefined);
    if (port !== undefined && !(/^\d+$/.test(port) && Number(port) < 65536))
      throw new Error("The port must be a number from 0 to 65535.");
    await prepare?.();
    const { url } = await serve(
      fileURLToPath(site),
      port === undefined ? port : Number(port),
    );
    console.log(`The explorer is at ${url} (Ctrl+C stops it)`);
  } catch (error) {
    console.error(
      `ncp-explorer: ${error instanceof Error ? error.message : error}`,
    );
    process.exitCode = 1;
  }
}
