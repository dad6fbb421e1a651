//! Whether a solution of a model's KKT conditions is the model's optimum.

use super::conditions::BACKWARD_ERROR;
use super::exhaustive::optimum;
use super::proof::Enclosure;
use super::second_order;
use crate::budget::{Budget, Stoppable};
use crate::problem::{Objective, Problem};

/// Costs that agree to this share are a tie, as those of two symmetric optima are.
const TIE: f64 = 1e-12;
/// So are those that differ in the last digit, however much of them is constant.
const LAST_DIGIT: f64 = 4.0 * f64::EPSILON;
/// Below this, a cost is 0 but for underflow.
const UNDERFLOW: f64 = 1e-290;

/// What is known of a model's end point as an optimum.
/// `global` and `local` are proved. `refuted` means that a better feasible point was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "web", derive(tsify::Tsify), serde(rename_all = "camelCase"))]
pub enum Optimality {
    /// No feasible point is better. Either the formulas prove the model convex, or a search of all
    /// of it proves that.
    Global,
    /// The second-order sufficient conditions are proved. A better point may lie elsewhere.
    Local,
    /// A feasible point with a better objective was found.
    Refuted,
    /// None of these, or the run reached no KKT point.
    Unknown,
}

impl Optimality {
    /// Its name in the JavaScript interface.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Global => "global",
            Self::Local => "local",
            Self::Refuted => "refuted",
            Self::Unknown => "unknown",
        }
    }

    /// A KKT point of a convex model is its optimum.
    pub(crate) fn without_proof(problem: &Problem, is_beaten: bool) -> Self {
        if is_beaten {
            Self::Refuted
        } else if problem.is_convex() && problem.admits_proofs() {
            Self::Global
        } else {
            Self::Unknown
        }
    }

    /// What this becomes once the KKT point is proved to lie in `enclosure`.
    pub(crate) fn with_proof(
        self,
        problem: &Problem,
        objective: &Objective,
        enclosure: &Enclosure,
        floor: Option<Floor>,
    ) -> Self {
        let is_lowest = |floor: Floor| {
            let highest = objective.cost_over(&enclosure.region).high;
            highest - 2.0 * tie(problem, objective, enclosure) <= floor.0
        };
        match self {
            Self::Global => self,
            Self::Unknown if floor.is_some_and(is_lowest) => Self::Global,
            _ if second_order::is_local_optimum(problem, objective, enclosure) => Self::Local,
            _ => self,
        }
    }
}

/// A cost that every feasible point is proved to exceed.
#[derive(Clone, Copy)]
pub struct Floor(f64);

impl Floor {
    /// One that ties with the KKT point in `enclosure`.
    pub fn beneath(
        problem: &Problem,
        objective: &Objective,
        enclosure: &Enclosure,
        budget: &Budget,
    ) -> Stoppable<Option<Self>> {
        let floor =
            objective.cost_over(&enclosure.region).high - tie(problem, objective, enclosure);
        Ok(optimum::is_floor(problem, objective, floor, budget)?.then_some(Self(floor)))
    }
}

/// The difference in cost that counts for nothing: twelve digits of its part that varies, and what
/// the rounding of the point does to it. Where that is not negligible, it is doubt and no tie.
fn tie(problem: &Problem, objective: &Objective, enclosure: &Enclosure) -> f64 {
    let x: Vec<f64> = enclosure
        .region
        .iter()
        .map(|range| range.midpoint())
        .collect();
    let value = objective.formula.value(&x);
    let varying = (value - objective.formula.offset(0)).abs().min(value.abs());
    let rounding = objective
        .cost_over(&problem.box_about(&x, |j| BACKWARD_ERROR * x[j].abs()))
        .width();
    let units = problem.units();
    let natural = (0..objective.variables)
        .map(|j| units.variables[j] * units.rows[j])
        .fold(0.0, f64::max);
    let is_negligible = rounding <= TIE * natural.max(value.abs());
    TIE * varying
        + LAST_DIGIT * value.abs()
        + UNDERFLOW
        + if is_negligible { 2.0 * rounding } else { 0.0 }
}
