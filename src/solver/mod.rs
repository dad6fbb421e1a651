//! The methods. Each moves x, and reports numbers and why it stopped; what that is worth is for the assessment to say.

mod armijo;
mod auto;
mod descent;
mod infeasibility;
pub mod lbfgs;
mod lemke;
pub mod model;
mod monitor;
mod newton;
mod options;
mod scaling;
mod search;
mod trace;

pub use auto::Stage;
pub use infeasibility::Infeasibility;
pub use monitor::{Ending, History, Monitor, Progress};
pub use options::{Method, Options, Rule, Stop};
use search::Search;
pub use trace::{Iteration, LineSearch, Outcome, Snapshot, Trace, Trial};

use crate::problem::Problem;

/// Moves `x` from the start to the method's end point.
pub fn run(problem: &Problem, options: &Options, x: &mut [f64], monitor: &mut Monitor) -> Ending {
    match options.method {
        Method::Descent => descent::run(problem, options, x, monitor),
        Method::Lbfgs => lbfgs::run(problem, options, x, monitor),
        Method::Newton => Search::conduct(problem, options, x, monitor, newton::run),
        Method::Lemke => Search::conduct(problem, options, x, monitor, lemke::run),
        Method::Auto => Search::conduct(problem, options, x, monitor, auto::run),
    }
}

/// Where a run from `x` ends, and why. It serves another run, so it leaves no record, seeks no certificate, and
/// takes a model for its KKT system.
pub fn side_run(problem: &Problem, method: Method, iterations: usize, mut x: Vec<f64>) -> (Vec<f64>, Ending) {
    let options = Options { method, max_iterations: Some(iterations), ..Options::default() };
    let mut monitor = Monitor::silent(problem, &options);
    monitor.is_side_run = true;
    let ending = run(problem, &options, &mut x, &mut monitor);
    (x, ending)
}
