//! Reads a problem and options as `solve` takes them.

use js_sys::Array;
use wasm_bindgen::prelude::*;

use super::values::{Fields, numbers, property};
use crate::error::{Error, Result};
use crate::merit::Merit;
use crate::problem::{Problem, limits};
use crate::solver::{Method, Options, Stop};

pub const SETTINGS: [&str; 10] =
    ["method", "merit", "alpha", "memory", "stop", "tolerance", "maxIterations", "sigma", "beta", "rho"];
const METHODS: [(&str, Method); 2] = [("descent", Method::Descent), ("lbfgs", Method::Lbfgs)];
const MERITS: [(&str, Merit); 2] = [("fb", Merit::FischerBurmeister), ("ms", Merit::MangasarianSolodov)];
pub const STOPS: [(&str, Stop); 3] =
    [("merit", Stop::Merit), ("gradient", Stop::Gradient), ("residual", Stop::Residual)];

/// The fields of a request that may have the keys `further` besides the settings.
pub fn fields(request: &JsValue, further: &[&str]) -> Result<Fields> {
    Fields::new(request, "options", &[further, &SETTINGS].concat())
}

/// `n` is needed where the start is one number for all variables.
pub fn options(fields: &Fields, n: usize) -> Result<Options> {
    let defaults = Options::default();
    let start = fields.get("start").map(|start| {
        start.as_f64().map_or_else(|| numbers(&start, "start", "the start", None), |for_all| Ok(vec![for_all; n]))
    });
    Ok(Options {
        method: fields.choice("method", &METHODS)?.unwrap_or(defaults.method),
        merit: fields.choice("merit", &MERITS)?.unwrap_or(defaults.merit),
        alpha: fields.number("alpha")?.unwrap_or(defaults.alpha),
        start: start.transpose()?,
        stop: fields.choice("stop", &STOPS)?,
        tolerance: fields.number("tolerance")?,
        max_iterations: fields.count("maxIterations")?,
        memory: fields.count("memory")?.unwrap_or(defaults.memory),
        sigma: fields.number("sigma")?.unwrap_or(defaults.sigma),
        beta: fields.number("beta")?.unwrap_or(defaults.beta),
        rho: fields.number("rho")?.unwrap_or(defaults.rho),
        trace: fields.flag("trace")?.unwrap_or(false),
    })
}

pub fn problem(value: &JsValue) -> Result<Problem> {
    let has = |key| property(value, key).is_some();
    let fields = |known: &[&str]| Fields::new(value, "problem", known);
    if has("builtin") {
        let fields = fields(&["builtin", "n"])?;
        Problem::builtin(&fields.text("builtin")?.unwrap_or_default(), fields.count("n")?)
    } else if has("M") {
        let fields = fields(&["M", "q", "lower", "upper"])?;
        with_bounds(linear(&fields)?, &fields)
    } else {
        Err(Error::problem("The problem must be one of { builtin, n } and { M, q, lower, upper }."))
    }
}

fn linear(fields: &Fields) -> Result<Problem> {
    let [matrix, q] = ["M", "q"].map(|key| fields.get(key).unwrap_or_default());
    let q = numbers(&q, "problem", "q", None)?;
    let rows = matrix.dyn_ref::<Array>().ok_or_else(|| Error::problem("M must be an array of rows."))?;
    limits::check_dense(rows.length() as usize)?;
    let read = |(index, row): (usize, JsValue)| numbers(&row, "problem", &format!("row {} of M", index + 1), None);
    Problem::linear(&rows.iter().enumerate().map(read).collect::<Result<Vec<_>>>()?, &q)
}

fn with_bounds(problem: Problem, fields: &Fields) -> Result<Problem> {
    let side = |key, default: &[f64], none: f64| match fields.get(key) {
        Some(bounds) => Ok(numbers(&bounds, "problem", key, Some(none))?
            .iter()
            .map(|&bound| if bound.is_infinite() { none } else { bound })
            .collect()),
        None => Ok::<_, Error>(default.to_vec()),
    };
    let (lower, upper) =
        (side("lower", &problem.lower, f64::NEG_INFINITY)?, side("upper", &problem.upper, f64::INFINITY)?);
    problem.with_bounds(&lower, &upper)
}
