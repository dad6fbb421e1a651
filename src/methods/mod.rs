//! The methods. Each moves x, and reports numbers and why it stopped; what that is worth is for the
//! assessment to say.

mod armijo;
mod auto;
mod descent;
mod infeasibility;
pub mod interior;
pub mod lbfgs;
mod lemke;
pub mod model;
mod monitor;
mod newton;
mod options;
mod orientation;
mod scaling;
mod search;
mod trace;

pub use auto::Stage;
pub use infeasibility::Infeasibility;
pub use lemke::{LARGEST_TAUGHT, Pivots, StandardForm};
pub use monitor::{Ending, History, Monitor};
pub use options::{Options, Rule, Stop};
pub use trace::{Iteration, LineSearch, Outcome, Snapshot, Trace, Trial};

use crate::control;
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
    }
}

/// What there is to know of a method.
pub struct Profile {
    /// Its name beside a curve, on a card and in a menu.
    pub names: [&'static str; 3],
    /// Menus are in this order.
    pub rank: u8,
    /// Whether it minimises whichever merit function is chosen, as the paper's two do.
    pub follows_merit: bool,
    /// A method that pivots needs an affine F, and has neither a start nor a line search.
    pub pivots: bool,
    /// Those of `memory`, `sigma`, `beta` and `rho` that it reads.
    pub settings: &'static [&'static str],
    pub rule: Rule,
    pub run: fn(&Problem, &Options, &mut [f64], &mut Monitor) -> Ending,
}

impl Method {
    pub(crate) fn follows_merit(self) -> bool {
        self.profile().follows_merit
    }

    pub(crate) fn pivots(self) -> bool {
        self.profile().pivots
    }
}

/// Moves `x` from the start to the method's end point.
pub fn run(problem: &Problem, options: &Options, x: &mut [f64], monitor: &mut Monitor) -> Ending {
    let ending = (options.method.profile().run)(problem, options, x, monitor);
    let is_settled = match ending {
        // Unless a model is convex, a better KKT point may be among those that were not sought.
        Ending::Solved => problem.objective.is_none() || problem.is_convex(),
        ending => ending == Ending::Infeasible,
    };
    control::interruption()
        .filter(|_| !is_settled)
        .map_or(ending, Ending::Interrupted)
}

/// Where a run from `x` ends, and why. It serves another run, so it leaves no record, seeks no
/// certificate, and takes a model for its KKT system.
pub fn side_run(
    problem: &Problem,
    method: Method,
    iterations: usize,
    mut x: Vec<f64>,
) -> (Vec<f64>, Ending) {
    let options = Options {
        method,
        max_iterations: Some(iterations),
        ..Options::default()
    };
    let mut monitor = Monitor::silent(problem, &options);
    monitor.is_side_run = true;
    let ending = run(problem, &options, &mut x, &mut monitor);
    (x, ending)
}
