//! What a caller may choose.

use super::auto;
use crate::budget::{Budget, OnProgress};
use crate::merit::{Merit, OwnPhi, Phi};
use crate::methods::own::{self, OwnMethod};
use crate::methods::{Profile, Rule, Settings, Stop, descent, interior, lbfgs, lemke, newton};
use crate::problem::Problem;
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
        /// The text in [`Options::own_method`].
        Own = "own" in own,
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
    /// The text of [`Method::Own`].
    pub own_method: Option<OwnMethod>,
    /// The merit function that the paper's methods and texts go down, and that every run reports.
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
            own_method: None,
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

    pub(crate) fn start_on(&self, problem: &Problem) -> Vec<f64> {
        let given = self.start.clone();
        given.unwrap_or_else(|| problem.default_start())
    }

    /// Present if the method is a text.
    pub(crate) fn text(&self) -> Option<&OwnMethod> {
        self.own_method
            .as_ref()
            .filter(|_| self.method == Method::Own)
    }

    /// The method as text: its own, or that of its twin on the shelf.
    #[cfg(feature = "web")]
    pub(crate) fn as_text(&self) -> Option<OwnMethod> {
        if let Some(text) = self.text() {
            return text.rewritten().ok();
        }
        let mut entries = own::shelf::entries().iter();
        let entry = entries.find(|entry| entry.get("twin") == Some(self.method.id()))?;
        let mut twin = OwnMethod::from_text(entry.text).ok()?;
        for setting in [
            ("σ", self.sigma),
            ("β", self.beta),
            ("m", self.memory as f64),
        ] {
            twin = twin.with_parameters(&[setting]).unwrap_or(twin);
        }
        twin.rewritten().ok()
    }

    /// Whether the iterates may depend on the merit function.
    pub(crate) fn follows_merit(&self) -> bool {
        self.text()
            .map_or(self.method.follows_merit(), OwnMethod::follows_merit)
    }

    /// The method's name beside a curve, on a card and in a menu.
    pub(crate) fn method_names(&self) -> [&'static str; 3] {
        let entry = self.text().and_then(OwnMethod::entry);
        entry.map_or(self.method.profile().names, |entry| [entry.name(); 3])
    }

    /// Those of `memory`, `sigma`, `beta` and `rho` that the method reads.
    pub(crate) fn read_settings(&self) -> &'static [&'static str] {
        self.text()
            .map_or(self.method.profile().settings, OwnMethod::settings)
    }

    /// The merit function that the method descends on, whichever one it reports.
    pub(crate) fn minimised(&self) -> Phi {
        if self.follows_merit() {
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
