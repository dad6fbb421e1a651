// What the commands share: reading a file, and printing what came from one.
/** @import { ProblemFile } from "../pkg/ncp_explorer.js" */
import { readFile } from "node:fs/promises";

/** @param {unknown} error */
export const messageOf = (error) =>
  error instanceof Error ? error.message : String(error);

/** A file must not be able to steer the terminal. @param {string} text */
export const inert = (text) => text.replace(/\p{Cc}/gu, "\ufffd");

/** @param {string} name @returns {Promise<ProblemFile>} */
export async function load(name) {
  if (name === "-")
    return {
      name: "the input",
      bytes: Buffer.concat(await process.stdin.toArray()),
    };
  const bytes = await readFile(name).catch((error) => {
    const causes = new Map([
      ["ENOENT", "There is no such file."],
      [
        "EISDIR",
        `This is a folder. Name its files, as in ${name.replace(/[\\/]$/, "")}/*.txt.`,
      ],
    ]);
    throw new Error(causes.get(error.code) ?? error.message);
  });
  return { name, bytes };
}

/**
 * As an editor on any system saves it.
 * @param {ProblemFile["bytes"]} file
 */
export function decoded(file) {
  const bytes = new Uint8Array(file);
  const marks = new Map([
    ["255,254", "utf-16le"],
    ["254,255", "utf-16be"],
  ]);
  const encoding = marks.get(String(bytes.subarray(0, 2))) ?? "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
