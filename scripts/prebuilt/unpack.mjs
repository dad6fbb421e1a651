// Reads the files in a .tar.gz, .zip or .conda archive.
import { gunzipSync } from "node:zlib";
import { unzipSync } from "fflate";
import { decompress as unzstd } from "fzstd";

const TAR_BLOCK = 512;

/**
 * @param {Uint8Array} tar
 * @returns {Generator<[string, Uint8Array]>}
 */
function* filesInTar(tar) {
  for (let header = 0; tar[header];) {
    /** @type {(start: number, length: number) => string} */
    const field = (start, length) =>
      new TextDecoder()
        .decode(tar.subarray(header + start, header + start + length))
        .split("\0")[0];
    const [path, size, isFile] = [
      field(0, 100),
      parseInt(field(124, 12), 8),
      ["", "0"].includes(field(156, 1)),
    ];
    const start = header + TAR_BLOCK;
    if (isFile) yield [path, tar.subarray(start, start + size)];
    header = start + Math.ceil(size / TAR_BLOCK) * TAR_BLOCK;
  }
}

/**
 * Each file's path and contents.
 * @param {string} name the archive's, whose ending tells its format
 * @param {Uint8Array} bytes
 * @returns {[string, Uint8Array][]}
 */
export function unpack(name, bytes) {
  if (name.endsWith(".tar.gz")) return [...filesInTar(gunzipSync(bytes))];
  const members = Object.entries(unzipSync(bytes));
  if (!name.endsWith(".conda")) return members;
  return members.flatMap(([path, contents]) =>
    path.startsWith("pkg-") ? [...filesInTar(unzstd(contents))] : [],
  );
}
