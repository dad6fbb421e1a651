//! Turns the curves of a sweep, which a worker has computed, into what the page shows and saves.

use serde::Serialize;
use tsify::Tsify;
use wasm_bindgen::prelude::*;

use super::surveys::damaged;
use super::values::to_js;
use crate::analysis::curves::Curves;
use crate::error::Result;
use crate::plot::views::{Card, sweep};
use crate::words::subscripted;

const SHOWN_AT_FIRST: usize = 6;

#[derive(Serialize, Tsify)]
struct SweepView<'a> {
    card: Card,
    names: &'a [String],
    labels: Vec<String>,
    shown: Vec<&'a str>,
}

/// Without a choice that still applies, a few variables are shown, evenly spread.
#[wasm_bindgen(js_name = _sweepView, unchecked_return_type = "SweepView")]
pub fn sweep_view(curves: &[u8], chosen: Option<Vec<String>>, cursor: f64) -> Result<JsValue> {
    let curves: Curves = postcard::from_bytes(curves).map_err(damaged)?;
    let names = &curves.names;
    let places = |chosen: &Vec<String>| {
        (0..names.len())
            .filter(|&place| chosen.contains(&names[place]))
            .collect()
    };
    let shown: Option<Vec<usize>> = chosen.as_ref().map(places);
    let shown =
        shown.filter(|shown| !shown.is_empty() || chosen.is_some_and(|chosen| chosen.is_empty()));
    let shown = shown.unwrap_or_else(|| {
        let count = curves.own.min(SHOWN_AT_FIRST);
        (0..count)
            .map(|rank| (2 * rank + 1) * curves.own / (2 * count))
            .collect()
    });
    Ok(to_js(&SweepView {
        card: sweep::card(&curves, &shown, cursor),
        names,
        labels: names.iter().map(|name| subscripted(name)).collect(),
        shown: shown.iter().map(|&place| &names[place][..]).collect(),
    }))
}

#[wasm_bindgen(
    js_name = _sweepData,
    unchecked_return_type = "{ parameter: string, names: string[], samples: { at: number, values: number[], outcome: string }[] }"
)]
pub fn sweep_data(curves: &[u8]) -> Result<JsValue> {
    Ok(to_js(
        &postcard::from_bytes::<Curves>(curves).map_err(damaged)?,
    ))
}
