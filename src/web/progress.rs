//! JavaScript functions as listeners to a run.

use std::sync::{Arc, Mutex, OnceLock};

use js_sys::{Array, Function};
use wasm_bindgen::prelude::*;

use super::values::{Fields, object, to_js};
use crate::analysis::logbook::Logbook;
use crate::budget::{OnProgress, Progress};
use crate::clock;
use crate::error::{Error, Result};
use crate::strategy::Options;
use crate::words::rounded;

/// Seconds between two reports to the page.
const PAGE_INTERVAL: f64 = 0.08;

/// What a listener has thrown, which has stopped its run.
#[derive(Default)]
pub struct Thrown(Arc<OnceLock<JsValue>>);

impl Thrown {
    /// `options` with the request's `timeLimit` and `onProgress`.
    pub fn watching(&self, fields: &Fields, options: Options) -> Result<Options> {
        let fault = |_| Error::new("onProgress", "onProgress must be a function.");
        let function = fields.get("onProgress").map(JsValue::dyn_into::<Function>);
        let on_progress = function.transpose().map_err(fault)?.map(|function| {
            let thrown = Arc::clone(&self.0);
            OnProgress::new(move |progress: Progress| {
                let progress = object([
                    ("iteration", progress.iteration.into()),
                    ("residual", progress.residual.into()),
                ]);
                let answer = function
                    .call1(&JsValue::UNDEFINED, &progress)
                    .map_err(|error| thrown.set(error));
                answer.is_ok_and(|answer| answer.as_bool() != Some(false))
            })
        });
        Ok(Options {
            time_limit: fields.number("timeLimit")?,
            on_progress,
            ..options
        })
    }

    pub fn rethrow(&self) -> std::result::Result<(), JsValue> {
        self.0.get().cloned().map_or(Ok(()), Err)
    }
}

/// Does `work` with the request's `timeLimit` and `onProgress`.
pub fn bounded<T>(
    fields: &Fields,
    options: Options,
    work: impl FnOnce(&Options) -> Result<T>,
) -> std::result::Result<T, JsValue> {
    let thrown = Thrown::default();
    let result = work(&thrown.watching(fields, options)?)?;
    thrown.rethrow().map(|()| result)
}

/// Calls `function` now and then with `run`, the iteration, the residual as it is printed, and if it
/// `keeps_log` the next entry of that.
pub fn for_page(function: &Function, run: usize, keeps_log: bool) -> OnProgress {
    let (function, now) = (function.clone(), || clock::seconds().unwrap_or_default());
    let mut reported_at = now();
    let logbook = keeps_log.then(Arc::<Mutex<Logbook>>::default);
    let read = logbook.clone();
    let listener = OnProgress::new(move |progress: Progress| {
        if now() < reported_at + PAGE_INTERVAL {
            return true;
        }
        reported_at = now();
        let logbook = read.as_ref().and_then(|logbook| logbook.lock().ok());
        let entry = logbook.map(|mut logbook| logbook.take_entry());
        let arguments = Array::of4(
            &run.into(),
            &progress.iteration.into(),
            &rounded(progress.residual, 2).into(),
            &to_js(&entry),
        );
        let answer = function.apply(&JsValue::NULL, &arguments);
        !answer.is_ok_and(|answer| answer.as_bool() == Some(false))
    });
    match logbook {
        Some(logbook) => listener.with_scribe(move |row, x| {
            if let Ok(mut logbook) = logbook.lock() {
                logbook.write(row, x);
            }
        }),
        None => listener,
    }
}
