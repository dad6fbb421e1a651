//! An infeasible primal–dual interior-point method, with Mehrotra's predictor and corrector (SIAM
//! Journal on Optimization 2, 1992).
//!
//! It follows the central path, on which every product xᵢFᵢ is the same μ, as μ shrinks; and then
//! steps onto an exact solution. For a monotone F the number of iterations hardly grows with the
//! size.

mod central;
mod finish;
mod point;
mod start;
mod system;

use std::ops::ControlFlow::{self, Break, Continue};

pub use central::central_path;
use point::{Frame, Point};
use system::System;

use super::monitor::Ending;
use super::options::{RESIDUAL_TOLERANCE, Rule, Stop};
use super::scaling::Scaling;
use super::search::Search;
use super::{Method, Profile, infeasibility, newton};
use crate::control;
use crate::judge;
use crate::problem::definiteness::Definiteness;
use crate::problem::{Affine, Problem};
use crate::vector::all_finite;

pub const PROFILE: Profile = Profile {
    names: ["interior", "Interior-point method", "Interior point"],
    rank: 5,
    follows_merit: false,
    pivots: false,
    settings: &[],
    rule: Rule {
        stop: Stop::Residual,
        tolerance: RESIDUAL_TOLERANCE,
        max_iterations: 1_000,
    },
    run: |problem, options, x, monitor| Search::conduct(problem, options, x, monitor, run),
};

/// A path that leads anywhere takes a few dozen.
const MOST_STEPS_PER_PATH: usize = 200;
/// It has stalled after this many iterations that do not bring the distance from a solution down to
/// this share.
const PATIENCE: (usize, f64) = (20, 0.7);
/// A step goes this share of the way to the nearest slack or multiplier that would reach 0.
const TO_BOUNDARY: f64 = 0.995;
/// How far inside its bounds a start is moved, in units: an entry that was chosen, and any other.
const MARGINS: (f64, f64) = (0.01, 1.0);
/// The exact solution is tried once μ is below the first share of its first value and the predictor
/// leaves less than the second share of it, or once it is below the third.
const NEAR_THE_END: (f64, f64, f64) = (1e-5, 0.03, 1e-12);
/// Below this share, even a degenerate pair is at the level of rounding.
const EXHAUSTED: f64 = 1e-34;
/// A nonlinear F must have time to catch up, so μ is aimed no lower than this share of itself.
const LEAST_CENTRING: f64 = 0.1;
/// There a step must improve on the worst of this many iterates, and is halved up to this often.
const SEARCH: (usize, usize) = (5, 8);
/// Proximal weights, tried in turn where no step is found.
const DAMPINGS: [f64; 5] = [0.0, 1e-6, 1e-3, 0.1, 10.0];

/// The interior-point method alone.
pub fn run(search: &mut Search) -> ControlFlow<Ending> {
    search.begin()?;
    let has_start = search.has_given_start();
    follow(search, has_start, Scales::Symmetric)?;
    // A start near the boundary can jam it.
    if has_start {
        follow(search, false, Scales::Symmetric)?;
    }
    follow(search, false, Scales::Natural)?;
    infeasibility::seek(search)?;
    search.finish_at(search.best.clone(), Ending::GaveUp)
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
pub fn follow(search: &mut Search, from_start: bool, scales: Scales) -> ControlFlow<Ending> {
    let problem = search.problem;
    let is_affine = problem.function.affine().is_some();
    let inside = moved_inside(problem, &search.origin, from_start);
    if (from_start || !is_affine) && inside != search.x && !search.try_jump_to(inside.clone())? {
        return Continue(());
    }
    let Some(jacobian) = newton::finite_jacobian(search) else {
        return Continue(());
    };
    let scaling = match scales {
        Scales::Symmetric => Scaling::symmetric(problem, &jacobian),
        Scales::Natural => Scaling::natural(problem).equilibrated(&jacobian),
    };
    if control::is_stopped() {
        return Continue(());
    }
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
    let mut system = System::new(scaled, is_monotone);
    let first = if from_start || !is_affine {
        Some(start::at(&frame, &inside, &search.f))
    } else {
        let x = problem.projected(&search.origin);
        start::by_least_squares(&frame, &mut system, &x, &search.evaluate(&x))
    };
    let Some(point) = first else {
        return Continue(());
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
    search.judge_stall()
}

/// An entry on its bound, such as a multiplier of 0, is seldom a guess, and just inside it the
/// first steps would zigzag.
fn moved_inside(problem: &Problem, x: &[f64], is_chosen: bool) -> Vec<f64> {
    let [near, far] = [MARGINS.0, MARGINS.1].map(|margin| problem.pushed_inside(x, margin));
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
    system: System,
    point: Point,
    f: Vec<f64>,
    first_product: f64,
    /// Of every iterate from a solution, by [`Self::distance`].
    distances: Vec<f64>,
}

/// The next point, F there, and the predictor that led to it.
type Step = (Point, Vec<f64>, Point);

impl Path<'_> {
    fn follow(&mut self, search: &mut Search) -> ControlFlow<Ending> {
        let is_affine = search.problem.function.affine().is_some();
        let (mut at_progress, mut stalled_for) = (f64::INFINITY, 0);
        for _ in 0..MOST_STEPS_PER_PATH {
            let distance = self.distance(&self.point, &self.f);
            self.distances.push(distance);
            stalled_for += 1;
            if distance < PATIENCE.1 * at_progress {
                (at_progress, stalled_for) = (distance, 0);
            }
            if stalled_for >= PATIENCE.0
                || self.point.mean_product() < EXHAUSTED * self.first_product
            {
                break;
            }
            let dampings = &DAMPINGS[..if is_affine { 2 } else { DAMPINGS.len() }];
            let found = dampings
                .iter()
                .find_map(|&damping| self.step(search, damping));
            let Some((next, f, predictor)) = found else {
                break;
            };
            if self.is_near_the_end(&predictor)
                && let Some(solution) =
                    finish::solution(&self.frame, &mut self.system, &self.point, &predictor)
            {
                // The middle of a face of solutions can be far out in some variable, which is no
                // sign of drift.
                match judge::solution_near(search.problem, &solution) {
                    Ok(verified)
                        if search.options.method == Method::Auto && search.stops_at_solutions =>
                    {
                        return search.finish_at(verified, Ending::Solved);
                    }
                    verified => search.try_jump_to(verified.unwrap_or(solution))?,
                };
                return Continue(());
            }
            (self.point, self.f) = (next, f);
            search.step_to(self.frame.unscaled(&self.point.z), self.f.clone())?;
            if !is_affine {
                let Some(jacobian) = newton::finite_jacobian(search) else {
                    break;
                };
                self.system.jacobian = self.frame.scaling.applied_to(&jacobian);
            }
            if search.is_trapped && search.options.method == Method::Auto && !is_affine {
                break;
            }
        }
        if search.monitor.is_spent() {
            Break(Ending::IterationLimit)
        } else {
            Continue(())
        }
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
        let is_fast = self.predicted_product(predictor) < NEAR_THE_END.1 * product;
        product
            < self.first_product
                * if is_fast {
                    NEAR_THE_END.0
                } else {
                    NEAR_THE_END.2
                }
    }

    fn step(&mut self, search: &mut Search, damping: f64) -> Option<Step> {
        let is_affine = search.problem.function.affine().is_some();
        search.monitor.jacobian_evaluations += usize::from(is_affine);
        self.frame.factor(&mut self.system, &self.point, damping)?;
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
            .take(SEARCH.0)
            .copied()
            .fold(0.0, f64::max);
        let longest = (TO_BOUNDARY * self.point.longest_step(&direction)).min(1.0);
        (0..=SEARCH.1)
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
