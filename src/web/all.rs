//! `solveAll`.

use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::request;
use super::results::Proof;
use super::values::{Fields, numbers, to_ts};
use crate::error::Result;
use crate::run::{self, AllOptions};

#[derive(Serialize, Tsify)]
pub struct AllSolutions {
    /// Each point that passes as solved, once. A model's best comes first.
    solutions: Vec<Solution>,
    /// Whether it is proved that there are no others.
    complete: bool,
    /// Any others lie in these boxes.
    undecided: Vec<Region>,
}

/// Its fields mean what they do in a `Run`.
#[derive(Serialize, Tsify)]
struct Solution {
    x: Vec<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    proof: Option<Proof>,
    #[serde(skip_serializing_if = "Option::is_none")]
    objective: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[tsify(type = "Optimality")]
    optimality: Option<&'static str>,
}

#[derive(Serialize, Tsify)]
struct Region {
    lower: Vec<f64>,
    upper: Vec<f64>,
}

/// Lists the solutions of a small problem, and proves that there are no others where it can.
#[wasm_bindgen(js_name = solveAll)]
pub fn solve_all(
    #[wasm_bindgen(unchecked_param_type = "SolveAllOptions")] options: JsValue,
) -> Result<Ts<AllSolutions>> {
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
    let solutions = all.solutions.into_iter().map(|solution| Solution {
        x: solution.x,
        proof: solution.proof.as_ref().map(Proof::of),
        objective: solution.objective,
        optimality: solution.optimality.map(crate::Optimality::as_str),
    });
    let undecided = all.undecided.into_iter().map(|region| Region {
        lower: region.lower,
        upper: region.upper,
    });
    Ok(to_ts(&AllSolutions {
        solutions: solutions.collect(),
        complete: all.complete,
        undecided: undecided.collect(),
    }))
}

/// A side may be left out, or be one number for all variables.
fn region(within: &JsValue, n: usize) -> Result<run::Region> {
    let fields = Fields::new(within, "within", &["lower", "upper"])?;
    let side = |key: &str, none: f64| match fields.get(key) {
        None => Ok(vec![none; n]),
        Some(ends) => ends.as_f64().map_or_else(
            || numbers(&ends, "within", &format!("within.{key}"), Some(none)),
            |end| Ok(vec![end; n]),
        ),
    };
    Ok(run::Region {
        lower: side("lower", f64::NEG_INFINITY)?,
        upper: side("upper", f64::INFINITY)?,
    })
}
