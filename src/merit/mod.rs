//! The merit functions Σᵢ φ(xᵢ, Fᵢ(x)): φ and its partials.

pub mod fischer_burmeister;
mod mangasarian_solodov;
#[cfg(test)]
mod tests;

use mangasarian_solodov::Alpha;
use wide::f64x4;

use crate::problem::Problem;

/// A function that is zero exactly at the solutions, and positive elsewhere.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Merit {
    /// Ψ. Where F is monotone, every stationary point is a solution.
    #[default]
    FischerBurmeister,
    /// M, the implicit Lagrangian. It has that guarantee only where F′ is positive definite.
    MangasarianSolodov,
}

impl Merit {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::FischerBurmeister => "Ψ",
            Self::MangasarianSolodov => "M",
        }
    }
}

/// A function of one pair (xᵢ, Fᵢ), with its two partial derivatives.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Term {
    pub value: f64,
    pub in_x: f64,
    pub in_f: f64,
}

impl Term {
    const UNDEFINED: Self = Self { value: f64::NAN, in_x: f64::NAN, in_f: f64::NAN };
}

/// A merit function with its parameter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Phi {
    FischerBurmeister,
    MangasarianSolodov(Alpha),
}

impl Phi {
    pub fn new(merit: Merit, alpha: f64) -> Self {
        match merit {
            Merit::FischerBurmeister => Self::FischerBurmeister,
            Merit::MangasarianSolodov => Self::MangasarianSolodov(Alpha::new(alpha)),
        }
    }

    #[inline(always)]
    pub fn term(self, x: f64, f: f64, lower: f64, upper: f64) -> Term {
        match self {
            Self::FischerBurmeister => fischer_burmeister::term(x, f, lower, upper),
            Self::MangasarianSolodov(alpha) => mangasarian_solodov::term(alpha, x, f, lower, upper),
        }
    }

    #[inline(always)]
    pub fn row(self, problem: &Problem, i: usize, x: f64, f: f64) -> Term {
        self.term(x, f, problem.lower[i], problem.upper[i])
    }

    /// φ and its two partials for four pairs at once, with the bounds 0 and ∞.
    #[inline(always)]
    pub fn four_terms(self, x: f64x4, f: f64x4) -> [f64x4; 3] {
        let in_lanes = match self {
            Self::FischerBurmeister => fischer_burmeister::four_terms(x, f),
            Self::MangasarianSolodov(alpha) => mangasarian_solodov::four_terms(alpha, x, f),
        };
        match in_lanes {
            Some(terms) => terms,
            None => self.four_extreme_terms(x.to_array(), f.to_array()),
        }
    }

    #[cold]
    #[inline(never)]
    fn four_extreme_terms(self, x: [f64; 4], f: [f64; 4]) -> [f64x4; 3] {
        let terms: [Term; 4] = std::array::from_fn(|lane| self.term(x[lane], f[lane], 0.0, f64::INFINITY));
        [terms.map(|term| term.value), terms.map(|term| term.in_x), terms.map(|term| term.in_f)].map(f64x4::new)
    }

    /// The merit value, given F(x).
    pub fn total(self, problem: &Problem, x: &[f64], f: &[f64]) -> f64 {
        (0..x.len()).map(|i| self.row(problem, i, x[i], f[i]).value).sum()
    }

    /// Algorithm 4.2 steps along −∂φ/∂F times this factor.
    pub fn descent_factor(self) -> f64 {
        match self {
            Self::FischerBurmeister => 1.0,
            Self::MangasarianSolodov(alpha) => alpha.value,
        }
    }
}

/// Evaluates a merit function and its gradient, without allocating.
pub struct Evaluator<'a> {
    problem: &'a Problem,
    phi: Phi,
    /// ∂φ/∂F at the last point.
    pub in_f: Vec<f64>,
    work: Vec<f64>,
}

impl<'a> Evaluator<'a> {
    pub fn new(problem: &'a Problem, phi: Phi) -> Self {
        Self { problem, phi, in_f: vec![0.0; problem.n()], work: Vec::new() }
    }

    /// The merit at `x`, leaving F(x) in `f`. It does not touch the Jacobian.
    pub fn value(&mut self, x: &[f64], f: &mut [f64]) -> f64 {
        self.terms(x, f, |_, _| {})
    }

    pub fn value_and_gradient(&mut self, x: &[f64], f: &mut [f64], gradient: &mut [f64]) -> f64 {
        let value = self.terms(x, f, |i, in_x| gradient[i] = in_x);
        if value.is_finite() {
            self.problem.function.add_transposed_product(x, &self.in_f, gradient, &mut self.work);
        } else {
            gradient.fill(f64::NAN);
        }
        value
    }

    /// The gradient at `x`, for callers outside a method's inner loop.
    pub fn gradient(&mut self, x: &[f64]) -> Vec<f64> {
        let (mut f, mut gradient) = (vec![0.0; x.len()], vec![0.0; x.len()]);
        self.value_and_gradient(x, &mut f, &mut gradient);
        gradient
    }

    #[inline(always)]
    fn terms(&mut self, x: &[f64], f: &mut [f64], mut keep_in_x: impl FnMut(usize, f64)) -> f64 {
        self.problem.function.evaluate(x, f, &mut self.work);
        let mut value = 0.0;
        for (i, in_f) in self.in_f.iter_mut().enumerate() {
            let term = self.phi.row(self.problem, i, x[i], f[i]);
            value += term.value;
            *in_f = term.in_f;
            keep_in_x(i, term.in_x);
        }
        value
    }
}
