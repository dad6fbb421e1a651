//! The second derivatives of a merit function. At a kink they are those of one side.

use std::cell::OnceCell;

use super::{Merit, Phi, Term};
use crate::budget::{Budget, Stoppable};
use crate::problem::expression::Tape;
use crate::problem::{Function, Matrix, Problem};

/// For an F that is a closure, as a share of each variable's size: about the cube root of the
/// rounding.
const DIFFERENCE: f64 = 6e-6;

/// The second partials of a function of one pair (xᵢ, Fᵢ).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Curvature {
    pub in_x: f64,
    pub mixed: f64,
    pub in_f: f64,
}

impl Curvature {
    pub(super) const UNDEFINED: Self = Self {
        in_x: f64::NAN,
        mixed: f64::NAN,
        in_f: f64::NAN,
    };

    /// Itself, and `factor` times `other`.
    pub(super) fn plus(self, factor: f64, other: Self) -> Self {
        Self {
            in_x: self.in_x + factor * other.in_x,
            mixed: self.mixed + factor * other.mixed,
            in_f: self.in_f + factor * other.in_f,
        }
    }

    /// Of half the square of an `equation` that has this curvature.
    pub(super) fn half_squared(self, equation: Term) -> Self {
        let outer = Self {
            in_x: equation.in_x * equation.in_x,
            mixed: equation.in_x * equation.in_f,
            in_f: equation.in_f * equation.in_f,
        };
        outer.plus(equation.value, self)
    }

    /// As [`Term::between_bounds`]. Mirroring a pair leaves its curvature as it is.
    pub(super) fn between_bounds(
        phi: &dyn Fn(f64, f64) -> Self,
        x: f64,
        f: f64,
        lower: f64,
        upper: f64,
    ) -> Self {
        match (lower.is_finite(), upper.is_finite()) {
            (true, false) => phi(x - lower, f),
            (false, true) => phi(upper - x, -f),
            (false, false) => Self {
                in_f: phi(0.0, -f.abs()).in_f,
                ..Self::default()
            },
            (true, true) => {
                let (below, above) = (phi(x - lower, f.max(0.0)), phi(upper - x, (-f).max(0.0)));
                Self {
                    in_x: below.in_x + above.in_x,
                    ..if f > 0.0 { below } else { above }
                }
            }
        }
    }
}

pub struct Hessian<'a> {
    problem: &'a Problem,
    phi: &'a Phi,
    /// F′(x)ᵀw, as formulas in x and w.
    weighted: OnceCell<Tape>,
}

impl<'a> Hessian<'a> {
    pub fn new(problem: &'a Problem, phi: &'a Phi) -> Self {
        Self {
            problem,
            phi,
            weighted: OnceCell::new(),
        }
    }

    /// Adds the Hessian at `x`, where F has the `jacobian`, to a dense `sum`.
    pub fn add_to(
        &self,
        sum: &mut [f64],
        x: &[f64],
        jacobian: &Matrix,
        budget: &Budget,
    ) -> Stoppable<()> {
        let (problem, n) = (self.problem, x.len());
        if self.phi.merit == Merit::Objective {
            // The two halves of the Jacobian are rounded differently.
            for (row, column, value) in jacobian.entries() {
                sum[column * n + row] += 0.5 * value;
                sum[row * n + column] += 0.5 * value;
            }
            return Ok(());
        }
        let (f, mut weights) = (problem.evaluate(x), Vec::new());
        for i in 0..n {
            let curvature = (self.phi.merit.profile().curvature)(
                self.phi,
                x[i],
                f[i],
                problem.lower[i],
                problem.upper[i],
            );
            weights.push(self.phi.row(problem, i, x[i], f[i]).in_f);
            sum[i * n + i] += curvature.in_x;
            for (j, slope) in jacobian.row(i) {
                budget.spend(n as f64)?;
                sum[i * n + j] += curvature.mixed * slope;
                sum[j * n + i] += curvature.mixed * slope;
                for (k, other) in jacobian.row(i) {
                    sum[j * n + k] += curvature.in_f * (slope * other);
                }
            }
        }
        self.add_bending(sum, x, &weights, budget)
    }

    /// Adds Σ wᵢ·∇²Fᵢ(x).
    fn add_bending(
        &self,
        sum: &mut [f64],
        x: &[f64],
        weights: &[f64],
        budget: &Budget,
    ) -> Stoppable<()> {
        let (problem, n) = (self.problem, x.len());
        let mut add = |row: usize, column: usize, value: f64| {
            sum[row * n + column] += 0.5 * value;
            sum[column * n + row] += 0.5 * value;
        };
        if problem.function.affine().is_some() {
            return Ok(());
        }
        if let Some(tape) = &problem.tape {
            let weighted = self.weighted.get_or_init(|| tape.weighted_gradient(n));
            budget.spend((n * weighted.cost()) as f64)?;
            let second = weighted.jacobian(&[x, weights].concat());
            second
                .entries()
                .filter(|entry| entry.1 < n)
                .for_each(|(i, j, value)| add(i, j, value));
            return Ok(());
        }
        for j in 0..n {
            let step = DIFFERENCE * problem.size(j, x[j]);
            for side in [-step, step] {
                budget.spend(problem.jacobian_cost())?;
                let (mut moved, mut slopes) = (x.to_vec(), vec![0.0; n]);
                moved[j] += side;
                problem
                    .function
                    .jacobian(&moved)
                    .add_transposed_product(weights, &mut slopes);
                (0..n).for_each(|i| add(i, j, 0.5 * slopes[i] / side));
            }
        }
        Ok(())
    }
}
