// The peer for solveMany: Algorithm 6.1 on Ψ in plain JavaScript, which is not part of the project.
import { existsSync } from "node:fs";

const PEER = new URL("../../shared/plain-lbfgs.mjs", import.meta.url);

/**
 * A function from a start to its iteration count, or null where the peer is absent.
 * @param {number[][]} M
 * @param {number[]} q
 * @returns {Promise<((start: Float64Array) => number) | null>}
 */
export async function plainJavaScript(M, q) {
  return existsSync(PEER) ? (await import(PEER.href)).plainLbfgs(M, q) : null;
}
