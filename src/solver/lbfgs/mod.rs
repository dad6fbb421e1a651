//! Algorithm 6.1 of Geiger and Kanzow (1994): limited-memory BFGS on the merit function.
//!
//! It needs products with F′(x)ᵀ, and finds a stationary point. Whether that is a solution depends on the
//! merit function (Theorem 2.5).

mod memory;
mod space;
mod tiny;
mod wolfe;

use memory::Memory;
use space::{Objective, Point, Vector};
use tiny::Tiny;

use super::monitor::{Ending, Monitor};
use super::options::{Options, PAPER_TOLERANCE};
use crate::merit::Evaluator;
use crate::problem::Problem;

/// The method for one problem and one set of options. It keeps its storage from run to run.
pub struct Lbfgs<'a>(Form<'a>);

enum Form<'a> {
    Tiny(Box<Tiny<'a>>, Memory<wide::f64x4>),
    General(Evaluator<'a>, Memory<Vec<f64>>),
}

impl<'a> Lbfgs<'a> {
    pub fn new(problem: &'a Problem, options: &Options) -> Self {
        Self(match Tiny::of(problem, options.phi()) {
            Some(tiny) => Form::Tiny(Box::new(tiny), Memory::new(options.memory)),
            None => Form::General(Evaluator::new(problem, options.phi()), Memory::new(options.memory)),
        })
    }

    pub fn run(&mut self, options: &Options, x: &mut [f64], monitor: &mut Monitor) -> Ending {
        match &mut self.0 {
            Form::Tiny(tiny, memory) => iterate(&mut **tiny, memory, options, x, monitor),
            Form::General(evaluator, memory) => iterate(evaluator, memory, options, x, monitor),
        }
    }
}

#[inline(never)]
fn iterate<V: Vector>(
    objective: &mut impl Objective<V>,
    memory: &mut Memory<V>,
    options: &Options,
    x: &mut [f64],
    monitor: &mut Monitor,
) -> Ending {
    let (n, start) = (x.len(), V::from_slice(x));
    let mut current = Point { f: start.clone(), gradient: start.clone(), x: start, merit: 0.0 };
    objective.complete(&mut current);
    monitor.evaluations += 1;
    monitor.jacobian_evaluations += 1;
    memory.clear();
    let (mut trial, mut direction) = (current.clone(), current.x.clone());

    let ending = loop {
        let gradient_norm = current.gradient.dot(&current.gradient).sqrt();
        if let Some(ending) =
            monitor.visit(&current.x.entries()[..n], &current.f.entries()[..n], current.merit, Some(gradient_norm))
        {
            break ending;
        }
        memory.write_direction(&current.gradient, &mut direction);
        let slope = current.gradient.dot(&direction);
        let found = slope < 0.0
            && wolfe::search(options, (current.merit, slope), monitor, |step| {
                trial.x.set_along(&current.x, step, &direction);
                objective.complete(&mut trial);
                (trial.merit, trial.gradient.dot(&direction))
            });
        monitor.searched(&direction.entries()[..n], current.merit, options.sigma * slope, Some(-options.rho * slope));
        if !found {
            break if gradient_norm < PAPER_TOLERANCE { Ending::Flat } else { Ending::SearchFailed };
        }
        memory.remember(&current, &trial);
        current.take_from(&mut trial);
    };
    x.copy_from_slice(&current.x.entries()[..n]);
    ending
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Merit, Method};

    #[test]
    fn the_tiny_form_gives_the_general_ones_results_bit_for_bit() {
        let mut rng = fastrand::Rng::with_seed(6);
        for (id, n) in [("hs35", None), ("hs35-mini", None), ("tridiagonal", Some(3)), ("diagonal", Some(1))]
            .into_iter()
            .cycle()
            .take(400)
        {
            let problem = Problem::builtin(id, n).unwrap();
            let merit = if rng.bool() { Merit::FischerBurmeister } else { Merit::MangasarianSolodov };
            let options = Options { method: Method::Lbfgs, merit, ..Options::default() };
            let start: Vec<f64> = (0..problem.n())
                .map(|_| [0.0, 0.0, 1.0, 1e160].get(rng.usize(..12)).copied().unwrap_or(40.0 * rng.f64() - 20.0))
                .collect();
            let general = Form::General(Evaluator::new(&problem, options.phi()), Memory::new(options.memory));
            let [fast, plain] = [Lbfgs::new(&problem, &options), Lbfgs(general)].map(|mut lbfgs| {
                let (mut x, mut monitor) = (start.clone(), Monitor::silent(&problem, &options));
                (matches!(lbfgs.0, Form::Tiny(..)), (lbfgs.run(&options, &mut x, &mut monitor), monitor.evaluations, x))
            });
            assert_eq!((fast.0, fast.1), (true, plain.1), "{id} with {merit:?} from {start:?}");
        }
    }
}
