//! Reads and checks what is typed into the page's fields.

use js_sys::Object;
use wasm_bindgen::prelude::*;

use super::request;
use super::values::{object, plain_array};
use crate::analysis::sampling;
use crate::error::Result;
use crate::input::numbers;

#[wasm_bindgen(js_name = _readNumber)]
pub fn read_number(text: &str) -> Result<f64> {
    numbers::read_number(text, "number")
}

/// A start whose entries are all equal comes back as that one number, which keeps links short.
#[wasm_bindgen(js_name = _readStart, unchecked_return_type = "number | number[]")]
pub fn read_start(text: &str, n: usize) -> Result<JsValue> {
    let start = numbers::read_start(text, n)?;
    Ok(if start.iter().all(|&entry| entry == start[0]) {
        start[0].into()
    } else {
        plain_array(&start)
    })
}

#[wasm_bindgen(js_name = _randomStart, unchecked_return_type = "number[]")]
pub fn random_start(n: usize, seed: u32) -> JsValue {
    plain_array(&sampling::tidy_start(n, seed.into()))
}

/// Throws unless the settings are in range. Gives the stopping rule that they come to.
#[wasm_bindgen(js_name = _checkSettings, unchecked_return_type = "{ stop: Stop, tolerance: number, maxIterations: number }")]
pub fn check_settings(
    #[wasm_bindgen(unchecked_param_type = "Settings")] settings: JsValue,
) -> Result<Object> {
    let options = request::options(&request::fields(&settings, &[])?, 0)?;
    options.check_parameters()?;
    let rule = options.rule();
    let stop = request::STOPS
        .iter()
        .find(|named| named.1 == rule.stop)
        .map(|named| named.0);
    Ok(object([
        ("stop", stop.into()),
        ("tolerance", rule.tolerance.into()),
        ("maxIterations", rule.max_iterations.into()),
    ]))
}

/// `text` with another q, if its numbers allow that. NaN keeps an entry.
#[wasm_bindgen(js_name = _withOffset)]
pub fn with_offset(text: &str, offset: &[f64]) -> Option<String> {
    crate::input::formula::with_offset(text, offset)
}
