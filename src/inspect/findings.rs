//! What an inspection finds.

use crate::judge::Sign;

/// What holds at a point. An answer is absent where rounding leaves its question open, or where
/// that does not arise: LICQ is not asked of a point that is infeasible, or of a kink.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "web", derive(serde::Serialize, tsify::Tsify))]
#[cfg_attr(
    feature = "web",
    serde(rename_all = "camelCase"),
    tsify(missing_as_null)
)]
pub struct Inspection {
    /// The point, with any entry that is on a bound to rounding put on it.
    pub x: Vec<f64>,
    /// For a model: whether it meets the constraints and bounds. Otherwise: whether x is within its
    /// bounds, and each F has a sign that a solution may have.
    pub feasible: Option<bool>,
    /// Whether the formulas that matter here are proved to have their derivatives.
    pub smooth: bool,
    /// Whether it is a KKT point of a model, or a solution of another problem.
    pub kkt: Option<bool>,
    /// A model's constraints in their order, and after them its finite bounds.
    pub constraints: Vec<Constraint>,
    /// The places of those that hold with equality.
    pub active: Vec<usize>,
    /// Whether their gradients are linearly independent.
    pub licq: Option<bool>,
    /// Whether those of the equations are, and some direction along them leads strictly into all
    /// active inequalities (Mangasarian and Fromovitz).
    pub mfcq: Option<bool>,
    /// The objective's value.
    pub objective: Option<f64>,
    /// Its gradient. The KKT condition is that this, or its negative to maximise, is the sum of the
    /// constraints' gradients times their multipliers.
    pub gradient: Option<Vec<f64>>,
    /// At a KKT point: one for each constraint but the bounds, as a run has them. They are one
    /// choice, if there are several.
    pub multipliers: Option<Vec<f64>>,
    /// Whether there is only that choice.
    pub unique: Option<bool>,
    /// At any other point: the place of a constraint whose multiplier would have to be negative.
    pub wrong_sign: Option<usize>,
    /// There too: a direction that improves, and is tangent to a feasible arc. It is itself feasible
    /// unless an equation is curved. Its largest entry is ±1.
    pub direction: Option<Vec<f64>>,
    /// Where MFCQ fails: Fritz John's multipliers for all `constraints`, with 0 for the objective.
    pub fritz_john: Option<Vec<f64>>,
    /// At a KKT point: the eigenvalues of the Lagrangian's Hessian along the active constraints,
    /// the smallest first. The Lagrangian has the objective as it is written.
    pub curvature: Option<Vec<f64>>,
    /// What the second derivatives make of a KKT point.
    pub second_order: Option<SecondOrder>,
    /// For a problem that is no model: each variable with its condition.
    pub pairs: Vec<Pair>,
    /// At its solution.
    pub theorem: Option<Theorem33>,
}

/// A constraint or a bound, as g(x) ≥ 0 or g(x) = 0.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "web", derive(serde::Serialize, tsify::Tsify))]
#[cfg_attr(
    feature = "web",
    serde(rename_all = "camelCase"),
    tsify(missing_as_null)
)]
pub struct Constraint {
    /// As it was written, if that is short.
    pub name: String,
    /// Whether it is g(x) = 0.
    pub is_equation: bool,
    /// g(x)
    pub value: f64,
    /// That of g(x).
    pub sign: Sign,
    /// ∇g(x), if the constraint is active and smooth.
    pub gradient: Option<Vec<f64>>,
    /// At a KKT point, or where one has the wrong sign.
    pub multiplier: Option<f64>,
    /// The least and the greatest that it can be at a KKT point, where they are not unique.
    pub range: Option<[f64; 2]>,
}

impl Constraint {
    /// Whether it is met.
    pub fn holds(&self) -> Option<bool> {
        match self.sign {
            Sign::Open => None,
            Sign::Zero => Some(true),
            sign => Some(sign == Sign::Positive && !self.is_equation),
        }
    }
}

/// What the second-order conditions prove of a KKT point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "web", derive(serde::Serialize, tsify::Tsify))]
#[cfg_attr(feature = "web", serde(rename_all = "camelCase"))]
pub enum SecondOrder {
    /// A strict local optimum.
    Optimum,
    /// A strict local maximum of what is to be minimised, or the other way round.
    Opposite,
    /// Some feasible points nearby are better, and some are worse.
    Saddle,
    /// Some feasible points nearby are better.
    NoOptimum,
}

/// A variable with its condition.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "web", derive(serde::Serialize, tsify::Tsify))]
#[cfg_attr(
    feature = "web",
    serde(rename_all = "camelCase"),
    tsify(missing_as_null)
)]
pub struct Pair {
    /// The variable's.
    pub name: String,
    /// Fᵢ(x)
    pub value: f64,
    /// That of Fᵢ(x).
    pub sign: Sign,
    /// Whether the two are complementary.
    pub holds: Option<bool>,
    /// Whether the variable is on a bound, and yet Fᵢ(x) = 0.
    pub degenerate: Option<bool>,
}

/// The hypotheses of Theorem 3.3 of Geiger and Kanzow at a solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "web", derive(serde::Serialize, tsify::Tsify))]
#[cfg_attr(
    feature = "web",
    serde(rename_all = "camelCase"),
    tsify(missing_as_null)
)]
pub struct Theorem33 {
    /// Whether no pair is degenerate.
    pub nondegenerate: Option<bool>,
    /// Whether the ∇Fᵢ of the variables that are off their bounds, and the unit vectors of the
    /// others, are linearly independent.
    pub independent: Option<bool>,
    /// Whether both hold, F is smooth, and the bounds are 0 and ∞. Then Ψ has a positive definite
    /// Hessian here.
    pub applies: Option<bool>,
}

/// One "no" decides, however many are open.
pub fn all_of(answers: &[Option<bool>]) -> Option<bool> {
    match answers.contains(&Some(false)) {
        true => Some(false),
        false => (!answers.contains(&None)).then_some(true),
    }
}
