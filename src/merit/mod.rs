//! The merit functions Σᵢ φ(xᵢ, Fᵢ(x)): φ and its partials.

pub mod fischer_burmeister;
mod hessian;
mod mangasarian_solodov;
mod natural_residual;
mod objective;
mod own;
mod penalized;
#[cfg(test)]
mod tests;

use hessian::Curvature;
pub use hessian::Hessian;
use mangasarian_solodov::Alpha;
pub use own::OwnPhi;
use wide::f64x4;

use crate::problem::Problem;
use crate::problem::definiteness::Definiteness;
use crate::registry::registry;

registry! {
    /// What a method goes down. All but the objective are zero exactly at the solutions, and positive
    /// elsewhere.
    pub enum Merit: Profile {
        /// Ψ. Where F is monotone, every stationary point is a solution.
        #[default]
        FischerBurmeister = "fb" in fischer_burmeister,
        /// M, the implicit Lagrangian. It has that guarantee only where F′ is positive definite.
        MangasarianSolodov = "ms" in mangasarian_solodov,
        /// R, with φ = ½·min(a, b)². It has a kink where a = b.
        NaturalResidual = "min" in natural_residual,
        /// P, which adds to Ψ's equation a penalty on the product of a positive pair.
        PenalizedFischerBurmeister = "penalized-fb" in penalized,
        /// Θ, with the φ in [`Options::phi`](crate::Options::phi).
        Own = "own" in own,
        /// f itself, or −f to maximise, for a model with bounds at most. It knows nothing of those.
        Objective = "objective" in objective,
    }
}

/// What there is to know of a merit function.
pub struct Profile {
    pub symbol: &'static str,
    #[cfg_attr(not(feature = "web"), allow(dead_code, reason = "the page reads it"))]
    pub name: &'static str,
    /// φ for the bounds 0 and ∞, in the formula language.
    pub formula: &'static str,
    /// φ of x and F between a lower and an upper bound.
    pub term: fn(&Phi, f64, f64, f64, f64) -> Term,
    pub curvature: fn(&Phi, f64, f64, f64, f64) -> Curvature,
    /// Where the paper proves that every stationary point is a solution.
    pub guarantee: Option<Guarantee>,
    /// Whether it is known that neither partial of φ vanishes unless φ does: (v) of Lemma 2.1.
    #[cfg_attr(not(feature = "web"), allow(dead_code, reason = "the page reads it"))]
    pub feels_both: bool,
    /// Whether φ(ta, tb) = t²·φ(a, b) for t > 0.
    #[cfg_attr(not(feature = "web"), allow(dead_code, reason = "the page reads it"))]
    pub is_homogeneous: bool,
}

#[derive(Clone, Copy)]
pub struct Guarantee {
    /// Whether F′ must be positive definite. Otherwise it is enough that F is monotone.
    pub needs_definite: bool,
    pub source: &'static str,
}

impl Merit {
    pub(crate) fn symbol(self) -> &'static str {
        self.profile().symbol
    }

    /// A model that maximises goes down −f.
    pub(crate) fn symbol_on(self, problem: &Problem) -> &'static str {
        let maximises = problem
            .objective
            .as_ref()
            .is_some_and(|objective| objective.maximize);
        if self == Self::Objective && maximises {
            "−f"
        } else {
            self.symbol()
        }
    }

    /// The guarantee, if it is known to hold for `problem`.
    pub(crate) fn guarantee_for(self, problem: &Problem) -> Option<Guarantee> {
        self.profile()
            .guarantee
            .filter(|_| problem.is_standard())
            .filter(|guarantee| match guarantee.needs_definite {
                true => problem.monotonicity() == Definiteness::Definite,
                false => problem.monotonicity().is_nonnegative(),
            })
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
    const UNDEFINED: Self = Self {
        value: f64::NAN,
        in_x: f64::NAN,
        in_f: f64::NAN,
    };

    /// Carries a φ(a, b) that is made for the bounds 0 and ∞ over to any others.
    ///
    /// Between two bounds, the positive part of F is paired with the lower one and the negative
    /// part with the upper. A free variable's F is paired with 0, on the side where it breaks the
    /// rules.
    fn between_bounds(
        phi: impl Fn(f64, f64) -> Self,
        x: f64,
        f: f64,
        lower: f64,
        upper: f64,
    ) -> Self {
        let mirrored = |term: Self| Self {
            value: term.value,
            in_x: -term.in_x,
            in_f: -term.in_f,
        };
        match (lower.is_finite(), upper.is_finite()) {
            _ if !f.is_finite() => Self::UNDEFINED,
            (true, false) => phi(x - lower, f),
            (false, true) => mirrored(phi(upper - x, -f)),
            (false, false) => Self {
                in_x: 0.0,
                ..if f > 0.0 {
                    mirrored(phi(0.0, -f))
                } else {
                    phi(0.0, f)
                }
            },
            (true, true) => {
                let (below, above) = (
                    phi(x - lower, f.max(0.0)),
                    mirrored(phi(upper - x, (-f).max(0.0))),
                );
                let in_f = if f > 0.0 { below.in_f } else { above.in_f };
                Self {
                    value: below.value + above.value,
                    in_x: below.in_x + above.in_x,
                    in_f,
                }
            }
        }
    }

    /// Half the square of an equation's left side.
    #[inline(always)]
    fn half_squared(self) -> Self {
        Self {
            value: 0.5 * self.value * self.value,
            in_x: self.value * self.in_x,
            in_f: self.value * self.in_f,
        }
    }
}

/// A merit function with its parameters.
#[derive(Clone, Debug, PartialEq)]
pub struct Phi {
    pub merit: Merit,
    /// Present where φ depends on it, so that two that differ in nothing else are equal.
    alpha: Option<Alpha>,
    own: Option<OwnPhi>,
}

impl Phi {
    pub const FISCHER_BURMEISTER: Self = Self {
        merit: Merit::FischerBurmeister,
        alpha: None,
        own: None,
    };

    pub fn new(merit: Merit, alpha: f64, own: Option<&OwnPhi>) -> Self {
        let own = own.filter(|_| merit == Merit::Own).cloned();
        let uses_alpha = own
            .as_ref()
            .map_or_else(|| merit.profile().formula.contains('α'), OwnPhi::uses_alpha);
        Self {
            merit,
            alpha: uses_alpha.then(|| Alpha::new(alpha)),
            own,
        }
    }

    pub fn alpha(&self) -> Option<f64> {
        self.alpha.map(|alpha| alpha.value)
    }

    /// φ in the formula language.
    #[cfg(feature = "web")]
    pub fn formula(&self) -> &str {
        self.own
            .as_ref()
            .map_or(self.merit.profile().formula, OwnPhi::text)
    }

    /// The paper's two are inlined, since basin maps spend their time here.
    #[inline(always)]
    pub fn term(&self, x: f64, f: f64, lower: f64, upper: f64) -> Term {
        match (self.merit, self.alpha) {
            (Merit::FischerBurmeister, _) => fischer_burmeister::term(x, f, lower, upper),
            (Merit::MangasarianSolodov, Some(alpha)) => {
                mangasarian_solodov::term(alpha, x, f, lower, upper)
            }
            (other, _) => (other.profile().term)(self, x, f, lower, upper),
        }
    }

    #[inline(always)]
    pub fn row(&self, problem: &Problem, i: usize, x: f64, f: f64) -> Term {
        self.term(x, f, problem.lower[i], problem.upper[i])
    }

    /// φ and its two partials for four pairs at once, with the bounds 0 and ∞.
    #[inline(always)]
    pub fn four_terms(&self, x: f64x4, f: f64x4) -> [f64x4; 3] {
        let in_lanes = match (self.merit, self.alpha) {
            (Merit::FischerBurmeister, _) => fischer_burmeister::four_terms(x, f),
            (Merit::MangasarianSolodov, Some(alpha)) => {
                mangasarian_solodov::four_terms(alpha, x, f)
            }
            _ => None,
        };
        match in_lanes {
            Some(terms) => terms,
            None => self.lane_by_lane(x.to_array(), f.to_array()),
        }
    }

    #[cold]
    #[inline(never)]
    fn lane_by_lane(&self, x: [f64; 4], f: [f64; 4]) -> [f64x4; 3] {
        let terms: [Term; 4] =
            std::array::from_fn(|lane| self.term(x[lane], f[lane], 0.0, f64::INFINITY));
        [
            terms.map(|term| term.value),
            terms.map(|term| term.in_x),
            terms.map(|term| term.in_f),
        ]
        .map(f64x4::new)
    }

    /// The merit value, given F(x).
    pub fn total(&self, problem: &Problem, x: &[f64], f: &[f64]) -> f64 {
        if self.merit == Merit::Objective {
            return problem.cost(x, f);
        }
        (0..x.len())
            .map(|i| self.row(problem, i, x[i], f[i]).value)
            .sum()
    }

    /// Algorithm 4.2 steps along −∂φ/∂F times this factor, which the paper sets to α for M.
    pub fn descent_factor(&self) -> f64 {
        self.alpha()
            .filter(|_| self.merit == Merit::MangasarianSolodov)
            .unwrap_or(1.0)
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
    pub fn new(problem: &'a Problem, phi: &Phi) -> Self {
        Self {
            problem,
            phi: phi.clone(),
            in_f: vec![0.0; problem.n()],
            work: Vec::new(),
        }
    }

    /// The merit at `x`, leaving F(x) in `f`. It does not touch the Jacobian.
    pub fn value(&mut self, x: &[f64], f: &mut [f64]) -> f64 {
        self.terms(x, f, |_, _| {})
    }

    pub fn value_and_gradient(&mut self, x: &[f64], f: &mut [f64], gradient: &mut [f64]) -> f64 {
        let value = self.terms(x, f, |i, in_x| gradient[i] = in_x);
        if self.phi.merit == Merit::Objective {
            gradient.copy_from_slice(f);
        } else if value.is_finite() {
            self.problem
                .function
                .add_transposed_product(x, &self.in_f, gradient, &mut self.work);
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
        if self.phi.merit == Merit::Objective {
            return self.problem.cost(x, f);
        }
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
