//! Tests of the public Rust interface. The same tests run natively and, through wasm-pack, in
//! browsers.

#[cfg(target_arch = "wasm32")]
wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_browser);

mod all;
mod bounded;
mod campaigns;
mod claims;
mod common;
mod definitions;
mod equilibria;
mod errors;
mod indexed;
mod inspector;
mod interior;
mod judging;
mod kinks;
mod merits;
mod methods;
mod models;
mod own;
mod paper;
mod pivoting;
mod proofs;
mod readings;
mod rough;
mod runs;
mod studies;
mod units;
mod vectors;
