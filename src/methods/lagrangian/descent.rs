//! The method of multipliers (Nocedal and Wright, Numerical Optimization, §17.4): minimise the
//! augmented Lagrangian within the bounds, shift the multipliers, and stiffen the penalty if
//! feasibility comes too slowly.
//!
//! Every round is scaled afresh, so the path does not depend on the units of the objective or of a
//! constraint.

use super::function::{Lagrangian, Point};
use super::newton_step::Stepper;
use crate::budget::{Budget, Interruption, Stoppable};
use crate::methods::ending::{Ending, Flow};
use crate::problem::{Objective, Problem};

const MOST_ROUNDS: usize = 60;
const MOST_STEPS_PER_ROUND: usize = 60;
const FIRST_STIFFNESS: f64 = 10.0;
const STIFFENING: f64 = 10.0;
/// A round that leaves more than this share of the infeasibility calls for a stiffer penalty.
const SLOW: f64 = 0.25;
/// Above this stiffness, a round that leaves more than this share has met constraints that cannot
/// be satisfied here.
const STUCK_STIFFNESS: f64 = 1e8;
const STUCK_RATIO: f64 = 0.95;
/// A round ends at a step this short, as a share of the variables' sizes. The next one is then
/// about its square.
const SHORT_STEP: f64 = 1e-7;
/// Below this shift of the multipliers, the KKT point is near enough for refinement to find it.
const NEARLY_KKT: f64 = 1e-4;
/// A penalty has lost to the objective when a violation grows past this multiple of its scale.
const STRAYED: f64 = 2.0;
/// A round ends when a variable has grown by this factor, since its scales are then out of date.
const GROWTH: f64 = 30.0;
/// Growth counts only while no constraint is violated by more than this share of its scale.
const ROUGHLY_FEASIBLE: f64 = 0.1;
/// Beyond this many units, a variable has run off to infinity.
const FAR_OUT: f64 = 1e13;
/// Far out, rounding hides any conflict. So some point must have met the constraints to this share
/// of their units.
const FEASIBLE_IN_UNITS: f64 = 1e-6;
/// The objective has no limit if each growth gains at least this share of the last gain, as that of
/// log x does.
const UNDIMINISHED: f64 = 0.7;

/// Sees every iterate with F there, and may end the run.
pub type OnStep<'a> = &'a mut dyn FnMut(&[f64], &[f64]) -> Flow;
/// Sees a point that is nearly a KKT point. The descent ends with whatever it makes of that.
type OnNearlyKkt<'a, T> = &'a dyn Fn(&[f64]) -> Stoppable<Option<T>>;

pub enum End<T> {
    Accepted(T),
    /// At a feasible point far out, where the objective may still improve as much as ever.
    Diverged {
        x: Vec<f64>,
        is_undiminished: bool,
    },
    Stalled {
        x: Vec<f64>,
        last_feasible: Option<Vec<f64>>,
    },
}

enum Round {
    /// At a minimum of the augmented Lagrangian.
    Settled,
    OutOfSteps,
    Grown,
    Strayed,
}

pub struct Descent<'a> {
    pub problem: &'a Problem,
    pub objective: &'a Objective,
    pub budget: &'a Budget<'a>,
    stepper: Stepper<'a>,
    /// Whether any of its runs has met the constraints.
    pub has_been_feasible: bool,
}

impl<'a> Descent<'a> {
    /// Once it has used up the allowance of `budget`, a run stalls where it is.
    pub fn new(problem: &'a Problem, objective: &'a Objective, budget: &'a Budget) -> Self {
        Self {
            problem,
            objective,
            budget,
            stepper: Stepper::new(problem, objective, budget),
            has_been_feasible: false,
        }
    }

    pub fn run<T>(
        &mut self,
        start: &[f64],
        on_step: OnStep,
        on_nearly_kkt: OnNearlyKkt<T>,
    ) -> Flow<End<T>> {
        let (mut x, mut last_feasible) = (self.problem.projected(start), None);
        match self.take_rounds(&mut x, &mut last_feasible, on_step, on_nearly_kkt) {
            Ok(None) | Err(Ending::Interrupted(Interruption::Allowance)) => {
                Ok(End::Stalled { x, last_feasible })
            }
            Ok(Some(end)) => Ok(end),
            Err(ending) => Err(ending),
        }
    }

    /// `None` if it stalls, at `x`.
    fn take_rounds<T>(
        &mut self,
        x: &mut Vec<f64>,
        last_feasible: &mut Option<Vec<f64>>,
        on_step: OnStep,
        on_nearly_kkt: OnNearlyKkt<T>,
    ) -> Flow<Option<End<T>>> {
        let (problem, objective) = (self.problem, self.objective);
        let (mut stiffness, mut last_shift, mut last_gain) = (FIRST_STIFFNESS, f64::INFINITY, None);
        for _ in 0..MOST_ROUNDS {
            let lagrangian = Lagrangian::around(problem, objective, x, stiffness);
            let centre = &lagrangian.centre;
            let mut shifted = centre.clone();
            let value = lagrangian.value_at(&mut shifted, &self.stepper.slacks);
            let Some(mut point) = lagrangian.point(shifted, value) else {
                break;
            };
            if lagrangian.violation(&point.f, &problem.units().rows) <= FEASIBLE_IN_UNITS {
                self.has_been_feasible = true;
                if objective.is_feasible(problem, centre) {
                    *last_feasible = Some(centre.clone());
                }
            }
            let round = self.minimise(&lagrangian, &mut point, on_step);
            x.clone_from(&point.x);
            match round? {
                Round::Strayed => {
                    x.clone_from(centre);
                    stiffness *= STIFFENING;
                }
                Round::Grown => {
                    let gain = self.gain_per_growth(centre, x);
                    if !(self.has_been_feasible && objective.is_feasible(problem, x)) {
                        stiffness *= STIFFENING * STIFFENING;
                    } else if let Some(last_gain) = last_gain.filter(|_| self.is_far_out(x)) {
                        let is_undiminished = gain > 0.0 && gain >= UNDIMINISHED * last_gain;
                        return Ok(Some(End::Diverged {
                            x: point.x,
                            is_undiminished,
                        }));
                    }
                    last_gain = Some(gain);
                }
                round => {
                    let shift = lagrangian.shift(&point);
                    if shift < NEARLY_KKT
                        && let Some(accepted) = on_nearly_kkt(x)?
                    {
                        return Ok(Some(End::Accepted(accepted)));
                    }
                    let has_moved = x[..objective.variables] != centre[..objective.variables];
                    let is_stuck = stiffness > STUCK_STIFFNESS && shift > STUCK_RATIO * last_shift;
                    let is_at_rest = shift == 0.0 || (!has_moved && shift < f64::EPSILON);
                    match round {
                        Round::Settled if is_stuck || is_at_rest => break,
                        Round::Settled if shift > SLOW * last_shift => stiffness *= STIFFENING,
                        _ => {}
                    }
                    last_shift = shift;
                }
            }
        }
        Ok(None)
    }

    fn minimise(
        &mut self,
        lagrangian: &Lagrangian,
        point: &mut Point,
        on_step: OnStep,
    ) -> Flow<Round> {
        for _ in 0..MOST_STEPS_PER_ROUND {
            let Some((next, length)) = self.stepper.step(lagrangian, point)? else {
                return Ok(Round::Settled);
            };
            *point = next;
            on_step(&point.x, &point.f)?;
            if lagrangian.violation(&point.f, &lagrangian.scales) > STRAYED {
                return Ok(Round::Strayed);
            }
            if (0..self.objective.variables)
                .any(|j| point.x[j].abs() > GROWTH * lagrangian.scales[j])
            {
                let rescaled = Lagrangian::around(self.problem, self.objective, &point.x, 1.0);
                let before = lagrangian.violation(
                    &self.problem.evaluate(&lagrangian.centre),
                    &lagrangian.scales,
                );
                let has_strayed =
                    rescaled.violation(&point.f, &rescaled.scales) > ROUGHLY_FEASIBLE.max(before);
                return Ok(if has_strayed {
                    Round::Strayed
                } else {
                    Round::Grown
                });
            }
            if length < SHORT_STEP {
                return Ok(Round::Settled);
            }
        }
        Ok(Round::OutOfSteps)
    }

    /// How much the cost has fallen, for each factor e by which the fastest variable has grown.
    fn gain_per_growth(&self, from: &[f64], to: &[f64]) -> f64 {
        let growth = |j: usize| to[j].abs() / self.problem.size(j, from[j]);
        let fastest = (0..self.objective.variables)
            .map(growth)
            .fold(0.0, f64::max);
        (self.objective.cost(from) - self.objective.cost(to)) / fastest.ln()
    }

    fn is_far_out(&self, x: &[f64]) -> bool {
        (0..self.objective.variables).any(|j| {
            self.problem.is_open_beyond(j, x[j])
                && x[j].abs() > FAR_OUT * self.problem.units().variables[j]
        })
    }
}
