//! What a method is told, and what is known of it.

use crate::merit::Phi;

pub const PAPER_TOLERANCE: f64 = 1e-5;
/// Newton's convergence is so fast that these further digits cost about one iteration.
pub const RESIDUAL_TOLERANCE: f64 = 1e-10;

/// The quantity that ends a run when it falls below the tolerance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "web", derive(tsify::Tsify), serde(rename_all = "camelCase"))]
pub enum Stop {
    /// The merit value.
    Merit,
    /// The Euclidean norm of the merit function's gradient.
    Gradient,
    /// max |x − clamp(x − F, l, u)|
    Residual,
}

/// When a run ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rule {
    pub stop: Stop,
    pub tolerance: f64,
    pub max_iterations: usize,
}

impl Rule {
    pub const fn on_residual(max_iterations: usize) -> Self {
        Self {
            stop: Stop::Residual,
            tolerance: RESIDUAL_TOLERANCE,
            max_iterations,
        }
    }
}

/// The caller's options, with the defaults filled in.
#[derive(Clone)]
pub struct Settings {
    /// The merit function that is reported, and the one that the method descends on.
    pub phi: Phi,
    pub minimised: Phi,
    pub rule: Rule,
    /// Whether the caller has chosen what to test and how closely.
    pub is_rule_chosen: bool,
    pub memory: usize,
    pub sigma: f64,
    pub beta: f64,
    pub rho: f64,
    pub trace: bool,
}

impl Settings {
    pub fn new(rule: Rule) -> Self {
        Self {
            phi: Phi::FISCHER_BURMEISTER,
            minimised: Phi::FISCHER_BURMEISTER,
            rule,
            is_rule_chosen: false,
            memory: 5,
            sigma: 1e-4,
            beta: 0.5,
            rho: 0.9,
            trace: false,
        }
    }
}

/// What there is to know of a method.
pub struct Profile {
    /// Its name beside a curve, on a card and in a menu.
    pub names: [&'static str; 3],
    /// Menus are in this order.
    #[cfg_attr(not(feature = "web"), allow(dead_code, reason = "the page reads it"))]
    pub rank: u8,
    /// Whether it minimises whichever merit function is chosen, as the paper's two do.
    pub follows_merit: bool,
    /// A method that pivots needs an affine F, and has neither a start nor a line search.
    pub pivots: bool,
    /// Those of `memory`, `sigma`, `beta` and `rho` that it reads.
    pub settings: &'static [&'static str],
    pub rule: Rule,
}
