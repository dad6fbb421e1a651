// Where ready-built tools are published: their makers' releases first, then conda-forge.

/** @typedef {{ version: string, url: string, sha256: string }} Archive */
/** @typedef {Record<string, Archive[]>} ArchivesByPlatform keyed as `${process.platform}-${process.arch}` */

/** @type {(platform: string, sha256: string) => Archive} */
const wasmPack = (platform, sha256) => ({
  version: "0.15.1",
  url: `https://github.com/wasm-bindgen/wasm-pack/releases/download/v0.15.1/wasm-pack-v0.15.1-${platform}.tar.gz`,
  sha256,
});

/** @type {(platform: string, sha256: string) => Archive} */
const wasmBindgen = (platform, sha256) => ({
  version: "0.2.130",
  url: `https://github.com/wasm-bindgen/wasm-bindgen/releases/download/0.2.130/wasm-bindgen-0.2.130-${platform}.tar.gz`,
  sha256,
});

/** @type {(ending: string, sha256: string) => Archive} */
const geckodriver = (ending, sha256) => ({
  version: "0.37.1",
  url: `https://github.com/mozilla/geckodriver/releases/download/v0.37.1/geckodriver-v0.37.1-${ending}`,
  sha256,
});

/** @type {(file: string, sha256: string) => Archive} */
const condaForge = (file, sha256) => ({
  version: file.split("-").slice(-2)[0],
  url: `https://conda.anaconda.org/conda-forge/linux-64/${file}`,
  sha256,
});

/** @type {ArchivesByPlatform} */
export const WASM_PACK = {
  "linux-x64": [
    wasmPack(
      "x86_64-unknown-linux-musl",
      "410101009739b9d01c7d5affaaad6e9c9a24b4cba6791a4805db8e89b9bf7af2",
    ),
    condaForge(
      "wasm-pack-0.14.0-hb17b654_1.conda",
      "54085923ed0b5890dc663fbea3c522b4764cc2fb95ffec36ce26a4532acd5362",
    ),
  ],
  "linux-arm64": [
    wasmPack(
      "aarch64-unknown-linux-musl",
      "7004853c7925ae1984033b5f25866ec604bbc921ef956d5e6c5595bc5af6d30c",
    ),
  ],
  "darwin-x64": [
    wasmPack(
      "x86_64-apple-darwin",
      "9387715ad345a1fe58751d60c80f49d9139957540728bafd0668d005a37cef62",
    ),
  ],
  "darwin-arm64": [
    wasmPack(
      "aarch64-apple-darwin",
      "bcaf2a418ae39c874b072ea122fec58e11970862cbd8fd4eca2f00a17f76c536",
    ),
  ],
};

/** @type {ArchivesByPlatform} */
export const WASM_BINDGEN = {
  "linux-x64": [
    wasmBindgen(
      "x86_64-unknown-linux-musl",
      "9687f3bb551b9f66f37ed32a40d7913a00f7962db653054e56857bc306c3227f",
    ),
  ],
  "linux-arm64": [
    wasmBindgen(
      "aarch64-unknown-linux-musl",
      "99ffc93ce80081b91632e2b539b782821a8f3439ab0fddc645287462b2f55d3d",
    ),
  ],
  "darwin-x64": [
    wasmBindgen(
      "x86_64-apple-darwin",
      "eb209c115b7cb95832423c1aa3f4d06d6c53f63ef74fc4b6fb79ef0b2eea5f10",
    ),
  ],
  "darwin-arm64": [
    wasmBindgen(
      "aarch64-apple-darwin",
      "b90ddb9357f584b1af897d58ad77e4cce2b48fc17e2a967bc249a87f72809444",
    ),
  ],
  "win32-x64": [
    wasmBindgen(
      "x86_64-pc-windows-msvc",
      "844d23f1b56097549b936dd2e0d561fadebc1e8c9e985d5068b6b919654104ad",
    ),
  ],
};

/** @type {ArchivesByPlatform} */
export const GECKODRIVER = {
  "linux-x64": [
    geckodriver(
      "linux64.tar.gz",
      "e815130ea95983e162ae91843b48d3a3ce991735635fce83a647afde21e09f7e",
    ),
    condaForge(
      "geckodriver-0.37.1-hbf1d777_0.conda",
      "60cf809fd1aedcfe98ca558f032f756a03f0ab176e7960543c2f064645e8025a",
    ),
  ],
  "linux-arm64": [
    geckodriver(
      "linux-aarch64.tar.gz",
      "8fd90b951422fbad5b56539fb344dff66eb3f986d615d8d6fde9f1f62dad610c",
    ),
  ],
  "darwin-arm64": [
    geckodriver(
      "macos-aarch64.tar.gz",
      "d02b3f7003f999caf90974a2ef5da0286c05d01cee19112c86846d759fdba4f5",
    ),
  ],
  "win32-x64": [
    geckodriver(
      "win64.zip",
      "dfed9315abe8d2fbc1b6161a2ee8002452e79cf05ee92fdc653a4e26bc35edd8",
    ),
  ],
};
