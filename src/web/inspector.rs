//! `inspect`, and the check of a point that is typed into the page.

use js_sys::Array;
use wasm_bindgen::prelude::*;

use super::request;
use super::values::{Fields, numbers, to_js};
use crate::error::{Error, Result};
use crate::input::numbers::entries_of;
use crate::inspect::{self, read_point};
use crate::words::exact;

/// Says what holds at a point.
#[wasm_bindgen(unchecked_return_type = "Inspection")]
pub fn inspect(
    #[wasm_bindgen(unchecked_param_type = "InspectOptions")] options: JsValue,
) -> Result<JsValue> {
    let fields = Fields::new(&options, "options", &["problem", "x", "parameters"])?;
    let (problem, x) = (
        request::posed_problem(&options)?,
        fields.get("x").unwrap_or_default(),
    );
    let mut entries = Vec::new();
    if let Some(list) = x.dyn_ref::<Array>() {
        for entry in list.iter() {
            let text = entry.as_string().or(entry.as_f64().map(exact));
            let fault = || {
                Error::new(
                    "x",
                    "Each entry of x must be a number, or a formula as a string.",
                )
            };
            entries.push(text.ok_or_else(fault)?);
        }
    } else {
        entries.extend(numbers(&x, "x", "x", None)?.into_iter().map(exact));
    }
    Ok(to_js(&inspect::inspect(&problem, &entries)?))
}

/// Throws unless `text` is a point for the variables `labels`.
#[wasm_bindgen(js_name = _checkPoint)]
pub fn check_point(text: &str, labels: Vec<String>) -> Result<()> {
    let entries = entries_of(text, &labels);
    let formulas = Vec::from_iter(entries.iter().map(String::as_str));
    read_point(&formulas, labels.len(), &|j| labels[j].clone()).map(drop)
}
