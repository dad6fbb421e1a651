// WebKit's driver, with the display and the message bus that its browser needs.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { webkitDriver } from "../../scripts/tools.mjs";

/** The driver does not tell which port it has taken, so it cannot choose one. */
async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

export async function startDriver() {
  const port = await freePort();
  const display = ["--auto-servernum", "--server-args=-screen 0 1600x1200x24"];
  // Without a bus of its own, the browser starts one that outlives it.
  const bus = ["dbus-run-session", "--"];
  const tellingItsId = ["sh", "-c", 'echo $$; exec "$@"', "sh"];
  const driver = [await webkitDriver(), `--port=${port}`];
  const wrapper = spawn(
    "xvfb-run",
    [...display, ...bus, ...tellingItsId, ...driver],
    { stdio: ["ignore", "pipe", "ignore"] },
  );
  // This waits for every process that has inherited the output.
  const ended = once(wrapper, "close");
  const id = await Promise.race([
    once(wrapper.stdout, "data").then(([line]) => parseInt(line)),
    ended.then(() => null),
  ]);
  if (!id) throw new Error("xvfb-run could not start WebKit's driver.");
  return {
    address: `127.0.0.1:${port}`,
    /** The wrappers end the bus and the display only if the driver ends before they do. */
    async stop() {
      if (wrapper.exitCode === null) process.kill(id);
      await ended;
    },
  };
}
