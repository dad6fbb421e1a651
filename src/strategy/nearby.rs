//! Finds a solution near a point, and hands it to the judge.

use super::ray;
use crate::budget::{Budget, Stoppable};
use crate::judge::{Conditions, Doubt, Solution, proof};
use crate::methods::refinement::refine;
use crate::problem::Problem;

/// Beyond this many units, a solution that is not isolated has drifted along a continuum.
const DRIFTED: f64 = 1e9;

/// The judge asks for continuity within at most this share of each variable's size.
const PIECE: f64 = 1e-2;

pub type Found = Stoppable<Result<Solution, Doubt>>;

pub fn solution_at(problem: &Problem, x: Vec<f64>, budget: &Budget) -> Found {
    Conditions::at(problem, x).map_or(Ok(Err(Doubt::Far)), |here| checked(&here, budget))
}

pub fn solution_near(problem: &Problem, x: &[f64], budget: &Budget) -> Found {
    refine(problem, x, budget)?.map_or(Ok(Err(Doubt::Far)), |here| checked(&here, budget))
}

/// Where terms with kinks cancel, as in (|u| + u)/ε, their rounding may be all the doubt there is.
/// The problem's piece around the point has none of it.
fn checked(here: &Conditions, budget: &Budget) -> Found {
    let (problem, found) = (here.problem, Solution::check(here, budget)?);
    let piece_at =
        |x: &[f64]| problem.piece_on(&problem.box_about(x, |j| PIECE * problem.size(j, x[j])));
    let is_in_doubt = matches!(found, Err(Doubt::Pole | Doubt::Unresolved));
    let Some(piece) = is_in_doubt.then(|| piece_at(&here.x)).flatten() else {
        return Ok(found);
    };
    let there = match Conditions::at(&piece, here.x.clone()).filter(Conditions::hold) {
        None => refine(&piece, &here.x, budget)?,
        holding => holding,
    };
    // Refinement may have left the box on which the piece is the problem.
    if let Some(x) = there.map(|there| there.x)
        && let Some(piece) = piece_at(&x)
        && let Some(there) = Conditions::at(&piece, x)
    {
        return Solution::check(&there, budget);
    }
    Ok(found)
}

/// For a run that may still move: a solution on a ray is taken at a natural size, and one far out
/// on a continuum is passed over.
pub fn natural_solution_near(problem: &Problem, x: &[f64], budget: &Budget) -> Found {
    let Some(found) = refine(problem, x, budget)? else {
        return Ok(Err(Doubt::Far));
    };
    let here = ray::rescaled(&found).unwrap_or(found);
    let is_remote = |j: usize| here.x[j].abs() > DRIFTED * problem.units().variables[j];
    let has_drifted = problem.admits_proofs()
        && here.free().into_iter().any(is_remote)
        && !proof::enclose_solution(&here, budget)?.is_some_and(|enclosure| enclosure.is_regular);
    if has_drifted {
        Ok(Err(Doubt::Unresolved))
    } else {
        checked(&here, budget)
    }
}
