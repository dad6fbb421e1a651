//! Turns the results of many runs into what the page shows.

use js_sys::{Object, Uint8Array};
use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::values::{from_js, object, to_js, to_ts};
use crate::analysis::sampling::{Arrival, MOST_TOLD};
use crate::error::{Error, Result};
use crate::plot::views::{Card, basins};
use crate::{Merit, Summary, Verdict};

const VERDICTS: [Verdict; 5] = [
    Verdict::Solved,
    Verdict::Approximate,
    Verdict::Stationary,
    Verdict::Infeasible,
    Verdict::Unfinished,
];

/// A run as one number, for the trip from a worker to the page.
pub fn pack(Arrival { summary, solution }: &Arrival) -> u32 {
    let run = summary.iterations * VERDICTS.len() + summary.verdict as usize;
    (run * (MOST_TOLD + 1) + solution.map_or(0, |place| place + 1)) as u32
}

fn unpack(packed: u32) -> Arrival {
    let (run, solution) = (
        packed as usize / (MOST_TOLD + 1),
        (packed as usize % (MOST_TOLD + 1)).checked_sub(1),
    );
    Arrival {
        summary: Summary {
            verdict: VERDICTS[run % VERDICTS.len()],
            iterations: run / VERDICTS.len(),
        },
        solution,
    }
}

pub fn damaged(_: postcard::Error) -> Error {
    Error::new("view", "A plot's data was damaged on its way.")
}

#[wasm_bindgen(js_name = _fillBasins, unchecked_return_type = "{ figure: Uint8Array, description: string, key: Swatch[] }")]
pub fn fill_basins(figure: &[u8], size: usize, runs: &[u32], is_model: bool) -> Result<Object> {
    let mut figure = postcard::from_bytes(figure).map_err(damaged)?;
    let runs: Vec<Arrival> = runs.iter().copied().map(unpack).collect();
    let (description, key) = basins::fill(&mut figure, size, &runs, is_model);
    let figure = Uint8Array::from(&postcard::to_allocvec(&figure).map_err(damaged)?[..]);
    Ok(object([
        ("figure", figure.into()),
        ("description", description.into()),
        ("key", to_js(&key)),
    ]))
}

#[wasm_bindgen(js_name = _failureRates)]
pub fn failure_rates(count: usize, with_others: JsValue, with_m: JsValue) -> Result<Ts<Card>> {
    let named = from_js::<Vec<(String, usize)>>(with_others)?;
    let merit = |id: &str| {
        Merit::ALL
            .iter()
            .find(|entry| entry.0 == id)
            .map(|entry| entry.1)
    };
    let others: Vec<(Merit, usize)> = named
        .iter()
        .filter_map(|(id, failures)| Some((merit(id)?, *failures)))
        .collect();
    Ok(to_ts(&basins::failure_rates(
        count,
        &others,
        &from_js::<Vec<(f64, usize)>>(with_m)?,
    )))
}
