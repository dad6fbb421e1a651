// Installs programs from a published archive, if it is the pinned one and they run on this system.
/** @import { Archive } from "./archives.mjs" */
import { createHash } from "node:crypto";
import {
  mkdirSync,
  mkdtempSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join, posix } from "node:path";
import { ask, executableSuffix } from "../shell.mjs";
import { unpack } from "./unpack.mjs";

/**
 * A slow line may take its time, but a silent one must not hold up the compiling that follows.
 * @param {string} url
 * @param {number} patienceMs
 */
async function download(url, patienceMs) {
  const giveUp = new AbortController();
  const silence = setTimeout(
    () => giveUp.abort(new Error("the server did not answer")),
    patienceMs,
  );
  try {
    const response = await fetch(url, { signal: giveUp.signal });
    if (!response.ok || !response.body)
      throw new Error(`HTTP ${response.status}`);
    const chunks = [];
    for await (const chunk of response.body) {
      chunks.push(chunk);
      silence.refresh();
    }
    return Buffer.concat(chunks);
  } finally {
    clearTimeout(silence);
    giveUp.abort();
  }
}

/**
 * Rejects with the reason, and then leaves no program in `folder`.
 * @param {Archive} archive
 * @param {string[]} programs
 * @param {string} folder
 * @param {number} [patienceMs] how long the server may be silent
 */
export async function installPrebuilt(
  { url, sha256 },
  programs,
  folder,
  patienceMs = 8000,
) {
  const bytes = await download(url, patienceMs);
  if (createHash("sha256").update(bytes).digest("hex") !== sha256)
    throw new Error("its checksum is not the pinned one");
  const files = unpack(url, bytes);
  const names = programs.map((program) => program + executableSuffix);

  mkdirSync(folder, { recursive: true });
  const trial = mkdtempSync(join(folder, "trial-"));
  try {
    for (const name of names) {
      const contents = files.find(
        ([path]) => posix.basename(path) === name,
      )?.[1];
      if (!contents) throw new Error(`it holds no ${name}`);
      writeFileSync(join(trial, name), contents, { mode: 0o755 });
      if (ask(join(trial, name), ["--version"]) === null)
        throw new Error(`its ${name} does not run on this system`);
    }
    for (const name of names) renameSync(join(trial, name), join(folder, name));
  } finally {
    rmSync(trial, { recursive: true });
  }
}
