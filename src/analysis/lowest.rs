//! The lowest merit over the variables that a picture hides.
//!
//! It is found by local search. A merit function has several valleys, so callers offer each place
//! more than one seed.

use super::plane::Plane;
use super::slice::merit_cost;
use crate::budget::Budget;
use crate::linear;
use crate::merit::{Evaluator, Phi, Term};
use crate::methods::lbfgs::{self, Effort};
use crate::problem::{Matrix, Problem};
use crate::strategy::side_run;

/// Above these, a landscape would take many seconds.
const MOST_VARIABLES: usize = 24;
const HIGHEST_COST: usize = 2_500;
const RANDOM_SEEDS: usize = 5;
/// For the run that finds a solution to start from.
const SEED_ITERATIONS: usize = 500;
/// The first damping and the last, and the factor after a step that does not help.
const LEAST_DAMPING: f64 = 1e-14;
const MOST_DAMPING: f64 = 2e-8;
const DAMPING_FACTOR: f64 = 1e2;
const MOST_DAMPED_STEPS: usize = 12;
/// A seed must be lower by this share to count as another valley, and not as more digits of the
/// same.
pub const IMPROVEMENT: f64 = 1e-4;

pub fn is_affordable(problem: &Problem) -> bool {
    problem.n() <= MOST_VARIABLES && merit_cost(problem) <= HIGHEST_COST
}

/// Points to search from. They depend on the problem alone, so a picture does not change with the
/// start.
pub fn seeds(problem: &Problem, known_solutions: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let mut rng = fastrand::Rng::with_seed(35);
    let solved = side_run(
        problem,
        &problem.default_start(),
        SEED_ITERATIONS,
        &Budget::unlimited(),
    );
    let drawn = (0..RANDOM_SEEDS).map(|round| problem.random_point(&mut rng, round));
    known_solutions
        .iter()
        .cloned()
        .chain(solved.map(|(x, _)| x))
        .chain([problem.typical_point()])
        .chain(drawn)
        .collect()
}

/// The lowest point found behind one place of a picture.
#[derive(Clone, Debug)]
pub struct Bottom {
    pub x: Vec<f64>,
    /// Infinite where F is undefined.
    pub merit: f64,
}

impl Bottom {
    pub const NONE: Self = Self {
        x: Vec::new(),
        merit: f64::INFINITY,
    };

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
    problem: &'a Problem,
    phi: Phi,
    evaluator: Evaluator<'a>,
    plane: &'a Plane,
    effort: Effort,
    f: Vec<f64>,
    cost: usize,
    /// Roughly the operations so far.
    pub work: usize,
}

impl<'a> Sounder<'a> {
    pub fn new(problem: &'a Problem, phi: &Phi, plane: &'a Plane, effort: Effort) -> Self {
        let (evaluator, cost) = (Evaluator::new(problem, phi), merit_cost(problem));
        Self {
            problem,
            phi: phi.clone(),
            evaluator,
            plane,
            effort,
            f: vec![0.0; problem.n()],
            cost,
            work: 0,
        }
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
        if merit.is_finite() {
            Bottom { x, merit }
        } else {
            Bottom::NONE
        }
    }

    /// Like [`Self::sound`], and then by Levenberg–Marquardt steps, which also follow a valley that
    /// is too narrow for it.
    pub fn sound_closely(&mut self, at: [f64; 2], seed: &[f64]) -> Bottom {
        let (mut bottom, mut damping) = (self.sound(at, seed), LEAST_DAMPING);
        for _ in 0..MOST_DAMPED_STEPS {
            if !bottom.merit.is_normal() || damping > MOST_DAMPING {
                break;
            }
            // The step strays from the valley's middle, to which the plain search returns.
            let found = self
                .damped_step(&bottom.x, damping)
                .map_or(Bottom::NONE, |x| self.sound(at, &x));
            if !bottom.take_if_lower(found) {
                damping *= DAMPING_FACTOR;
            }
        }
        bottom
    }

    /// The merit is taken as the sum of the squares of √φᵢ.
    fn damped_step(&self, x: &[f64], damping: f64) -> Option<Vec<f64>> {
        let (problem, n) = (self.problem, x.len());
        let (f, jacobian) = (problem.evaluate(x), problem.function.jacobian(x));
        let (mut rows, mut target) = (Matrix::empty(), Vec::new());
        for i in 0..n {
            let Term { value, in_x, in_f } = self.phi.row(problem, i, x[i], f[i]);
            let factor = if value > 0.0 { 0.5 / value.sqrt() } else { 0.0 };
            let mut row = vec![0.0; n];
            jacobian
                .row(i)
                .for_each(|(j, slope)| row[j] = factor * in_f * slope);
            row[i] += factor * in_x;
            self.plane.place(&mut row, [0.0; 2]);
            rows.push_row(row.into_iter().enumerate());
            target.push(-value.sqrt());
        }
        let step = linear::solve_damped(&rows, &target, damping, &Budget::unlimited()).ok()??;
        Some(
            x.iter()
                .zip(step)
                .map(|(entry, step)| entry + step)
                .collect(),
        )
    }
}
