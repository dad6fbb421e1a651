//! `solve`, `sweep` and `solveMany`. Like all that programs call, none touches the DOM.

use js_sys::{Array, Object, Uint32Array};
use serde::Serialize;
use serde_wasm_bindgen::preserve;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::results::result_of;
use super::values::{numbers, to_ts};
use super::{progress, request};
use crate::error::Error;
use crate::run;

/// Besides the solver's own errors, a call throws what its listener has thrown.
type Throwing<T> = std::result::Result<T, JsValue>;

/// Solves a problem. Bad input throws an `Error`; a run that goes badly is a result.
#[wasm_bindgen(unchecked_return_type = "Run")]
pub fn solve(
    #[wasm_bindgen(unchecked_param_type = "SolveOptions")] options: JsValue,
) -> Throwing<JsValue> {
    let fields = request::fields(
        &options,
        &[
            "problem",
            "start",
            "trace",
            "parameters",
            "timeLimit",
            "onProgress",
        ],
    )?;
    let problem = request::posed_problem(&options)?;
    let settings = request::options(&fields, problem.n())?;
    let run = progress::bounded(&fields, settings, |settings| run::solve(&problem, settings))?;
    Ok(result_of(&problem, &run).into())
}

/// Solves a text for each of `values` of one parameter, starting from the last answer before it.
#[wasm_bindgen(unchecked_return_type = "Run[]")]
pub fn sweep(
    #[wasm_bindgen(unchecked_param_type = "SweepOptions")] options: JsValue,
) -> Throwing<Array> {
    let fields = request::fields(
        &options,
        &[
            "problem",
            "start",
            "trace",
            "parameters",
            "parameter",
            "values",
            "timeLimit",
            "onProgress",
        ],
    )?;
    let problem = request::posed_problem(&options)?;
    let parameter = fields
        .text("parameter")?
        .ok_or_else(|| Error::new("parameter", "Name the parameter to vary."))?;
    let values = numbers(
        &fields.get("values").unwrap_or_default(),
        "values",
        "values",
        None,
    )?;
    let (settings, runs) = (request::options(&fields, problem.n())?, Array::new());
    progress::bounded(&fields, settings, |settings| {
        run::each_step(
            &problem,
            &parameter,
            &values,
            settings,
            &mut |step, times| {
                let run = result_of(&step.problem, &step.run);
                // The values that were not reached share their arrays.
                (0..times).for_each(|_| _ = runs.push(&Object::assign(&Object::new(), &run)));
            },
        )
    })?;
    Ok(runs)
}

#[derive(Serialize, Tsify)]
pub struct ManyRuns {
    #[serde(with = "preserve")]
    #[tsify(type = "Verdict[]")]
    verdicts: Array,
    #[serde(with = "preserve")]
    iterations: Uint32Array,
}

/// Solves one problem from many starts, and keeps only each run's verdict and iteration count.
#[wasm_bindgen(js_name = solveMany)]
pub fn solve_many(
    #[wasm_bindgen(unchecked_param_type = "SolveManyOptions")] options: JsValue,
) -> Throwing<Ts<ManyRuns>> {
    let fields = request::fields(
        &options,
        &["problem", "starts", "parameters", "timeLimit", "onProgress"],
    )?;
    let problem = request::posed_problem(&options)?;
    let starts = numbers(
        &fields.get("starts").unwrap_or_default(),
        "starts",
        "starts",
        None,
    )?;
    let settings = request::options(&fields, problem.n())?;
    let summaries = progress::bounded(&fields, settings, |settings| {
        run::solve_many(&problem, settings, &starts)
    })?;
    // One string per verdict, shared by all its entries: making a string costs more than a tenth of
    // a small solve.
    let mut names: [Option<JsValue>; 5] = Default::default();
    let verdicts = Array::new();
    for summary in &summaries {
        verdicts.push(
            names[summary.verdict as usize].get_or_insert_with(|| summary.verdict.as_str().into()),
        );
    }
    let iterations: Vec<u32> = summaries
        .iter()
        .map(|summary| summary.iterations as u32)
        .collect();
    Ok(to_ts(&ManyRuns {
        verdicts,
        iterations: Uint32Array::from(&iterations[..]),
    }))
}
