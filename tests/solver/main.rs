//! Tests of the public Rust interface. The same tests run natively and, through wasm-pack, in browsers.

#[cfg(target_arch = "wasm32")]
wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_browser);

mod common;
mod indexed;
mod judging;
mod methods;
mod models;
mod paper;
mod proofs;
mod readings;
mod rough;
mod runs;
mod units;
