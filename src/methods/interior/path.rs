//! An infeasible primal–dual interior-point method, with Mehrotra's predictor and corrector (SIAM
//! Journal on Optimization 2, 1992).
//!
//! It follows the central path, on which every product xᵢFᵢ is the same μ, as μ shrinks; and then
//! steps onto an exact solution. For a monotone F the number of iterations hardly grows with the
//! size.

use super::point::{Frame, Point};
use super::system::System;
use super::{finish, start};
use crate::budget::Stoppable;
use crate::methods::ending::{Ending, Flow};
use crate::methods::newton;
use crate::methods::scaling::Scaling;
use crate::methods::search::{Event, Search};
use crate::methods::settings::{Profile, Rule};
use crate::problem::definiteness::Definiteness;
use crate::problem::{Affine, Problem};
use crate::vector::all_finite;

pub const PROFILE: Profile = Profile {
    names: ["interior", "Interior-point method", "Interior point"],
    rank: 5,
    follows_merit: false,
    pivots: false,
    settings: &[],
    rule: Rule::on_residual(1_000),
};

/// A path that leads anywhere takes a few dozen.
const MOST_STEPS_PER_PATH: usize = 200;
/// It has stalled after this many iterations that do not bring the distance from a solution down to
/// this share.
const STALL_ITERATIONS: usize = 20;
const STALL_RATIO: f64 = 0.7;
/// A step goes this share of the way to the nearest slack or multiplier that would reach 0.
pub(super) const TO_BOUNDARY: f64 = 0.995;
/// How far inside its bounds a start is moved, in units: an entry that was chosen, and any other.
const CHOSEN_MARGIN: f64 = 0.01;
pub(super) const MARGIN: f64 = 1.0;
/// Convergence is fast once the predictor leaves less than this share of μ.
const FAST: f64 = 0.03;
/// The exact solution is tried once μ is below this share of its first value: if it is fast, and in
/// any case.
const NEAR_FAST_END: f64 = 1e-5;
const NEAR_END: f64 = 1e-12;
/// Below this share, even a degenerate pair is at the level of rounding.
const EXHAUSTED: f64 = 1e-34;
/// A nonlinear F must have time to catch up, so μ is aimed no lower than this share of itself.
const LEAST_CENTRING: f64 = 0.1;
/// There a step must improve on the worst of this many iterates, and is halved up to this often.
const NONMONOTONE_WINDOW: usize = 5;
const MOST_HALVINGS: usize = 8;
/// Operations for each entry of the Jacobian.
const SCALING_COST: f64 = 60.0;
/// Proximal weights, tried in turn where no step is found.
const DAMPINGS: [f64; 5] = [0.0, 1e-6, 1e-3, 0.1, 10.0];

/// Follows one path after another, and ends at the best point.
pub fn run(search: &mut Search) -> Flow<Ending> {
    let has_start = search.has_given_start();
    follow(search, has_start, Scales::Symmetric)?;
    // A start near the boundary can jam it.
    if has_start {
        follow(search, false, Scales::Symmetric)?;
    }
    follow(search, false, Scales::Natural)?;
    Ok(search.finish_at(search.best.clone(), Ending::GaveUp))
}

/// Which products are made alike.
#[derive(Clone, Copy, PartialEq)]
pub enum Scales {
    /// The xᵢFᵢ themselves.
    Symmetric,
    /// Each in its own units.
    Natural,
}

/// Whether F is affine and monotone once its equations are signed, so that the method is sure to
/// find any solution.
pub fn is_sure(problem: &Problem) -> bool {
    let Some(Affine { matrix, .. }) = problem.function.affine() else {
        return false;
    };
    is_monotone_as_written(problem) || {
        let signed = Scaling::identity(problem.n()).oriented(problem, matrix);
        !signed.is_identity() && Definiteness::of(&signed.applied_to(matrix)).is_nonnegative()
    }
}

fn is_monotone_as_written(problem: &Problem) -> bool {
    problem.function.affine().is_some()
        && (problem.is_convex() || problem.monotonicity().is_nonnegative())
}

/// Follows the path until it ends or the method stalls: from beside the run's start, or from a
/// point of its own.
pub fn follow(search: &mut Search, from_start: bool, scales: Scales) -> Flow {
    let problem = search.problem;
    let is_affine = problem.function.affine().is_some();
    let inside = moved_inside(problem, &search.origin, from_start);
    if (from_start || !is_affine) && inside != search.x && !search.try_jump_to(inside.clone())? {
        return Ok(());
    }
    let Some(jacobian) = newton::finite_jacobian(search) else {
        return Ok(());
    };
    let scaling = match scales {
        Scales::Symmetric => Scaling::symmetric(problem, &jacobian),
        Scales::Natural => Scaling::natural(problem).equilibrated(&jacobian),
    };
    search
        .budget
        .spend(SCALING_COST * jacobian.nonzeros() as f64)?;
    let keeps_signs = scales == Scales::Symmetric && is_monotone_as_written(problem);
    let frame = Frame::new(
        problem,
        if keeps_signs {
            scaling
        } else {
            scaling.oriented(problem, &jacobian)
        },
    );
    let scaled = frame.scaling.applied_to(&jacobian);
    let is_monotone = keeps_signs || (is_affine && Definiteness::of(&scaled).is_nonnegative());
    let mut system = System::new(scaled, is_monotone, search.budget)?;
    let first = if from_start || !is_affine {
        Some(start::at(&frame, &inside, &search.f))
    } else {
        let x = problem.projected(&search.origin);
        start::by_least_squares(&frame, &mut system, &x, &search.evaluate(&x))?
    };
    let Some(point) = first else {
        return Ok(());
    };
    let f = search.evaluate(&frame.unscaled(&point.z));
    Path {
        first_product: point.mean_product(),
        frame,
        system,
        point,
        f,
        distances: Vec::new(),
    }
    .follow(search)?;
    search.notify(Event::Stall)
}

/// An entry on its bound, such as a multiplier of 0, is seldom a guess, and just inside it the
/// first steps would zigzag.
fn moved_inside(problem: &Problem, x: &[f64], is_chosen: bool) -> Vec<f64> {
    let [near, far] = [CHOSEN_MARGIN, MARGIN].map(|margin| problem.pushed_inside(x, margin));
    (0..x.len())
        .map(|i| {
            if is_chosen && problem.is_inside(i, x[i]) {
                near[i]
            } else {
                far[i]
            }
        })
        .collect()
}

struct Path<'a> {
    frame: Frame<'a>,
    system: System<'a>,
    point: Point,
    f: Vec<f64>,
    first_product: f64,
    /// Of every iterate from a solution, by [`Self::distance`].
    distances: Vec<f64>,
}

/// The next point, F there, and the predictor that led to it.
type Step = (Point, Vec<f64>, Point);

impl Path<'_> {
    fn follow(&mut self, search: &mut Search) -> Flow {
        let is_affine = search.problem.function.affine().is_some();
        let (mut at_progress, mut stalled_for) = (f64::INFINITY, 0);
        for _ in 0..MOST_STEPS_PER_PATH {
            let distance = self.distance(&self.point, &self.f);
            self.distances.push(distance);
            stalled_for += 1;
            if distance < STALL_RATIO * at_progress {
                (at_progress, stalled_for) = (distance, 0);
            }
            if stalled_for >= STALL_ITERATIONS
                || self.point.mean_product() < EXHAUSTED * self.first_product
            {
                break;
            }
            let Some((next, f, predictor)) = self.least_damped_step(search)? else {
                break;
            };
            if self.is_near_the_end(&predictor)
                && let Some(exact) =
                    finish::solution(&self.frame, &mut self.system, &self.point, &predictor)?
                && search.try_jump_to(exact)?
            {
                return search.notify(Event::Exact);
            }
            (self.point, self.f) = (next, f);
            search.step_to(self.frame.unscaled(&self.point.z), self.f.clone())?;
            if !is_affine {
                let Some(jacobian) = newton::finite_jacobian(search) else {
                    break;
                };
                self.system.jacobian = self.frame.scaling.applied_to(&jacobian);
            }
            if search.is_trapped && !is_affine {
                break;
            }
        }
        Ok(())
    }

    /// The infeasibility and μ together. Dividing by the root of the first μ gives both the same
    /// dimension.
    fn distance(&self, point: &Point, f: &[f64]) -> f64 {
        let weight = (point.pairs.len() as f64 / self.first_product.max(f64::MIN_POSITIVE)).sqrt();
        self.frame.infeasibility(point, f) + weight * point.mean_product()
    }

    fn predicted_product(&self, predictor: &Point) -> f64 {
        self.point
            .moved(self.point.longest_step(predictor).min(1.0), predictor)
            .mean_product()
    }

    fn is_near_the_end(&self, predictor: &Point) -> bool {
        let product = self.point.mean_product();
        let is_fast = self.predicted_product(predictor) < FAST * product;
        product < self.first_product * if is_fast { NEAR_FAST_END } else { NEAR_END }
    }

    fn least_damped_step(&mut self, search: &mut Search) -> Stoppable<Option<Step>> {
        let is_affine = search.problem.function.affine().is_some();
        for &damping in &DAMPINGS[..if is_affine { 2 } else { DAMPINGS.len() }] {
            search.monitor.jacobian_evaluations += usize::from(is_affine);
            if self.frame.factor(&mut self.system, &self.point, damping)?
                && let Some(step) = self.step(search)
            {
                return Ok(Some(step));
            }
        }
        Ok(None)
    }

    /// The system must be factored at the current point.
    fn step(&self, search: &mut Search) -> Option<Step> {
        let is_affine = search.problem.function.affine().is_some();
        let tolerance = self.frame.tolerance(&self.point, &self.f);
        let toward = |target: &dyn Fn(usize) -> f64| {
            self.frame
                .direction(&self.system, &self.point, &self.f, tolerance, target)
        };
        let (predictor, product) = (toward(&|_| 0.0)?, self.point.mean_product());
        let centring = (self.predicted_product(&predictor) / product)
            .powi(3)
            .min(1.0);
        let target = product
            * if is_affine {
                centring
            } else {
                centring.max(LEAST_CENTRING)
            };
        let mut direction = toward(&|k| target - predictor.pairs[k][0] * predictor.pairs[k][1])?;
        // The corrector is a guess, which is poor where the predictor is.
        if self.point.longest_step(&direction) < self.point.longest_step(&predictor).min(1.0) {
            let plain = toward(&|_| target.max(LEAST_CENTRING * product))?;
            if self.point.longest_step(&plain) > self.point.longest_step(&direction) {
                direction = plain;
            }
        }
        let reference = self
            .distances
            .iter()
            .rev()
            .take(NONMONOTONE_WINDOW)
            .copied()
            .fold(0.0, f64::max);
        let longest = (TO_BOUNDARY * self.point.longest_step(&direction)).min(1.0);
        (0..=MOST_HALVINGS)
            .find_map(|halvings| {
                let next = self
                    .point
                    .moved(longest / (1 << halvings) as f64, &direction);
                let f = search.evaluate(&self.frame.unscaled(&next.z));
                (all_finite(&f) && (is_affine || self.distance(&next, &f) < reference))
                    .then_some((next, f))
            })
            .map(|(next, f)| (next, f, predictor))
    }
}
