//! The JavaScript interface. Nothing outside this folder knows of the browser.
//!
//! Exports that begin with an underscore serve the page alone, and may change with it.

mod all;
mod api;
mod catalog;
mod colours;
mod declarations;
mod fields;
mod files;
mod inspector;
mod lists;
mod methods;
mod progress;
mod request;
mod results;
mod session;
mod studies;
mod surface;
mod surveys;
mod sweeps;
mod trace;
mod values;

#[cfg(all(target_arch = "wasm32", target_os = "unknown"))]
pub fn seconds() -> f64 {
    #[wasm_bindgen::prelude::wasm_bindgen(js_namespace = performance)]
    extern "C" {
        fn now() -> f64;
    }
    now() / 1000.0
}
