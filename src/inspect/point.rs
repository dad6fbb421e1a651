//! Reads a point, and has it inspected.

use super::findings::Inspection;
use super::reach::reach;
use super::{model, pairs};
use crate::error::{Error, ErrorKind, Result};
use crate::input::formula::constants;
use crate::interval::Numeral;
use crate::judge::GivenPoint;
use crate::problem::Problem;
use crate::problem::rank::LARGEST_DENSE;
use crate::words::{counted, grouped, listed};

/// Operations in one evaluation of F. Its second derivatives in fractions then take a few seconds.
const HIGHEST_COST: usize = 100_000;

/// Says what holds at `x`, whose entries are numbers, or formulas such as `"sqrt(2)/2"`. For a model
/// they are its own variables, without multipliers.
pub fn inspect(problem: &Problem, x: &[impl ToString]) -> Result<Inspection> {
    let entries = Vec::from_iter(x.iter().map(ToString::to_string));
    inspect_formulas(problem, &Vec::from_iter(entries.iter().map(String::as_str)))
}

pub fn is_small(problem: &Problem) -> bool {
    problem.n() <= LARGEST_DENSE && problem.function.cost() <= HIGHEST_COST
}

fn inspect_formulas(problem: &Problem, formulas: &[&str]) -> Result<Inspection> {
    if !is_small(problem) {
        return Err(Error::too_large(
            "A point can be inspected in up to 100 variables and multipliers, and some 30,000 operations.",
        ));
    }
    let mut typed = read_point(formulas, problem.own_variables(), &|j| problem.label(j))?;
    typed.resize(problem.n(), Numeral::ZERO);
    let mut point = GivenPoint::new(problem, &typed).map_err(|j| {
        Error::new("x", "Rounding leaves too few digits of this formula.").within(problem.label(j))
    })?;
    point.widen(&reach(&point));
    Ok(match &problem.objective {
        Some(objective) => model::inspect(objective, &point),
        None => pairs::inspect(&point),
    })
}

/// For `count` variables, of which number j is called `label(j)`.
pub fn read_point(
    formulas: &[&str],
    count: usize,
    label: &dyn Fn(usize) -> String,
) -> Result<Vec<Numeral>> {
    if formulas.len() != count {
        let message = format!(
            "The point needs {}, for {}; it has {}.",
            counted(count, "number"),
            listed((0..count).map(label)),
            grouped(formulas.len())
        );
        return Err(Error::new("x", message));
    }
    constants(formulas, label).map_err(|error| error.blaming("x").of_kind(ErrorKind::InvalidOption))
}
