// Running commands from the project's scripts.
import { spawn, spawnSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { constants, setPriority } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const executableSuffix = process.platform === "win32" ? ".exe" : "";

/** @param {string} message */
export function say(message) {
  console.error(`ncp-explorer: ${message}`);
}

/**
 * Runs a command in the project's root, showing its output, and rejects if it fails.
 * @param {string} command
 * @param {string[]} args
 * @param {Record<string, string>} [env]
 * @param {{ yields?: boolean }} [options] whether it takes only the cores that other work leaves idle
 * @returns {Promise<string>} its standard output
 */
export function run(command, args, env = {}, { yields = false } = {}) {
  return new Promise((resolve, reject) => {
    const shell = process.platform === "win32" && command === "npm";
    const child = spawn(command, args, {
      cwd: root,
      env: { ...process.env, ...env },
      stdio: ["ignore", "pipe", "inherit"],
      shell,
    });
    if (yields && child.pid)
      setPriority(child.pid, constants.priority.PRIORITY_LOW);
    let output = "";
    child.stdout.on("data", (chunk) => {
      output += chunk;
      process.stderr.write(chunk);
    });
    child.on("error", (error) =>
      reject(new Error(`${command} could not be started: ${error.message}`)),
    );
    child.on("close", (code) =>
      code === 0
        ? resolve(output)
        : reject(new Error(`${[command, ...args].join(" ")} failed.`)),
    );
  });
}

/**
 * A command's output, or null if it fails.
 * @param {string} command
 * @param {string[]} args
 */
export function ask(command, args) {
  const result = spawnSync(command, args, { cwd: root, encoding: "utf8" });
  return result.status === 0 ? result.stdout.trim() : null;
}

/**
 * The first of `names` that is on the PATH, or that exists if it is a path itself.
 * @param {(string | undefined)[]} names
 */
export function which(names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const places = (/** @type {string} */ name) =>
    /[\\/]/.test(name)
      ? [name]
      : folders.map((folder) => join(folder, name + executableSuffix));
  return names
    .flatMap((name) => (name ? places(name) : []))
    .find((path) => existsSync(path));
}

/**
 * Runs `task` if `url` is the script that Node was started with. A failure prints its message alone.
 * @param {string} url
 * @param {() => Promise<unknown>} task
 */
export async function main(url, task) {
  if (!process.argv[1] || realpathSync(process.argv[1]) !== fileURLToPath(url))
    return;
  try {
    await task();
  } catch (error) {
    say(error instanceof Error ? error.message : String(error));
    process.exitCode = 1;
  }
}
