// Installing ready-built tools, from a server of the test's own.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, describe, test } from "node:test";
import { gunzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { WASM_BINDGEN } from "../../scripts/prebuilt/archives.mjs";
import { installPrebuilt } from "../../scripts/prebuilt/install.mjs";
import { root } from "../../scripts/shell.mjs";

test("the prebuilt test runner is the version in Cargo.lock", () => {
  const lock = readFileSync(join(root, "Cargo.lock"), "utf8");
  for (const { version } of Object.values(WASM_BINDGEN).flat())
    assert.ok(
      lock.includes(`name = "wasm-bindgen"\nversion = "${version}"`),
      version,
    );
});

/** A Zstandard frame of one uncompressed block, of at most 128 KB. */
function zstdFrame(bytes) {
  const header = Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0x00, 0x38, 0, 0, 0]);
  header.writeUIntLE((bytes.length << 3) | 1, 6, 3);
  return Buffer.concat([header, bytes]);
}

describe(
  "an archive",
  { skip: process.platform === "win32" && "its programs are shell scripts" },
  () => {
    const scratch = mkdtempSync(join(tmpdir(), "ncp-prebuilt-"));
    const TOOL = "#!/bin/sh\necho tool 1.0\n";
    mkdirSync(join(scratch, "release"));
    writeFileSync(join(scratch, "release/README"), "words ".repeat(200));
    writeFileSync(join(scratch, "release/tool"), TOOL);
    writeFileSync(join(scratch, "release/broken"), "#!/bin/sh\nexit 1\n");
    const tarball = execFileSync("tar", ["-czf", "-", "release"], {
      cwd: scratch,
    });
    const published = {
      "/tool.tar.gz": tarball,
      "/tool.zip": zipSync({ tool: Buffer.from(TOOL) }),
      "/tool.conda": zipSync({
        "metadata.json": Buffer.from("{}"),
        "pkg-tool.tar.zst": zstdFrame(gunzipSync(tarball)),
      }),
    };
    const server = createServer(({ url }, response) => {
      if (url === "/stalled.tar.gz") response.write("a beginning");
      else if (url !== "/silent.tar.gz")
        response.writeHead(url in published ? 200 : 404).end(published[url]);
    });
    const listening = new Promise((done) =>
      server.listen(0, "127.0.0.1", done),
    );
    after(() => {
      server.close().closeAllConnections();
      rmSync(scratch, { recursive: true });
    });

    const checksumOf = (path) =>
      createHash("sha256")
        .update(published[path] ?? "")
        .digest("hex");
    async function install(
      folder,
      path,
      { programs = ["tool"], sha256 = checksumOf(path), patienceMs } = {},
    ) {
      await listening;
      const url = `http://127.0.0.1:${server.address().port}${path}`;
      return installPrebuilt({ url, sha256 }, programs, folder, patienceMs);
    }

    for (const path of Object.keys(published))
      test(`such as ${path.slice(1)} gives the program and nothing else`, async () => {
        const folder = mkdtempSync(join(scratch, "bin-"));
        await install(folder, path);
        assert.deepEqual(readdirSync(folder), ["tool"]);
        assert.equal(String(execFileSync(join(folder, "tool"))), "tool 1.0\n");
      });

    for (const [fault, path, options, reason] of [
      [
        "has another checksum",
        "/tool.tar.gz",
        { sha256: checksumOf("/tool.zip") },
        /checksum/,
      ],
      [
        "lacks a program",
        "/tool.tar.gz",
        { programs: ["tool", "other"] },
        /holds no other/,
      ],
      [
        "has a program that does not run",
        "/tool.tar.gz",
        { programs: ["tool", "broken"] },
        /broken does not run/,
      ],
      ["is not there", "/absent.tar.gz", {}, /HTTP 404/],
      ["never comes", "/silent.tar.gz", { patienceMs: 200 }, /did not answer/],
      [
        "stops half way",
        "/stalled.tar.gz",
        { patienceMs: 200 },
        /did not answer/,
      ],
    ])
      test(`that ${fault} installs nothing`, async () => {
        const folder = mkdtempSync(join(scratch, "bin-"));
        await assert.rejects(install(folder, path, options), reason);
        assert.deepEqual(readdirSync(folder), []);
      });
  },
);
