// The connection to the browser's table of drafts, opened again whenever it has been lost.
/** @import { Version } from "../types.js" */

const [DATABASE, TABLE, VERSION] = ["ncp-explorer", "drafts", 1];

/** @type {Promise<IDBDatabase> | undefined} */
let connection;

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function outcome(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function connect() {
  const opening = indexedDB.open(DATABASE, VERSION);
  opening.onupgradeneeded = () =>
    opening.result.createObjectStore(TABLE, { keyPath: "id" });
  const database = await outcome(opening);
  // An open connection would block another tab that deletes the database.
  database.onversionchange = () => database.close();
  return database;
}

/** @param {IDBTransactionMode} mode */
async function draftTable(mode) {
  const tableIn = (/** @type {IDBDatabase} */ database) =>
    database.transaction(TABLE, mode).objectStore(TABLE);
  const tried = (connection ??= connect());
  try {
    return tableIn(await tried);
  } catch {
    // Clearing site data closes the connection, and an opening that once failed may now succeed.
    if (connection === tried) connection = connect();
    return tableIn(await connection);
  }
}

/**
 * None where the browser keeps nothing.
 * @returns {Promise<Version[]>}
 */
export const readVersions = () =>
  draftTable("readonly")
    .then((table) => outcome(table.getAll()))
    .catch(() => []);

/**
 * Rejects if the browser does not keep it.
 * @param {Version} version
 */
export async function writeVersion(version) {
  const table = await draftTable("readwrite");
  table.put(version);
  // Without this, closing the tab right after a keystroke could lose it.
  table.transaction.commit();
  await new Promise((resolve, reject) =>
    Object.assign(table.transaction, { oncomplete: resolve, onabort: reject }),
  );
}

/** @param {Version[]} versions */
export async function removeVersions(versions) {
  const table = await draftTable("readwrite").catch(() => null);
  for (const { id } of versions) table?.delete(id);
}
