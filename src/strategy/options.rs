//! What a caller may choose.

use super::auto;
use crate::budget::{Budget, OnProgress};
use crate::merit::{Merit, OwnPhi, Phi};
use crate::methods::{Profile, Rule, Settings, Stop, descent, interior, lbfgs, lemke, newton};
use crate::registry::registry;

registry! {
    /// How a problem is solved.
    pub enum Method: Profile {
        /// Algorithm 4.2 of Geiger and Kanzow: descent that needs no derivative of F.
        /// It converges where F is strongly monotone.
        Descent = "descent" in descent,
        /// Their Algorithm 6.1: L-BFGS on the merit function, with Fletcher's strong Wolfe search.
        Lbfgs = "lbfgs" in lbfgs,
        /// Semismooth Newton on the Fischer–Burmeister equation, globalised on Ψ.
        Newton = "newton" in newton,
        /// Lemke's complementary pivoting. F must be affine.
        Lemke = "lemke" in lemke,
        /// Scaled Newton, and general remedies where it stalls. Deterministic, and bounded in work.
        #[default]
        Auto = "auto" in auto,
        /// An infeasible primal–dual interior-point method, which ends on an exact solution.
        Interior = "interior" in interior,
    }
}

impl Method {
    pub(crate) fn follows_merit(self) -> bool {
        self.profile().follows_merit
    }

    pub(crate) fn pivots(self) -> bool {
        self.profile().pivots
    }
}

/// The settings of a run. Start from [`Options::default`]; `None` stands for the method's own
/// default.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The method.
    pub method: Method,
    /// The merit function that the paper's methods minimise, and that every run reports.
    pub merit: Merit,
    /// The φ of [`Merit::Own`].
    pub phi: Option<OwnPhi>,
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
    /// Seconds for the whole call. A run that is cut short ends at its best point, as unfinished.
    pub time_limit: Option<f64>,
    /// Called at every iterate, and now and then during long work between iterates.
    pub on_progress: Option<OnProgress>,
}

impl Default for Options {
    fn default() -> Self {
        let Settings {
            memory,
            sigma,
            beta,
            rho,
            trace,
            ..
        } = Settings::new(auto::PROFILE.rule);
        Self {
            method: Method::default(),
            merit: Merit::default(),
            phi: None,
            alpha: 1.1,
            start: None,
            stop: None,
            tolerance: None,
            max_iterations: None,
            memory,
            sigma,
            beta,
            rho,
            trace,
            time_limit: None,
            on_progress: None,
        }
    }
}

impl Options {
    pub(crate) fn phi(&self) -> Phi {
        Phi::new(self.merit, self.alpha, self.phi.as_ref())
    }

    /// The merit function that the method descends on, whichever one it reports.
    pub(crate) fn minimised(&self) -> Phi {
        if self.method.follows_merit() {
            self.phi()
        } else {
            Phi::FISCHER_BURMEISTER
        }
    }

    pub(crate) fn rule(&self) -> Rule {
        let Rule {
            stop,
            tolerance,
            max_iterations,
        } = self.method.profile().rule;
        Rule {
            stop: self.stop.unwrap_or(stop),
            tolerance: self.tolerance.unwrap_or(tolerance),
            max_iterations: self.max_iterations.unwrap_or(max_iterations),
        }
    }

    pub(crate) fn settings(&self) -> Settings {
        Settings {
            phi: self.phi(),
            minimised: self.minimised(),
            rule: self.rule(),
            is_rule_chosen: self.stop.is_some() || self.tolerance.is_some(),
            memory: self.memory,
            sigma: self.sigma,
            beta: self.beta,
            rho: self.rho,
            trace: self.trace,
        }
    }

    /// For one whole call. Its time runs from now.
    pub(crate) fn budget(&self) -> Budget<'static> {
        Budget::new(self.time_limit, self.on_progress.as_ref())
    }

    pub(crate) fn is_watched(&self) -> bool {
        self.time_limit.is_some() || self.on_progress.is_some()
    }
}
