//! What a caller may choose, and the checks on it.

use crate::error::{Error, Result};
use crate::merit::{Merit, Phi};
use crate::problem::Problem;
use crate::words::{counted, grouped};

pub const PAPER_TOLERANCE: f64 = 1e-5;
const MOST_ITERATIONS: usize = 1_000_000;
const MOST_PAIRS: usize = 100;
/// L-BFGS keeps 2·memory vectors; this holds them under 500 MB.
const MOST_PAIR_ENTRIES: usize = 30_000_000;

/// How a problem is solved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Algorithm 4.2 of Geiger and Kanzow: descent that needs no derivative of F.
    /// It converges where F is strongly monotone.
    Descent,
    /// Their Algorithm 6.1: L-BFGS on the merit function, with Fletcher's strong Wolfe search.
    Lbfgs,
    /// Semismooth Newton on the Fischer–Burmeister equation, globalised on Ψ.
    Newton,
    /// Lemke's complementary pivoting. F must be affine.
    Lemke,
    /// Scaled Newton, and general remedies where it stalls. Deterministic, and bounded in work.
    #[default]
    Auto,
}

impl Method {
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Descent => "descent",
            Self::Lbfgs => "L-BFGS",
            Self::Newton => "Newton",
            Self::Lemke => "Lemke",
            Self::Auto => "automatic",
        }
    }

    /// Whether the method minimises whichever merit function is chosen, as the paper's two do.
    pub(crate) fn follows_merit(self) -> bool {
        matches!(self, Self::Descent | Self::Lbfgs)
    }
}

/// The quantity that ends a run when it falls below the tolerance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The merit value.
    Merit,
    /// The Euclidean norm of the merit function's gradient.
    Gradient,
    /// max |x − clamp(x − F, l, u)|
    Residual,
}

/// The settings of a run. Start from [`Options::default`]; `None` stands for the method's own default.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The method.
    pub method: Method,
    /// The merit function that the paper's methods minimise, and that every run reports.
    pub merit: Merit,
    /// The parameter of M, above 1.
    pub alpha: f64,
    /// By default the problem's own start, or else the point within the bounds nearest to 0.
    pub start: Option<Vec<f64>>,
    /// The stopping rule.
    pub stop: Option<Stop>,
    /// The stopping rule's threshold.
    pub tolerance: Option<f64>,
    /// At most 1,000,000.
    pub max_iterations: Option<usize>,
    /// The pairs that L-BFGS remembers.
    pub memory: usize,
    /// The sufficient-decrease constant σ of every line search.
    pub sigma: f64,
    /// The factor β by which a backtracking search shortens the step.
    pub beta: f64,
    /// The curvature constant ρ of the strong Wolfe search.
    pub rho: f64,
    /// Whether to record a [`Trace`](crate::Trace).
    pub trace: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::default(),
            merit: Merit::default(),
            alpha: 1.1,
            start: None,
            stop: None,
            tolerance: None,
            max_iterations: None,
            memory: 5,
            sigma: 1e-4,
            beta: 0.5,
            rho: 0.9,
            trace: false,
        }
    }
}

/// When a run ends, with the method's defaults filled in.
#[derive(Clone, Copy, Debug)]
pub struct Rule {
    pub stop: Stop,
    pub tolerance: f64,
    pub max_iterations: usize,
}

impl Options {
    pub(crate) fn phi(&self) -> Phi {
        Phi::new(self.merit, self.alpha)
    }

    /// The merit function that the method descends on, whichever one it reports.
    pub(crate) fn minimised_merit(&self) -> Merit {
        if self.method.follows_merit() { self.merit } else { Merit::FischerBurmeister }
    }

    pub(crate) fn rule(&self) -> Rule {
        let (stop, tolerance, max_iterations) = match self.method {
            Method::Descent => (Stop::Merit, PAPER_TOLERANCE, 100_000),
            Method::Lbfgs => (Stop::Gradient, PAPER_TOLERANCE, 10_000),
            // Well inside the 1e-8 that counts as solved.
            Method::Newton => (Stop::Residual, 1e-10, 1_000),
            Method::Lemke | Method::Auto => (Stop::Residual, 1e-10, 100_000),
        };
        Rule {
            stop: self.stop.unwrap_or(stop),
            tolerance: self.tolerance.unwrap_or(tolerance),
            max_iterations: self.max_iterations.unwrap_or(max_iterations),
        }
    }

    /// Checks everything that does not depend on the problem.
    pub(crate) fn check_parameters(&self) -> Result<()> {
        let require = |holds: bool, field, message: &str| if holds { Ok(()) } else { Err(Error::new(field, message)) };
        let is_fraction = |value: f64| value > 0.0 && value < 1.0;
        let Rule { tolerance, max_iterations, .. } = self.rule();
        require(
            self.alpha > 1.0 && self.alpha.is_finite(),
            "alpha",
            "α (alpha) must be a number greater than 1. At α = 1, M is zero everywhere.",
        )?;
        require(
            tolerance >= 0.0 && tolerance.is_finite(),
            "tolerance",
            "The tolerance must be a number, 0 or greater, such as 1e-5.",
        )?;
        require(
            max_iterations <= MOST_ITERATIONS,
            "maxIterations",
            "The iteration limit (maxIterations) must be a whole number from 0 to 1,000,000.",
        )?;
        require((1..=MOST_PAIRS).contains(&self.memory), "memory", "The memory must be a whole number from 1 to 100.")?;
        require(is_fraction(self.sigma), "sigma", "σ (sigma) must be a number between 0 and 1, such as 1e-4.")?;
        require(is_fraction(self.beta), "beta", "β (beta) must be a number between 0 and 1, such as 0.5.")?;
        require(is_fraction(self.rho), "rho", "ρ (rho) must be a number between 0 and 1, such as 0.9.")?;
        require(
            self.method != Method::Lbfgs || self.sigma < self.rho,
            "sigma",
            "σ (sigma) must be smaller than ρ (rho), or a Wolfe step may not exist.",
        )
    }

    pub(crate) fn check(&self, problem: &Problem) -> Result<()> {
        self.check_parameters()?;
        let n = problem.n();
        if self.method == Method::Lbfgs && self.memory.saturating_mul(n) > MOST_PAIR_ENTRIES {
            let most = MOST_PAIR_ENTRIES / n;
            return Err(Error::new(
                "memory",
                format!("With {} variables the memory can be at most {most}.", grouped(n)),
            ));
        }
        if self.method == Method::Lemke && problem.function.affine().is_none() {
            return Err(Error::new(
                "method",
                "Lemke's method needs an affine F, and this one is not. Use Newton or the automatic method.",
            ));
        }
        self.start.as_deref().map_or(Ok(()), |start| check_start(start, n))
    }
}

pub fn check_start(start: &[f64], n: usize) -> Result<()> {
    if start.len() != n {
        let (needed, found) = (counted(n, "number"), grouped(start.len()));
        return Err(Error::new("start", format!("The start needs {needed}, one for each variable; it has {found}.")));
    }
    match start.iter().position(|entry| !entry.is_finite()) {
        Some(i) => Err(Error::new("start", format!("Entry {} of the start is not a finite number.", i + 1))),
        None => Ok(()),
    }
}
