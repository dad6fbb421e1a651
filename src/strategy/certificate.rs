//! Looks for weights that prove the linear rows inconsistent. [`farkas`] checks them.

use std::ops::Range;

use super::conclusion::{Conclusion, Step};
use super::{remedies, review};
use crate::budget::{Budget, Stoppable};
use crate::judge::Infeasibility;
use crate::judge::farkas::{self, Certificate};
use crate::methods::Search;
use crate::methods::least_violation::LeastViolation;
use crate::methods::lemke::{self, Cover};
use crate::problem::Problem;

/// Pivots give exact zeros, and so the tidiest proofs, but are slow above this size.
const LARGEST_FOR_LEMKE: usize = 100;
/// Pivots for a small problem, and further ones per variable.
const BASE_PIVOTS: usize = 50;
const PIVOTS_PER_VARIABLE: usize = 20;
const SIDE_ITERATIONS: usize = 400;
/// Operations for the whole search, a second or two.
const BUDGET: f64 = 3e9;

enum Rows {
    /// They hold at this point, as far as the search can tell.
    Met(Vec<f64>),
    Inconsistent(Certificate),
    Undecided,
}

/// Ends the run if a proof is found.
pub fn seek(search: &mut Search) -> Step {
    search.monitor.enter("search for a certificate");
    match search
        .budget
        .attempt(BUDGET, |budget| find(search.problem, budget))?
        .flatten()
    {
        Some(proof) => Err(Conclusion::Infeasible(proof)),
        None => Ok(()),
    }
}

fn find(problem: &Problem, budget: &Budget) -> Stoppable<Option<Infeasibility>> {
    let mut is_feasible = false;
    if let Some(objective) = &problem.objective {
        match least_violation(problem, objective.constraints(problem), budget)? {
            Rows::Inconsistent(certificate) => {
                return Ok(Some(Infeasibility::Conflict(Some(certificate))));
            }
            // Any but a quadratic program can have an optimum and yet no KKT point.
            _ if problem.function.affine().is_none() || !objective.is_smooth(problem) => {
                return Ok(None);
            }
            Rows::Met(x) => is_feasible = objective.is_feasible(problem, &x),
            Rows::Undecided => {}
        }
    }
    Ok(match least_violation(problem, 0..problem.n(), budget)? {
        Rows::Inconsistent(certificate) if is_feasible => {
            Some(Infeasibility::Unbounded(certificate))
        }
        Rows::Inconsistent(certificate) => Some(Infeasibility::Inconsistent(Some(certificate))),
        Rows::Met(_) | Rows::Undecided => None,
    })
}

fn least_violation(problem: &Problem, rows: Range<usize>, budget: &Budget) -> Stoppable<Rows> {
    let Some(least) = LeastViolation::of(problem, rows) else {
        return Ok(Rows::Undecided);
    };
    let read = |point: &[f64]| {
        let certificate = farkas::certify(problem, &least.rows, &least.weights(point), budget)?;
        let met = || {
            least
                .vanishes_at(point)
                .then(|| Rows::Met(least.variables(point)))
        };
        Stoppable::Ok(certificate.map(Rows::Inconsistent).or_else(met))
    };
    let start = least.problem.default_start();
    if let Some(rows) = read(&start)? {
        return Ok(rows);
    }
    if problem.n() <= LARGEST_FOR_LEMKE {
        let pivots = BASE_PIVOTS + PIVOTS_PER_VARIABLE * problem.n();
        let pivot = |search: &mut Search| lemke::follow(search, Cover::Scaled).map(drop);
        let (point, _) = remedies::aside(
            &least.problem,
            &start,
            pivots,
            review::confirm_rule,
            budget,
            pivot,
        )?;
        if let Some(rows) = read(&point)? {
            return Ok(rows);
        }
    }
    let (point, _) = remedies::side_run(&least.problem, &start, SIDE_ITERATIONS, budget)?;
    Ok(read(&point)?.unwrap_or(Rows::Undecided))
}
