//! JavaScript functions as listeners to a run.

use std::sync::{Arc, OnceLock};

use js_sys::Function;
use wasm_bindgen::prelude::*;

use super::values::{Fields, object};
use crate::budget::{OnProgress, Progress};
use crate::clock;
use crate::error::{Error, Result};
use crate::strategy::Options;
use crate::words::rounded;

/// Seconds between two reports to the page.
const PAGE_INTERVAL: f64 = 0.08;

/// Does `work` with the request's `timeLimit` and `onProgress`. What the listener throws stops it,
/// and is thrown on.
pub fn bounded<T>(
    fields: &Fields,
    options: Options,
    work: impl FnOnce(&Options) -> Result<T>,
) -> std::result::Result<T, JsValue> {
    let fault = |_| Error::new("onProgress", "onProgress must be a function.");
    let function = fields
        .get("onProgress")
        .map(JsValue::dyn_into::<Function>)
        .transpose()
        .map_err(fault)?;
    let thrown = Arc::new(OnceLock::new());
    let on_progress = function.map(|function| {
        let thrown = Arc::clone(&thrown);
        OnProgress::new(
            move |Progress {
                      iteration,
                      residual,
                  }| {
                let progress = object([
                    ("iteration", iteration.into()),
                    ("residual", residual.into()),
                ]);
                let answer = function
                    .call1(&JsValue::UNDEFINED, &progress)
                    .map_err(|error| thrown.set(error));
                answer.is_ok_and(|answer| answer.as_bool() != Some(false))
            },
        )
    });
    let result = work(&Options {
        time_limit: fields.number("timeLimit")?,
        on_progress,
        ..options
    })?;
    thrown.get().cloned().map_or(Ok(result), Err)
}

/// Calls `function` now and then with `run`, the iteration, and the residual as it is printed.
pub fn for_page(function: &Function, run: usize) -> OnProgress {
    let (function, now) = (function.clone(), || clock::seconds().unwrap_or_default());
    let mut reported_at = now();
    OnProgress::new(
        move |Progress {
                  iteration,
                  residual,
              }| {
            if now() < reported_at + PAGE_INTERVAL {
                return true;
            }
            reported_at = now();
            let answer = function.call3(
                &JsValue::NULL,
                &run.into(),
                &iteration.into(),
                &rounded(residual, 2).into(),
            );
            !answer.is_ok_and(|answer| answer.as_bool() == Some(false))
        },
    )
}
