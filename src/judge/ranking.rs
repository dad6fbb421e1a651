//! Whether one point of a model is better than another, by more than their own inexactness could
//! explain.

use super::solution::Solution;
use crate::interval::Interval;
use crate::problem::expression::Regularity;
use crate::problem::{Objective, Problem};

/// A KKT point is known to about this share of each variable's size.
const KKT_DOUBT: f64 = 1e-11;
/// The cost of any other point is doubted over a far wider range than it may miss a constraint by,
/// so that it gains nothing by that.
const FEASIBLE_DOUBT: f64 = 1e-6;
/// A violation of this many units is rounding only at a point that is far out.
const PLAINLY_VIOLATED: f64 = 1e-3;
/// Of two infeasible points, one is better if its violation is below this share of the other's.
const LESS_VIOLATED: f64 = 0.5;

/// A point that might be a model's optimum.
#[derive(Clone, Debug, PartialEq)]
pub struct Candidate {
    pub x: Vec<f64>,
    pub status: Status,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
    Kkt,
    /// Feasible, but no KKT point.
    Feasible,
    /// Feasible, and on a path along which the objective seems to improve without limit.
    Unbounded,
    /// The constraints are violated by this many of their units.
    Infeasible(f64),
}

impl Candidate {
    pub fn kkt(solution: Solution) -> Self {
        Self {
            x: solution.into_x(),
            status: Status::Kkt,
        }
    }

    /// `x`, which is no KKT point.
    pub fn at(problem: &Problem, objective: &Objective, mut x: Vec<f64>) -> Self {
        objective.tighten(problem, &mut x);
        // As log x does toward 0, the cost may fall without end at the edge of its domain.
        let falls_off = || {
            let edge = problem.snapped(&x, FEASIBLE_DOUBT);
            objective.cost(&edge) == f64::NEG_INFINITY && objective.is_feasible(problem, &edge)
        };
        let status = if !objective.cost(&x).is_finite() {
            Status::Infeasible(f64::INFINITY)
        } else if !objective.is_feasible(problem, &x) {
            Status::Infeasible(total_violation(problem, objective, &x))
        } else if falls_off() {
            Status::Unbounded
        } else {
            Status::Feasible
        };
        Self { x, status }
    }

    /// What it is worth where no other point shows that the constraints can be met. Far out,
    /// rounding hides any conflict.
    pub fn on_its_own(mut self, problem: &Problem, objective: &Objective) -> Self {
        if self.status != Status::Feasible {
            return self;
        }
        let violation = total_violation(problem, objective, &self.x);
        if violation > PLAINLY_VIOLATED {
            self.status = Status::Infeasible(violation);
        }
        self
    }

    /// The costs that it could as well have.
    fn costs(&self, problem: &Problem, objective: &Objective) -> Interval {
        let x = &self.x;
        let radius = |j: usize| match self.status {
            _ if !problem.is_inside(j, x[j]) => 0.0,
            Status::Kkt => KKT_DOUBT * problem.size(j, x[j]),
            _ => FEASIBLE_DOUBT * problem.size(j, x[j]),
        };
        let nearby = objective.formula.decorate(&problem.box_about(x, radius))[0];
        // Across a jump or beside a pole the range is wide, although the point's own value is not
        // in doubt.
        let values = if nearby.regularity >= Regularity::Continuous && nearby.range.is_bounded() {
            nearby.range
        } else {
            let value = objective.value(x);
            Interval::around(value, FEASIBLE_DOUBT * value.abs())
        };
        if objective.maximize { -values } else { values }
    }
}

fn total_violation(problem: &Problem, objective: &Objective, x: &[f64]) -> f64 {
    let f = problem.evaluate(x);
    let in_units = |i: usize| objective.violation(problem, i, f[i]) / problem.units().rows[i];
    let total: f64 = objective.constraints(problem).map(in_units).sum();
    if total.is_nan() { f64::INFINITY } else { total }
}

/// In a tie the incumbent stays, unless only the challenger is a KKT point.
pub fn beats(
    problem: &Problem,
    objective: &Objective,
    challenger: &Candidate,
    incumbent: &Candidate,
) -> bool {
    let is_lower = |a: &Candidate, b: &Candidate| {
        a.costs(problem, objective).high < b.costs(problem, objective).low
    };
    match (challenger.status, incumbent.status) {
        (_, Status::Unbounded) => false,
        (Status::Infeasible(own), Status::Infeasible(other)) => own < LESS_VIOLATED * other,
        (Status::Infeasible(_), _) => false,
        (Status::Unbounded, _) | (_, Status::Infeasible(_)) => true,
        (Status::Kkt, Status::Feasible) => !is_lower(incumbent, challenger),
        _ => is_lower(challenger, incumbent),
    }
}
