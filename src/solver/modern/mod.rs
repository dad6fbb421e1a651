//! Newton's method, Lemke's, and the automatic method that combines them with remedies for a stall.

mod active_set;
mod auto;
pub mod certificate;
mod enumeration;
mod lemke;
mod lens;
mod newton;
mod proximal;
mod relaxation;
mod standard_form;
mod walk;

pub use lens::Lens;
pub use walk::random_point;
use walk::{Flow, Walk};

use super::monitor::{Ending, Monitor};
use super::options::{Method, Options, PAPER_TOLERANCE};
use crate::merit::{Evaluator, Phi};
use crate::problem::Problem;
use crate::vector::norm;

pub const POLISHING_ITERATIONS: usize = 40;

pub fn run(problem: &Problem, options: &Options, x: &mut [f64], monitor: &mut Monitor) -> Ending {
    let mut walk = Walk::new(problem, options, x, monitor);
    let flow = walk.begin().and_then(|()| match options.method {
        Method::Newton => newton_alone(&mut walk),
        Method::Lemke => lemke_alone(&mut walk),
        _ => auto::run(&mut walk),
    });
    x.copy_from_slice(&walk.x);
    flow.err().unwrap_or(Ending::GaveUp)
}

/// Where a run from `x` ends. It serves another run, so it leaves no record and seeks no certificate.
fn end_of_side_run(problem: &Problem, options: &Options, mut x: Vec<f64>) -> Vec<f64> {
    let mut monitor = Monitor::silent(problem, options);
    monitor.seeks_certificate = false;
    run(problem, options, &mut x, &mut monitor);
    x
}

/// Where a short run of `method` leads from `x`.
pub fn polished(problem: &Problem, method: Method, x: Vec<f64>) -> Vec<f64> {
    end_of_side_run(problem, &Options { method, max_iterations: Some(POLISHING_ITERATIONS), ..Options::default() }, x)
}

fn newton_alone(walk: &mut Walk) -> Flow {
    newton::run(walk, &Lens::plain(walk.problem.n()), newton::Pace::PATIENT)?;
    certificate::seek(walk)?;
    let gradient = Evaluator::new(walk.problem, Phi::FischerBurmeister).gradient(&walk.x);
    Err(if norm(&gradient) < PAPER_TOLERANCE { Ending::Flat } else { Ending::SearchFailed })
}

fn lemke_alone(walk: &mut Walk) -> Flow {
    let ending = lemke::run(walk, usize::MAX, None)?;
    certificate::seek(walk)?;
    Err(ending)
}
