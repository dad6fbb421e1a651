//! Whether a point is a solution. There are two ways to be one: by a small backward error, or by a
//! proof that a true solution lies there.

use super::backward_error;
use super::conditions::{BACKWARD_ERROR, Conditions};
use super::continuity::Doubt;
use super::proof::{self, Enclosure};
use crate::budget::{Budget, Stoppable};
use crate::problem::Problem;
use crate::problem::expression::{Decorated, Regularity};

/// The rounding of a singular linear solve grows with its size: by an allowance for every so many
/// variables, up to a limit.
const VARIABLES_PER_ALLOWANCE: f64 = 8.0;
const MOST_ALLOWANCES: f64 = 100.0;
/// The slope of x·|x| is written with a sign that jumps, and yet moves only as rounding moves it:
/// by less than this share of its size.
const NEGLIGIBLE_JUMP: f64 = 100.0 * BACKWARD_ERROR;

/// A point within the bounds that the judge has accepted as a solution. Nothing else can make one.
#[derive(Clone, Debug, PartialEq)]
pub struct Solution(Vec<f64>);

impl Solution {
    pub fn check(here: &Conditions, budget: &Budget) -> Stoppable<Result<Self, Doubt>> {
        if let Err(doubt) = hold_to_rounding(here).and_then(|()| is_differentiated(here)) {
            return Ok(Err(doubt));
        }
        if let Err(doubt) = backward_error::is_small(here, budget)?
            && proof::enclose_solution(here, budget)?.is_none()
        {
            return Ok(Err(doubt));
        }
        Ok(Ok(Self(here.x.clone())))
    }

    /// A box that is proved to hold a true solution.
    pub fn enclose(&self, problem: &Problem, budget: &Budget) -> Stoppable<Option<Enclosure>> {
        if !problem.admits_proofs() {
            return Ok(None);
        }
        Conditions::at(problem, self.0.clone())
            .map_or(Ok(None), |here| proof::enclose_solution(&here, budget))
    }

    pub fn x(&self) -> &[f64] {
        &self.0
    }

    pub fn into_x(self) -> Vec<f64> {
        self.0
    }
}

fn hold_to_rounding(here: &Conditions) -> Result<(), Doubt> {
    let problem = here.problem;
    let allowances = match problem.function.affine() {
        Some(_) => (problem.n() as f64 / VARIABLES_PER_ALLOWANCE).clamp(1.0, MOST_ALLOWANCES),
        None => 1.0,
    };
    if problem.contains(&here.x) && here.worst_ratio() <= allowances {
        Ok(())
    } else {
        Err(Doubt::Far)
    }
}

/// A model's rows are its KKT conditions only where its objective is continuous: the gradient of a
/// jump is 0, and that of a formula with no slope forgets its domain. At a kink they hold one of
/// several slopes, and only for a convex model is any of them enough.
fn is_differentiated(here: &Conditions) -> Result<(), Doubt> {
    let problem = here.problem;
    let Some((objective, tape)) = problem.objective.as_ref().zip(problem.tape.as_ref()) else {
        return Ok(());
    };
    let radius = |j: usize| BACKWARD_ERROR * here.x[j].abs() + f64::MIN_POSITIVE;
    let region = problem.box_about(&here.x, radius);
    let slope_matters = |(i, row): (usize, Decorated)| {
        row.regularity == Regularity::Defined
            && !here.excuses(i, row.range)
            && row.range.width() > NEGLIGIBLE_JUMP * here.row_scale(i)
    };
    let has_kink = || {
        let slopes = tape.decorate(&region).into_iter().take(objective.variables);
        slopes.enumerate().any(slope_matters)
    };
    let takes_any_slope = problem.function.affine().is_some() || problem.is_convex();
    match objective.formula.regularity(&region) {
        Regularity::Unknown => Err(Doubt::Pole),
        Regularity::Defined => Err(Doubt::Jump),
        _ if !takes_any_slope && has_kink() => Err(Doubt::Jump),
        Regularity::Continuous | Regularity::Smooth => Ok(()),
    }
}
