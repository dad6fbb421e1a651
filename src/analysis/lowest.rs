//! The lowest merit over the variables that a picture hides.
//!
//! It is found by local search. A merit function has several valleys, so callers offer each place more than one seed.

use super::plane::Plane;
use super::slice::merit_cost;
use crate::merit::{Evaluator, Phi};
use crate::problem::Problem;
use crate::solver::lbfgs::{self, Effort};
use crate::solver::{Method, side_run};

/// Above these, a landscape would take many seconds.
const MOST_VARIABLES: usize = 24;
const HIGHEST_COST: usize = 2_500;
const RANDOM_SEEDS: usize = 5;
/// For the run that finds a solution to start from.
const SEED_ITERATIONS: usize = 500;
/// A seed must be lower by this share to count as another valley, and not as more digits of the same.
pub const IMPROVEMENT: f64 = 1e-4;

pub fn is_affordable(problem: &Problem) -> bool {
    problem.n() <= MOST_VARIABLES && merit_cost(problem) <= HIGHEST_COST
}

/// Points to search from. They depend on the problem alone, so a picture does not change with the start.
pub fn seeds(problem: &Problem, known_solutions: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let mut rng = fastrand::Rng::with_seed(35);
    let solved = side_run(problem, Method::Auto, SEED_ITERATIONS, problem.default_start()).0;
    let drawn = (0..RANDOM_SEEDS).map(|round| problem.random_point(&mut rng, round));
    known_solutions.iter().cloned().chain([solved, problem.typical_point()]).chain(drawn).collect()
}

/// The lowest point found behind one place of a picture.
#[derive(Clone, Debug)]
pub struct Bottom {
    pub x: Vec<f64>,
    /// Infinite where F is undefined.
    pub merit: f64,
}

impl Bottom {
    pub const NONE: Self = Self { x: Vec::new(), merit: f64::INFINITY };

    /// Becomes `other` if that is lower. Says whether it was clearly so.
    pub fn take_if_lower(&mut self, other: Self) -> bool {
        let is_clearly_lower = other.merit < (1.0 - IMPROVEMENT) * self.merit;
        if other.merit < self.merit {
            *self = other;
        }
        is_clearly_lower
    }
}

pub struct Sounder<'a> {
    evaluator: Evaluator<'a>,
    plane: &'a Plane,
    effort: Effort,
    f: Vec<f64>,
    cost: usize,
    /// Roughly the operations so far.
    pub work: usize,
}

impl<'a> Sounder<'a> {
    pub fn new(problem: &'a Problem, phi: Phi, plane: &'a Plane, effort: Effort) -> Self {
        let (evaluator, cost) = (Evaluator::new(problem, phi), merit_cost(problem));
        Self { evaluator, plane, effort, f: vec![0.0; problem.n()], cost, work: 0 }
    }

    /// Descends from `seed`, moved to `at`, with the plane's coordinates held.
    pub fn sound(&mut self, at: [f64; 2], seed: &[f64]) -> Bottom {
        if seed.is_empty() {
            return Bottom::NONE;
        }
        let mut x = seed.to_vec();
        self.plane.place(&mut x, at);
        let merit = lbfgs::minimise(&mut x, self.effort, &mut |x, gradient| {
            self.work += self.cost;
            let merit = self.evaluator.value_and_gradient(x, &mut self.f, gradient);
            self.plane.place(gradient, [0.0; 2]);
            merit
        });
        if merit.is_finite() { Bottom { x, merit } } else { Bottom::NONE }
    }
}
