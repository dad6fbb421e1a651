//! Semismooth Newton on the Fischer–Burmeister equation Φ(x) = 0, globalised on Ψ = ½‖Φ‖²
//! (De Luca, Facchinei and Kanzow, Mathematical Programming 75, 1996).
//!
//! It needs the Jacobian, and converges quadratically near a regular solution. Where the Newton
//! system is singular or its step is poor, a Levenberg–Marquardt step takes its place. Steps are
//! projected onto the bounds where that helps, or where F is undefined outside them.

use std::sync::Arc;

use super::armijo::Armijo;
use super::ending::{Ending, Flow};
use super::scaling::Scaling;
use super::search::{CONVERGED, Event, Search};
use super::settings::{PAPER_TOLERANCE, Profile, Rule};
use crate::budget::Stoppable;
use crate::linear;
use crate::merit::{Evaluator, Phi, Term};
use crate::problem::Matrix;
use crate::vector::{dot, norm, set_along};

pub const PROFILE: Profile = Profile {
    names: ["Newton", "Newton's method", "Newton"],
    rank: 3,
    follows_merit: false,
    pivots: false,
    settings: &["sigma", "beta"],
    rule: Rule::on_residual(1_000),
};

/// Once converged, a step that leaves more than this share of the error shows that only rounding is
/// left.
const ROUNDING_PROGRESS: f64 = 0.9;
/// How far inside, as a share of a variable's size, the Jacobian is tried where it is infinite on a
/// bound.
const NUDGES: [f64; 3] = [0.0, 1e-10, 1e-5];
/// A step this many times as long as the point itself comes from a matrix that is singular but for
/// rounding.
const LONGEST_DIRECTION: f64 = 1e7;
/// A Newton direction that needs a shorter step is poor, and a damped one will do better.
const SHORTEST_NEWTON_STEP: f64 = 1e-3;
/// The gradient is the last resort, so it is followed down to rounding.
const SHORTEST_GRADIENT_STEP: f64 = 1e-14;
/// The damping follows ‖Φ‖ within this range, which keeps convergence fast (Yamashita and
/// Fukushima, 2001).
const LEAST_DAMPING: f64 = 1e-14;
const MOST_DAMPING: f64 = 1e-2;
/// This share of that damping is tried first, since it is nearer to Newton's step.
const LIGHT_DAMPING: f64 = 1e-3;
/// A projected step need not descend, so it is taken whole only if it removes this share of Ψ.
const PROJECTED_DECREASE: f64 = 0.5;

/// How long the iteration goes on, and how boldly.
#[derive(Clone, Copy)]
pub struct NewtonConfig {
    pub max_iterations: usize,
    /// It has stalled after this many iterations in which Ψ has not fallen to `stall_ratio` times
    /// its value.
    pub stall_iterations: usize,
    pub stall_ratio: f64,
    /// A step is measured against the highest of this many values of Ψ (Grippo, Lampariello and
    /// Lucidi, 1986).
    pub nonmonotone_window: usize,
    /// It is done once Ψ has fallen to this share of its first value.
    pub target_ratio: f64,
}

impl NewtonConfig {
    /// With nothing else to try, it goes on while there is any progress.
    pub const MONOTONE: Self = Self {
        max_iterations: usize::MAX,
        stall_iterations: 50,
        stall_ratio: 0.999,
        nonmonotone_window: 1,
        target_ratio: 0.0,
    };
    /// With remedies at hand, it gives up early.
    pub const NONMONOTONE: Self = Self {
        max_iterations: 40,
        stall_iterations: 7,
        stall_ratio: 0.7,
        nonmonotone_window: 3,
        target_ratio: 0.0,
    };
}

/// Newton's method on the problem as it was given, until it stalls.
pub fn run(search: &mut Search) -> Flow<Ending> {
    iterate(
        search,
        &Scaling::identity(search.problem.n()),
        NewtonConfig::MONOTONE,
    )?;
    search.notify(Event::Stall)?;
    let gradient = Evaluator::new(search.problem, &Phi::FISCHER_BURMEISTER).gradient(&search.x);
    Ok(if norm(&gradient) < PAPER_TOLERANCE {
        Ending::Flat
    } else {
        Ending::SearchFailed
    })
}

/// Iterates until `config` says to stop. Says whether its target was reached.
pub fn iterate(search: &mut Search, scaling: &Scaling, config: NewtonConfig) -> Flow<bool> {
    let traced =
        (search.settings.trace && !scaling.is_identity()).then(|| Arc::new(scaling.clone()));
    let mut merits = vec![scaling.merit(search.problem, &search.x, &search.f)];
    let (mut merit_at_progress, mut stalled_for) = (merits[0], 0);
    for _ in 0..config.max_iterations {
        let reference = merits
            .iter()
            .rev()
            .take(config.nonmonotone_window)
            .copied()
            .fold(0.0, f64::max);
        let Some(model) = Linearisation::new(search, scaling, &traced, reference) else {
            break;
        };
        let Some((x, f)) = model.next_point(search)? else {
            break;
        };
        let merit = scaling.merit(search.problem, &x, &f);
        let error_before = search.error;
        search.step_to(x, f)?;
        if merit <= config.target_ratio * merits[0] {
            return Ok(true);
        }
        merits.push(merit);
        stalled_for += 1;
        if merit <= config.stall_ratio * merit_at_progress {
            (merit_at_progress, stalled_for) = (merit, 0);
        }
        let is_at_rounding =
            error_before <= CONVERGED && search.error > ROUNDING_PROGRESS * error_before;
        if stalled_for >= config.stall_iterations || is_at_rounding || search.is_trapped {
            break;
        }
    }
    Ok(false)
}

/// The Jacobian at the current point; or just inside the bounds, where it is infinite on them as
/// that of √x is.
pub fn finite_jacobian(search: &mut Search) -> Option<Matrix> {
    let problem = search.problem;
    NUDGES.into_iter().find_map(|nudge| {
        let nudged = |(i, &x): (usize, &f64)| {
            let inward = if problem.upper[i] - x < x - problem.lower[i] {
                -1.0
            } else {
                1.0
            };
            x + inward * nudge * problem.size(i, x)
        };
        let point: Vec<f64> = search.x.iter().enumerate().map(nudged).collect();
        search.monitor.jacobian_evaluations += 1;
        Some(problem.function.jacobian(&point)).filter(Matrix::is_finite)
    })
}

/// The linear model of Φ at one iterate, in the scaled variables.
struct Linearisation<'a> {
    scaling: &'a Scaling,
    traced: &'a Option<Arc<Scaling>>,
    matrix: Matrix,
    /// −Φ
    target: Vec<f64>,
    gradient: Vec<f64>,
    /// The value of Ψ that a step must improve on.
    reference: f64,
}

/// A point, and F there.
type Found = Option<(Vec<f64>, Vec<f64>)>;

impl<'a> Linearisation<'a> {
    fn new(
        search: &mut Search,
        scaling: &'a Scaling,
        traced: &'a Option<Arc<Scaling>>,
        reference: f64,
    ) -> Option<Self> {
        let jacobian = finite_jacobian(search).filter(|_| reference.is_normal())?;
        let (mut matrix, mut values) = (Matrix::empty(), Vec::new());
        for i in 0..search.x.len() {
            let Term { value, in_x, in_f } =
                scaling.equation(search.problem, i, search.x[i], search.f[i]);
            let row = jacobian
                .row(i)
                .map(|(j, slope)| (j, in_f * scaling.entry(i, j, slope)));
            let diagonal = in_x + in_f * scaling.entry(i, i, jacobian.get(i, i));
            let before = row.clone().filter(|entry| entry.0 < i);
            let after = row.filter(|entry| entry.0 > i);
            matrix.push_row(before.chain([(i, diagonal)]).chain(after));
            values.push(value);
        }
        let mut gradient = vec![0.0; values.len()];
        matrix.add_transposed_product(&values, &mut gradient);
        let target = values.iter().map(|value| -value).collect();
        Some(Self {
            scaling,
            traced,
            matrix,
            target,
            gradient,
            reference,
        })
    }

    /// By Newton's direction, or else by ever more damped ones, or else by the gradient.
    fn next_point(&self, search: &mut Search) -> Stoppable<Found> {
        let scaled_x: Vec<f64> = search
            .x
            .iter()
            .zip(&self.scaling.columns)
            .map(|(x, scale)| x / scale)
            .collect();
        let size = 1.0 + norm(&scaled_x) + norm(&self.target);
        if let Some(direction) = linear::solve(&self.matrix, &self.target, search.budget)?
            && norm(&direction) <= LONGEST_DIRECTION * size
            && let Some(found) = self.along(search, &direction, SHORTEST_NEWTON_STEP)
        {
            return Ok(Some(found));
        }
        let damping = (norm(&self.target) / size).clamp(LEAST_DAMPING, MOST_DAMPING);
        for damping in [LIGHT_DAMPING * damping, damping, 1.0] {
            if let Some(direction) =
                linear::solve_damped(&self.matrix, &self.target, damping, search.budget)?
                && let Some(found) = self.along(search, &direction, SHORTEST_NEWTON_STEP)
            {
                return Ok(Some(found));
            }
        }
        let direction: Vec<f64> = self.gradient.iter().map(|slope| -slope).collect();
        Ok(self.along(search, &direction, SHORTEST_GRADIENT_STEP))
    }

    /// Searches along a direction in the scaled variables, or along its projection onto the bounds.
    fn along(&self, search: &mut Search, scaled: &[f64], shortest_step: f64) -> Found {
        let problem = search.problem;
        let straight: Vec<f64> = scaled
            .iter()
            .zip(&self.scaling.columns)
            .map(|(entry, scale)| entry * scale)
            .collect();
        let end: Vec<f64> = search
            .x
            .iter()
            .zip(&straight)
            .map(|(x, step)| x + step)
            .collect();
        if problem.contains(&end) {
            return self.descend(search, &straight, shortest_step);
        }
        let projected: Vec<f64> = (0..end.len())
            .map(|i| problem.clamp(i, end[i]) - search.x[i])
            .collect();
        let merit = 0.5 * dot(&self.target, &self.target);
        self.backtrack(search, &projected, -PROJECTED_DECREASE * merit, merit, 1.0)
            .or_else(|| {
                let is_defined_outside = self
                    .scaling
                    .merit(problem, &end, &search.evaluate(&end))
                    .is_finite();
                let directions = if is_defined_outside {
                    [&straight, &projected]
                } else {
                    [&projected, &straight]
                };
                directions
                    .into_iter()
                    .find_map(|direction| self.descend(search, direction, shortest_step))
            })
    }

    fn descend(&self, search: &mut Search, direction: &[f64], shortest_step: f64) -> Found {
        let slope: f64 = (0..direction.len())
            .map(|i| self.gradient[i] * direction[i] / self.scaling.columns[i])
            .sum();
        (slope < 0.0).then(|| {
            self.backtrack(
                search,
                direction,
                search.settings.sigma * slope,
                self.reference,
                shortest_step,
            )
        })?
    }

    fn backtrack(
        &self,
        search: &mut Search,
        direction: &[f64],
        slope: f64,
        reference: f64,
        shortest_step: f64,
    ) -> Found {
        let (problem, origin) = (search.problem, &search.x);
        let (mut x, mut f, mut work) = (origin.clone(), search.f.clone(), Vec::new());
        let armijo = Armijo {
            reference,
            slope,
            beta: search.settings.beta,
            shortest_step,
        };
        let found = armijo.search(direction, search.monitor, |step| {
            set_along(&mut x, origin, step, direction);
            problem.function.evaluate(&x, &mut f, &mut work);
            self.scaling.merit(problem, &x, &f)
        });
        search.monitor.searched_on(self.traced);
        found.then_some((x, f))
    }
}
