//! What a caller may choose.

use super::Method;
use crate::control::{OnProgress, Watch};
use crate::merit::{Merit, OwnPhi, Phi};

pub const PAPER_TOLERANCE: f64 = 1e-5;
/// Newton's convergence is so fast that these further digits cost about one iteration.
pub const RESIDUAL_TOLERANCE: f64 = 1e-10;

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
        Self {
            method: Method::default(),
            merit: Merit::default(),
            phi: None,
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
            time_limit: None,
            on_progress: None,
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

    /// Holds the thread's work to the time limit and the listener.
    pub(crate) fn watch(&self) -> Watch {
        Watch::begin(self.time_limit, self.on_progress.as_ref())
    }

    pub(crate) fn is_watched(&self) -> bool {
        self.time_limit.is_some() || self.on_progress.is_some()
    }

    /// Whether the caller has chosen when to stop, rather than leaving it to the method.
    pub(crate) fn has_own_rule(&self) -> bool {
        self.stop.is_some() || self.tolerance.is_some()
    }
}
