//! The current and the best point of a run, shared by all its phases.

use crate::problem::Problem;
use crate::solver::monitor::{Ending, Monitor};
use crate::solver::options::{Method, Options};
use crate::solver::verdict::SOLVED_RESIDUAL;
use crate::vector::{all_finite, largest_magnitude};

/// `Err` ends the whole run; `Ok` only the phase.
pub type Flow<T = ()> = Result<T, Ending>;

pub struct Walk<'a, 'm> {
    pub problem: &'a Problem,
    pub options: &'a Options,
    pub monitor: &'a mut Monitor<'m>,
    pub x: Vec<f64>,
    pub f: Vec<f64>,
    /// The residual, plus what rounding could hide in it.
    pub error: f64,
    pub best: Vec<f64>,
    pub best_error: f64,
    work: Vec<f64>,
}

impl<'a, 'm> Walk<'a, 'm> {
    pub fn new(problem: &'a Problem, options: &'a Options, start: &[f64], monitor: &'a mut Monitor<'m>) -> Self {
        let (x, error) = (start.to_vec(), f64::INFINITY);
        Self { problem, options, monitor, f: x.clone(), best: x.clone(), x, error, best_error: error, work: Vec::new() }
    }

    /// Visits the start. If F is undefined there, goes on to a point where it is defined.
    pub fn begin(&mut self) -> Flow {
        let start = self.x.clone();
        match self.go_to(start.clone()) {
            Err(Ending::UndefinedAtStart) if self.monitor.rule.max_iterations > 0 => {}
            flow => return flow,
        }
        self.monitor.enter("moving to where F is defined");
        let (problem, n) = (self.problem, start.len());
        let inside = |margin: f64, i: usize, value: f64| {
            let margin = margin.min(0.4 * (problem.upper[i] - problem.lower[i]));
            value.min(problem.upper[i] - margin).max(problem.lower[i] + margin)
        };
        let pushed = [0.0, 0.1, 1.0].map(|margin| (0..n).map(|i| inside(margin, i, start[i])).collect());
        let mut rng = fastrand::Rng::with_seed(0);
        let drawn = (0..(4_000_000 / problem.function.cost().max(1)).clamp(2, 200))
            .map(|round| random_point(problem, &mut rng, round));
        for x in pushed.into_iter().chain(drawn) {
            let x: Vec<f64> = x;
            let f = self.evaluate(&x);
            if self.options.phi().total(problem, &x, &f).is_finite() {
                return self.arrive(x, f);
            }
        }
        Err(Ending::UndefinedAtStart)
    }

    pub fn evaluate(&mut self, x: &[f64]) -> Vec<f64> {
        let mut f = vec![0.0; x.len()];
        self.problem.function.evaluate(x, &mut f, &mut self.work);
        self.monitor.evaluations += 1;
        f
    }

    pub fn go_to(&mut self, x: Vec<f64>) -> Flow {
        let f = self.evaluate(&x);
        self.arrive(x, f)
    }

    /// Like [`Self::go_to`], but stays where it is if F is undefined at `x`. Says whether it went.
    pub fn try_going_to(&mut self, x: Vec<f64>) -> Flow<bool> {
        let f = self.evaluate(&x);
        if all_finite(&x) && all_finite(&f) { self.arrive(x, f).map(|()| true) } else { Ok(false) }
    }

    /// Makes `x` the next iterate.
    pub fn arrive(&mut self, x: Vec<f64>, f: Vec<f64>) -> Flow {
        let residual = self.problem.residual(&x, &f);
        let doubt = if residual < 1e-6 { self.rounding(&x, &f) } else { 0.0 };
        (self.x, self.f, self.error) = (x, f, residual + doubt);
        let is_auto = self.options.method == Method::Auto;
        if self.error <= self.best_error {
            self.best.copy_from_slice(&self.x);
            self.best_error = self.error;
        } else if is_auto && self.monitor.is_at_last_iteration() {
            self.x.copy_from_slice(&self.best);
            (self.f, self.error) = (self.problem.evaluate(&self.x), self.best_error);
        }
        match self.monitor.visit(&self.x, &self.f, self.options.phi().total(self.problem, &self.x, &self.f), None) {
            // Far out along a ray of solutions, a small residual may be luck. A smaller solution is worth looking for.
            Some(Ending::RuleMet)
                if is_auto
                    && doubt > SOLVED_RESIDUAL
                    && self.monitor.iterations() < self.monitor.rule.max_iterations =>
            {
                Ok(())
            }
            ending => ending.map_or(Ok(()), Err),
        }
    }

    /// The rounding error of an affine F in the rows that must vanish, beyond what the size of q makes unavoidable.
    fn rounding(&self, x: &[f64], f: &[f64]) -> f64 {
        let Some(affine) = self.problem.function.affine() else { return 0.0 };
        let size = |i: usize| affine.matrix.row(i).map(|(j, value)| (value * x[j]).abs()).sum::<f64>();
        let largest = (0..x.len())
            .map(|i| f64::EPSILON * size(i))
            .zip(f)
            .filter(|(noise, f)| f.abs() <= 1e-6 + noise)
            .fold(0.0, |largest: f64, row| largest.max(row.0));
        (largest - 100.0 * f64::EPSILON * largest_magnitude(&affine.offset)).max(0.0)
    }

    /// Whether the best point would be judged a solution.
    pub fn is_good_enough(&self) -> bool {
        self.best_error <= SOLVED_RESIDUAL
    }

    pub fn return_to_best(&mut self) -> Flow {
        if self.x == self.best { Ok(()) } else { self.go_to(self.best.clone()) }
    }
}

/// A point within the bounds. Successive rounds spread over different magnitudes.
pub fn random_point(problem: &Problem, rng: &mut fastrand::Rng, round: usize) -> Vec<f64> {
    let (low, high) = [(-1.0, 1.0), (-2.0, 0.5), (0.0, 2.0), (-3.0, 3.0)][round % 4];
    let entry = |(&lower, &upper): (&f64, &f64)| {
        let size = 10f64.powf(low + (high - low) * rng.f64());
        match (lower.is_finite(), upper.is_finite()) {
            (true, true) if size > upper - lower || rng.bool() => lower + rng.f64() * (upper - lower),
            (true, true) => (if rng.bool() { size } else { -size }).clamp(lower, upper),
            (true, false) => lower + size,
            (false, true) => upper - size,
            (false, false) if rng.bool() => size,
            (false, false) => -size,
        }
    };
    problem.lower.iter().zip(&problem.upper).map(entry).collect()
}
