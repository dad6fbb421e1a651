//! `solveAll`.

use js_sys::{Array, Object};
use wasm_bindgen::prelude::*;

use super::request;
use super::values::{Fields, numbers, object, plain_array, set};
use crate::error::Result;
use crate::run::{self, AllOptions, Region, Solution};

/// Lists the solutions of a small problem, and proves that there are no others where it can.
#[wasm_bindgen(js_name = solveAll, unchecked_return_type = "AllSolutions")]
pub fn solve_all(
    #[wasm_bindgen(unchecked_param_type = "SolveAllOptions")] options: JsValue,
) -> Result<Object> {
    let fields = Fields::new(
        &options,
        "options",
        &["problem", "within", "timeLimit", "parameters"],
    )?;
    let problem = request::posed_problem(&options)?;
    let within = fields
        .get("within")
        .map(|within| region(&within, problem.n()))
        .transpose()?;
    let all = run::solve_all(
        &problem,
        &AllOptions {
            within,
            time_limit: fields.number("timeLimit")?,
        },
    )?;
    let undecided = |region: &Region| {
        object([
            ("lower", plain_array(&region.lower)),
            ("upper", plain_array(&region.upper)),
        ])
    };
    Ok(object([
        (
            "solutions",
            all.solutions.iter().map(solution).collect::<Array>().into(),
        ),
        ("complete", all.complete.into()),
        (
            "undecided",
            all.undecided
                .iter()
                .map(undecided)
                .collect::<Array>()
                .into(),
        ),
    ]))
}

/// A side may be left out, or be one number for all variables.
fn region(within: &JsValue, n: usize) -> Result<Region> {
    let fields = Fields::new(within, "within", &["lower", "upper"])?;
    let side = |key: &str, none: f64| match fields.get(key) {
        None => Ok(vec![none; n]),
        Some(ends) => ends.as_f64().map_or_else(
            || numbers(&ends, "within", &format!("within.{key}"), Some(none)),
            |end| Ok(vec![end; n]),
        ),
    };
    Ok(Region {
        lower: side("lower", f64::NEG_INFINITY)?,
        upper: side("upper", f64::INFINITY)?,
    })
}

fn solution(solution: &Solution) -> Object {
    let result = object([("x", plain_array(&solution.x))]);
    solution
        .proof
        .iter()
        .for_each(|proof| set(&result, "proof", object([("radius", proof.radius.into())])));
    solution
        .objective
        .iter()
        .for_each(|&value| set(&result, "objective", value));
    solution
        .optimality
        .iter()
        .for_each(|optimality| set(&result, "optimality", optimality.as_str()));
    result
}
