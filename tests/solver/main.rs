//! Tests of the public Rust interface. The same tests run natively and, through wasm-pack, in browsers.

#[cfg(target_arch = "wasm32")]
wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_browser);

mod common;
mod models;
mod modern;
mod paper;
mod rough;
mod runs;
