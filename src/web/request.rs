//! Reads a problem and options as `solve` takes them.

use js_sys::{Array, Map, Object};
use wasm_bindgen::prelude::*;

use super::values::{Fields, numbers, property, whole};
use crate::error::{Error, Result};
use crate::merit::{Merit, OwnPhi};
use crate::methods::Stop;
use crate::methods::own::{OwnMethod, shelf};
use crate::problem::catalog::{self, Builtin};
use crate::problem::{Problem, limits};
use crate::strategy::{Method, Options};
use crate::study::Case;
use crate::words::quoted;

pub const SETTINGS: [&str; 10] = [
    "method",
    "merit",
    "alpha",
    "memory",
    "stop",
    "tolerance",
    "maxIterations",
    "sigma",
    "beta",
    "rho",
];
pub const STOPS: [(&str, Stop); 3] = [
    ("merit", Stop::Merit),
    ("gradient", Stop::Gradient),
    ("residual", Stop::Residual),
];

/// The fields of a request that may have the keys `further` besides the settings.
pub fn fields(request: &JsValue, further: &[&str]) -> Result<Fields> {
    Fields::new(request, "options", &[further, &SETTINGS].concat())
}

/// `n` is needed where the start is one number for all variables.
pub fn options(fields: &Fields, n: usize) -> Result<Options> {
    let defaults = Options::default();
    let start = fields.get("start").map(|value| start(&value, n));
    let (merit, phi) = match fields.get("merit").filter(JsValue::is_object) {
        Some(own) => {
            let text = Fields::new(&own, "merit", &["phi"])?
                .get("phi")
                .and_then(|text| text.as_string());
            (
                Merit::Own,
                text.map(|text| OwnPhi::from_text(&text)).transpose()?,
            )
        }
        None => (
            fields
                .choice("merit", Merit::ALL)?
                .unwrap_or(defaults.merit),
            None,
        ),
    };
    let (method, own_method) = fields
        .get("method")
        .map(|value| method(&value))
        .transpose()?
        .unwrap_or_default();
    Ok(Options {
        method,
        own_method,
        merit,
        phi,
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
        ..defaults
    })
}

/// A list, one number for all `n` variables, or `{ low, high, seed, index }` for a random one.
pub fn start(value: &JsValue, n: usize) -> Result<Vec<f64>> {
    if property(value, "seed").is_none() {
        let list = || numbers(value, "start", "the start", None);
        return value.as_f64().map_or_else(list, |all| Ok(vec![all; n]));
    }
    let fields = Fields::new(value, "start", &["low", "high", "seed", "index"])?;
    let count = |key| Ok(u32::try_from(fields.count(key)?.unwrap_or(0)).unwrap_or(u32::MAX));
    match (fields.number("low")?, fields.number("high")?) {
        (Some(low), Some(high)) => Ok(Case::random_start(
            n,
            [low, high],
            count("seed")?,
            count("index")?,
        )),
        _ => Err(Error::new("start", "A random start needs low and high.")),
    }
}

/// An id, or `{ text, parameters }`, or `{ id, parameters }` for one from the shelf.
fn method(value: &JsValue) -> Result<(Method, Option<OwnMethod>)> {
    if let Some(id) = value.as_string() {
        return match Method::ALL.iter().find(|entry| entry.0 == id) {
            Some(entry) => Ok((entry.1, None)),
            None if shelf::find(&id).is_some() => {
                Ok((Method::Own, Some(OwnMethod::from_shelf(&id)?)))
            }
            None => {
                let built_in = Method::ALL.iter().filter(|entry| entry.1 != Method::Own);
                let ids = Vec::from_iter(built_in.map(|entry| entry.0).chain(OwnMethod::shelf()))
                    .join(", ");
                Err(Error::new(
                    "method",
                    format!(
                        "Unknown method {}. Choose one of: {ids}. Or give {{ text }}.",
                        quoted(&id)
                    ),
                ))
            }
        };
    }
    let fields = Fields::new(value, "method", &["text", "id", "parameters"])?;
    let own = match ["text", "id"].map(|key| fields.get(key).and_then(|value| value.as_string())) {
        [Some(text), None] => OwnMethod::from_text(&text)?,
        [None, Some(id)] => OwnMethod::from_shelf(&id)?,
        _ => {
            return Err(Error::new(
                "method",
                "The method needs a string as its text, or as its id on the shelf.",
            ));
        }
    };
    let values = parameters(value).map_err(|error| error.blaming("method"))?;
    Ok((Method::Own, Some(own.with_parameters(&values)?)))
}

pub fn problem(value: &JsValue) -> Result<Problem> {
    let has = |key| property(value, key).is_some();
    let fields = |known: &[&str]| Fields::new(value, "problem", known);
    if has("builtin") {
        let fields = fields(&["builtin", "n", "parameters"])?;
        let id = fields.text("builtin")?.unwrap_or_default();
        with_parameters(Problem::builtin(&id, fields.count("n")?)?, value)
    } else if has("M") {
        let fields = fields(&["M", "q", "lower", "upper"])?;
        with_bounds(linear(&fields)?, &fields)
    } else if has("F") {
        let fields = fields(&["F", "lower", "upper"])?;
        with_bounds(Problem::from_formulas(&formula_rows(value)?)?, &fields)
    } else if has("text") {
        Problem::from_text(&fields(&["text"])?.text("text")?.unwrap_or_default())
    } else {
        Err(Error::problem(
            "The problem must be one of { builtin, n }, { F, lower, upper }, { M, q, lower, upper } and { text }.",
        ))
    }
}

/// The problem of a request, with its `parameters`.
pub fn posed_problem(request: &JsValue) -> Result<Problem> {
    with_parameters(
        problem(&property(request, "problem").unwrap_or_default())?,
        request,
    )
}

/// With the `parameters` that `holder` has.
fn with_parameters(problem: Problem, holder: &JsValue) -> Result<Problem> {
    match parameters(holder)? {
        values if values.is_empty() => Ok(problem),
        values => problem.with_parameters(&values),
    }
}

pub fn parameters(request: &JsValue) -> Result<Vec<(String, f64)>> {
    let Some(values) = property(request, "parameters") else {
        return Ok(Vec::new());
    };
    let fault = || {
        Error::new(
            "parameters",
            "parameters must be an object of numbers, such as { c: 3 }.",
        )
    };
    let is_plain = |values: &&Object| !Array::is_array(values) && !values.is_instance_of::<Map>();
    let values = Object::try_from(&values)
        .filter(is_plain)
        .ok_or_else(fault)?;
    let read = |name: JsValue| {
        name.as_string()
            .and_then(|name| property(values, &name)?.as_f64().map(|value| (name, value)))
    };
    Object::keys(values)
        .iter()
        .map(read)
        .collect::<Option<_>>()
        .ok_or_else(fault)
}

/// The catalogue's entry, if the problem names one.
pub fn builtin(problem: &JsValue) -> Option<&'static Builtin> {
    catalog::find(&property(problem, "builtin")?.as_string()?).ok()
}

pub fn formula_rows(problem: &JsValue) -> Result<Vec<String>> {
    let fault = || Error::problem("F must be an array of strings, one formula for each row.");
    let rows: Array = property(problem, "F")
        .and_then(|rows| rows.dyn_into().ok())
        .ok_or_else(fault)?;
    limits::check_sparse(rows.length() as usize)?;
    rows.iter()
        .map(|row| row.as_string().ok_or_else(fault))
        .collect()
}

fn sparse(matrix: &JsValue, q: &[f64]) -> Result<Problem> {
    let fields = Fields::new(matrix, "problem", &["rows", "columns", "values"])?;
    let part = |key| {
        numbers(
            &fields.get(key).unwrap_or_default(),
            "problem",
            &format!("M.{key}"),
            None,
        )
    };
    let (rows, columns, values) = (part("rows")?, part("columns")?, part("values")?);
    let entry = |at: usize| {
        Some((
            whole(*rows.get(at)?)?,
            whole(*columns.get(at)?)?,
            *values.get(at)?,
        ))
    };
    let entries = (0..rows.len().max(columns.len()).max(values.len()))
        .map(entry)
        .collect::<Option<_>>();
    Problem::sparse_linear(
        entries.ok_or_else(|| {
            Error::problem(
                "M.rows, M.columns and M.values must be equally long, with indices counted from 0.",
            )
        })?,
        q,
    )
}

fn linear(fields: &Fields) -> Result<Problem> {
    let [matrix, q] = ["M", "q"].map(|key| fields.get(key).unwrap_or_default());
    let q = numbers(&q, "problem", "q", None)?;
    let Some(rows) = matrix.dyn_ref::<Array>() else {
        return if property(&matrix, "rows").is_some() {
            sparse(&matrix, &q)
        } else {
            Err(Error::problem(
                "M must be an array of rows, or { rows, columns, values }.",
            ))
        };
    };
    limits::check_dense(rows.length() as usize)?;
    let read = |(index, row): (usize, JsValue)| {
        numbers(&row, "problem", &format!("row {} of M", index + 1), None)
    };
    Problem::linear(
        &rows
            .iter()
            .enumerate()
            .map(read)
            .collect::<Result<Vec<_>>>()?,
        &q,
    )
}

fn with_bounds(problem: Problem, fields: &Fields) -> Result<Problem> {
    let side = |key, default: &[f64], none: f64| match fields.get(key) {
        Some(bounds) => Ok(numbers(&bounds, "problem", key, Some(none))?
            .iter()
            .map(|&bound| if bound.is_infinite() { none } else { bound })
            .collect()),
        None => Ok::<_, Error>(default.to_vec()),
    };
    let (lower, upper) = (
        side("lower", &problem.lower, f64::NEG_INFINITY)?,
        side("upper", &problem.upper, f64::INFINITY)?,
    );
    problem.with_bounds(&lower, &upper)
}
