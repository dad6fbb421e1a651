//! Refuses options that make no sense, and says why.

use super::form::Form;
use crate::clock;
use crate::error::{Error, Result};
use crate::merit::Merit;
use crate::methods::{Rule, Stop};
use crate::problem::Problem;
use crate::strategy::{Method, Options};
use crate::words::{counted, grouped};

const MOST_ITERATIONS: usize = 1_000_000;
const MOST_PAIRS: usize = 100;
/// L-BFGS keeps 2·memory vectors; this holds them under 500 MB.
const MOST_PAIR_ENTRIES: usize = 30_000_000;

impl Options {
    /// Checks everything that does not depend on the problem.
    pub(crate) fn check_parameters(&self) -> Result<()> {
        let require = |holds: bool, field, message: &str| {
            if holds {
                Ok(())
            } else {
                Err(Error::new(field, message))
            }
        };
        let is_fraction = |value: f64| value > 0.0 && value < 1.0;
        let Rule {
            tolerance,
            max_iterations,
            ..
        } = self.rule();
        require(
            self.alpha > 1.0 && self.alpha.is_finite(),
            "alpha",
            "α (alpha) must be a number greater than 1. At α = 1, M is zero everywhere.",
        )?;
        require(
            self.merit != Merit::Own || self.phi.is_some(),
            "merit",
            "A merit function of your own needs its φ, as in { phi: \"min(a, b)^2\" }.",
        )?;
        require(
            self.method != Method::Own || self.own_method.is_some(),
            "method",
            "A method of your own needs its text, as in { text: \"repeat; x = project(x - F(x)); end\" }.",
        )?;
        let is_objective = self.merit == Merit::Objective;
        require(
            !is_objective || self.method != Method::Descent,
            "merit",
            "Algorithm 4.2 steps along a partial derivative of φ, and the objective has no φ. Use steepest-descent or lbfgs.",
        )?;
        require(
            !is_objective || self.rule().stop != Stop::Merit,
            "stop",
            "The objective need not be 0 at its optimum, so it cannot end a run. Stop on the gradient or the residual.",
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
        require(
            self.time_limit.is_none_or(|seconds| seconds >= 0.0),
            "timeLimit",
            "The time limit (timeLimit) must be a number of seconds, 0 or greater.",
        )?;
        require(
            self.time_limit.is_none() || clock::seconds().is_some(),
            "timeLimit",
            "A time limit needs a clock, which WebAssembly has only with the feature `web`. Use on_progress instead.",
        )?;
        require(
            (1..=MOST_PAIRS).contains(&self.memory),
            "memory",
            "The memory must be a whole number from 1 to 100.",
        )?;
        require(
            is_fraction(self.sigma),
            "sigma",
            "σ (sigma) must be a number between 0 and 1, such as 1e-4.",
        )?;
        require(
            is_fraction(self.beta),
            "beta",
            "β (beta) must be a number between 0 and 1, such as 0.5.",
        )?;
        require(
            is_fraction(self.rho),
            "rho",
            "ρ (rho) must be a number between 0 and 1, such as 0.9.",
        )?;
        require(
            !self.read_settings().contains(&"rho") || self.sigma < self.rho,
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
                format!(
                    "With {} variables the memory can be at most {most}.",
                    grouped(n)
                ),
            ));
        }
        if self.merit == Merit::Objective && !problem.is_unconstrained() {
            let fault = match problem.objective {
                Some(_) => {
                    "this one has constraints (under “subject to”, a bound is one too: put it before that line)"
                }
                None => "this problem has no objective",
            };
            return Err(Error::new(
                "merit",
                format!(
                    "Only a model with bounds at most can go down its objective, and {fault}. Use a merit function such as Ψ (fb)."
                ),
            ));
        }
        if self.method.pivots()
            && Form::of(problem, self.method)
                .problem
                .function
                .affine()
                .is_none()
        {
            return Err(Error::new(
                "method",
                "Lemke's method needs an affine F, and this one is not. Use Newton or the automatic method.",
            ));
        }
        self.start
            .as_deref()
            .map_or(Ok(()), |start| check_start(start, n))
    }
}

pub fn check_start(start: &[f64], n: usize) -> Result<()> {
    if start.len() != n {
        let (needed, found) = (counted(n, "number"), grouped(start.len()));
        return Err(Error::new(
            "start",
            format!("The start needs {needed}, one for each variable; it has {found}."),
        ));
    }
    match start.iter().position(|entry| !entry.is_finite()) {
        Some(i) => Err(Error::new(
            "start",
            format!("Entry {} of the start is not a finite number.", i + 1),
        )),
        None => Ok(()),
    }
}
