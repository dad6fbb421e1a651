//! Turns the results of many runs into what the page shows.

use js_sys::{Object, Uint8Array};
use wasm_bindgen::prelude::*;

use super::values::{from_js, object, to_js};
use crate::analysis::tables;
use crate::error::{Error, Result};
use crate::plot::views::basins;
use crate::{Summary, Verdict};

const VERDICTS: [Verdict; 5] =
    [Verdict::Solved, Verdict::Approximate, Verdict::Stationary, Verdict::Infeasible, Verdict::Unfinished];

/// A run as one number, for the trip from a worker to the page.
pub fn pack(summary: &Summary) -> u32 {
    (summary.iterations * VERDICTS.len() + summary.verdict as usize) as u32
}

fn unpack(packed: u32) -> Summary {
    Summary { verdict: VERDICTS[packed as usize % VERDICTS.len()], iterations: packed as usize / VERDICTS.len() }
}

pub fn damaged(_: postcard::Error) -> Error {
    Error::new("view", "A plot's data was damaged on its way.")
}

#[wasm_bindgen(js_name = _fillBasins, unchecked_return_type = "{ figure: Uint8Array, description: string }")]
pub fn fill_basins(figure: &[u8], size: usize, runs: &[u32], is_model: bool) -> Result<Object> {
    let mut figure = postcard::from_bytes(figure).map_err(damaged)?;
    let runs: Vec<Summary> = runs.iter().copied().map(unpack).collect();
    let description = basins::fill(&mut figure, size, &runs, is_model);
    let figure = Uint8Array::from(&postcard::to_allocvec(&figure).map_err(damaged)?[..]);
    Ok(object([("figure", figure.into()), ("description", description.into())]))
}

#[wasm_bindgen(js_name = _failureRates)]
pub fn failure_rates(count: usize, with_psi: usize, with_m: JsValue) -> Result<JsValue> {
    Ok(to_js(&basins::failure_rates(count, with_psi, &from_js::<Vec<(f64, usize)>>(with_m)?)))
}

#[wasm_bindgen(js_name = _paperTables)]
pub fn paper_tables() -> Result<JsValue> {
    Ok(to_js(&tables::compare()?))
}
