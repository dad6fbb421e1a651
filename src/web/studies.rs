//! `study`, and what the page shows of one whose runs its workers have made.

use js_sys::{Array, Object};
use serde::Serialize;
use tsify::Tsify;
use wasm_bindgen::prelude::*;

use super::progress::Thrown;
use super::request;
use super::values::{Fields, numbers, object, property, to_js};
use crate::error::Result;
use crate::plot::figure::Stroke;
use crate::plot::theme::{Ink, Theme};
use crate::plot::views::study::{Curve, cost_card, look, profile_card};
use crate::study::{self, Case, Cost, Profile, Solver, check_size};
use crate::words::quoted;

const COSTS: [(&str, Cost); 3] = [
    ("iterations", Cost::Iterations),
    ("evaluations", Cost::Evaluations),
    ("seconds", Cost::Seconds),
];

/// One solver on one case.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct Measurement<'a> {
    #[tsify(type = "Verdict")]
    verdict: &'static str,
    /// Why it counts as failed, in a few words.
    failure: Option<&'a str>,
    iterations: usize,
    evaluations: usize,
    jacobian_evaluations: usize,
    /// The method's own time, without judging its end point.
    seconds: f64,
}

pub fn measurement(run: &study::Measurement) -> JsValue {
    to_js(&Measurement {
        verdict: run.verdict.as_str(),
        failure: run.failure.as_deref(),
        iterations: run.iterations,
        evaluations: run.evaluations,
        jacobian_evaluations: run.jacobian_evaluations,
        seconds: run.seconds,
    })
}

/// Runs every solver on every case, and compares them by a performance profile.
#[wasm_bindgen(js_name = study, unchecked_return_type = "Study")]
pub fn run_study(
    #[wasm_bindgen(unchecked_param_type = "StudyOptions")] options: JsValue,
) -> std::result::Result<Object, JsValue> {
    let fields = Fields::new(&options, "options", &["cases", "solvers", "cost"])?;
    let cost = fields.choice("cost", &COSTS)?.unwrap_or_default();
    let (given_cases, given_solvers) = (fields.list("cases")?, fields.list("solvers")?);
    check_size(given_cases.len(), given_solvers.len())?;
    let (mut cases, mut solvers, thrown) = (Vec::new(), Vec::new(), Thrown::default());
    for (place, value) in given_solvers.iter().enumerate() {
        let name = name_of(value, "solver", place);
        let options = request::fields(value, &["name", "timeLimit", "onProgress"])
            .and_then(|fields| thrown.watching(&fields, request::options(&fields, 0)?))
            .map_err(|error| error.within(quoted(&name)))?;
        solvers.push(Solver::new(name, options));
    }
    for (place, value) in given_cases.iter().enumerate() {
        let name = name_of(value, "case", place);
        // Starts of one problem share what is found out about it.
        let is_same = |key| property(value, key) == property(&given_cases[place - 1], key);
        let before = (cases.last()).filter(|_| is_same("problem") && is_same("parameters"));
        cases.push(case(value, &name, before).map_err(|error| error.within(quoted(&name)))?);
    }
    let study = study::study(&cases, &solvers, cost)?;
    thrown.rethrow()?;
    let row = |runs: &Vec<_>| Array::from_iter(runs.iter().map(measurement));
    Ok(object([
        ("runs", Array::from_iter(study.runs.iter().map(row)).into()),
        ("profile", to_js(&study.profile)),
    ]))
}

fn name_of(value: &JsValue, noun: &str, place: usize) -> String {
    let name = property(value, "name").and_then(|name| name.as_string());
    name.unwrap_or_else(|| format!("{noun} {}", place + 1))
}

fn case(value: &JsValue, name: &str, same_problem: Option<&Case>) -> Result<Case> {
    let fields = Fields::new(value, "cases", &["name", "problem", "start", "parameters"])?;
    let problem = match same_problem {
        Some(other) => other.problem.clone(),
        None => request::posed_problem(value)?,
    };
    let start = |start| request::start(&start, problem.n());
    Ok(Case {
        start: fields.get("start").map(start).transpose()?,
        ..Case::new(name, problem)
    })
}

/// Throws if there is nothing to run, or too much.
#[wasm_bindgen(js_name = _checkStudySize)]
pub fn check_study_size(cases: usize, solvers: usize) -> Result<usize> {
    check_size(cases, solvers)
}

/// `costs` go by case, and within that by solver. `cost` is in words.
#[wasm_bindgen(js_name = _studyProfile, unchecked_return_type = "{ profile: Profile[], card: Card }")]
pub fn study_profile(names: Vec<String>, costs: &[f64], cost: &str) -> Object {
    let profile = Profile::all(&names, costs);
    object([
        ("card", to_js(&profile_card(&profile, cost))),
        ("profile", to_js(&profile)),
    ])
}

/// Each curve's `runs` are pairs of the value of what is `varied` and a cost, one after another.
#[wasm_bindgen(js_name = _costCurves, unchecked_return_type = "Card")]
pub fn cost_curves(
    #[wasm_bindgen(unchecked_param_type = "{ name: string, place: number, runs: Float64Array }[]")]
    curves: Array,
    varied: &str,
    cost: &str,
) -> Result<JsValue> {
    let mut read = Vec::new();
    for curve in curves {
        let fields = Fields::new(&curve, "view", &["name", "place", "runs"])?;
        let runs = fields.get("runs").unwrap_or_default();
        let runs = numbers(&runs, "view", "runs", None)?;
        read.push(Curve {
            name: fields.text("name")?.unwrap_or_default(),
            place: fields.count("place")?.unwrap_or_default(),
            runs: runs.as_chunks().0.to_vec(),
        });
    }
    Ok(to_js(&cost_card(&read, varied, cost)))
}

#[derive(Serialize, Tsify)]
struct SolverLook {
    ink: Ink,
    /// On white paper.
    color: String,
    #[tsify(type = r#""line" | "dashes" | "dots""#)]
    shape: &'static str,
}

#[wasm_bindgen(js_name = _solverLook, unchecked_return_type = "SolverLook")]
pub fn solver_look(place: usize) -> JsValue {
    let (ink, _, stroke) = look(place);
    to_js(&SolverLook {
        ink,
        color: Theme::PAPER.hex(ink),
        shape: match stroke {
            Stroke::Dashed => "dashes",
            Stroke::Dotted => "dots",
            _ => "line",
        },
    })
}

#[wasm_bindgen(js_name = _median)]
pub fn median(values: &[f64]) -> Option<f64> {
    study::median(values)
}
