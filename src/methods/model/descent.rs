//! The method of multipliers (Nocedal and Wright, Numerical Optimization, §17.4): minimise the
//! augmented Lagrangian within the bounds, shift the multipliers, and stiffen the penalty if
//! feasibility comes too slowly.
//!
//! Every round is scaled afresh, so the path does not depend on the units of the objective or of a
//! constraint.

use std::ops::ControlFlow::{self, Continue};

use super::lagrangian::{Lagrangian, Point};
use super::newton_step::Stepper;
use crate::control;
use crate::judge::{self, ranking};
use crate::methods::monitor::Ending;
use crate::problem::{Landing, Objective, Problem, Standing};

/// A share of the budget.
const COSTLY: f64 = 0.03;
const MOST_ROUNDS: usize = 60;
const MOST_STEPS_PER_ROUND: usize = 60;
const FIRST_STIFFNESS: f64 = 10.0;
const STIFFENING: f64 = 10.0;
/// A round that leaves more than this share of the infeasibility calls for a stiffer penalty.
const SLOW: f64 = 0.25;
/// Above this stiffness, a round that leaves more than this share has met constraints that cannot
/// be satisfied here.
const STUCK: (f64, f64) = (1e8, 0.95);
/// A round ends at a step this short, as a share of the variables' sizes. The next one is then
/// about its square.
const SHORT_STEP: f64 = 1e-7;
/// Below this shift of the multipliers, the KKT point is near enough for refinement to find it.
const NEARLY_KKT: f64 = 1e-4;
/// Refinement may move a variable by this share of its size. Farther, it could be heading for a
/// saddle.
const REFINED_WITHIN: f64 = 0.02;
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
type Observer<'a> = &'a mut dyn FnMut(&[f64], &[f64]) -> ControlFlow<Ending>;

enum Round {
    /// Either at a minimum of the augmented Lagrangian, or out of steps.
    Ended {
        point: Point,
        is_settled: bool,
    },
    Grown(Point),
    Strayed,
}

pub struct Descent<'a> {
    problem: &'a Problem,
    objective: &'a Objective,
    stepper: Stepper,
    budget: f64,
    /// Whether any of its runs has met the constraints.
    has_been_feasible: bool,
}

impl<'a> Descent<'a> {
    /// `budget` is in operations, for all of its runs together.
    pub fn new(problem: &'a Problem, objective: &'a Objective, budget: f64) -> Self {
        Self {
            problem,
            objective,
            stepper: Stepper::default(),
            budget,
            has_been_feasible: false,
        }
    }

    pub fn is_spent(&self) -> bool {
        self.stepper.work > self.budget
            || control::spend(self.problem.function.cost() as f64).is_none()
    }

    /// Whether it has cost enough that more starts are worth trying only where they make a
    /// difference.
    pub fn is_costly(&self) -> bool {
        self.stepper.work > COSTLY * self.budget
    }

    pub fn run_silently(&mut self, start: &[f64]) -> Landing {
        let landing = self.run(start, &mut |_, _| Continue(())).continue_value();
        landing.expect("only the observer ends a run")
    }

    pub fn run(&mut self, start: &[f64], observe: Observer) -> ControlFlow<Ending, Landing> {
        let (problem, objective) = (self.problem, self.objective);
        let mut x = problem.projected(start);
        let (mut stiffness, mut last_shift) = (FIRST_STIFFNESS, f64::INFINITY);
        let (mut last_gain, mut last_feasible) = (None, None);
        for _ in 0..MOST_ROUNDS {
            let lagrangian = Lagrangian::around(problem, objective, &x, stiffness);
            let Some(from) = lagrangian.at(x.clone()).filter(|_| !self.is_spent()) else {
                break;
            };
            if lagrangian.violation(&from.f, &problem.units().rows) <= FEASIBLE_IN_UNITS {
                self.has_been_feasible = true;
                last_feasible = ranking::is_feasible(problem, objective, &x)
                    .then(|| x.clone())
                    .or(last_feasible);
            }
            match self.minimise(&lagrangian, from, observe)? {
                Round::Strayed => stiffness *= STIFFENING,
                Round::Grown(point) => {
                    let gain = self.gain_per_growth(&x, &point.x);
                    let is_feasible = ranking::is_feasible(problem, objective, &point.x);
                    x = point.x;
                    if let Some(last_gain) = last_gain
                        && is_feasible
                        && self.has_been_feasible
                        && self.is_far_out(&x)
                    {
                        let is_unbounded = gain > 0.0
                            && gain >= UNDIMINISHED * last_gain
                            && !objective.is_bounded(problem);
                        return Continue(Landing {
                            x,
                            standing: if is_unbounded {
                                Standing::Unbounded
                            } else {
                                Standing::Feasible
                            },
                        });
                    }
                    last_gain = Some(gain);
                    if !(is_feasible && self.has_been_feasible) {
                        stiffness *= STIFFENING * STIFFENING;
                    }
                }
                Round::Ended { point, is_settled } => {
                    let shift = lagrangian.shift(&point);
                    let has_moved = point.x[..objective.variables] != x[..objective.variables];
                    x = point.x;
                    if let Some(x) = (shift < NEARLY_KKT)
                        .then(|| self.kkt_point_near(&x))
                        .flatten()
                    {
                        return Continue(Landing {
                            x,
                            standing: Standing::Kkt,
                        });
                    }
                    let is_stuck = stiffness > STUCK.0 && shift > STUCK.1 * last_shift;
                    if is_settled
                        && (is_stuck || shift == 0.0 || (!has_moved && shift < f64::EPSILON))
                    {
                        break;
                    }
                    if is_settled && shift > SLOW * last_shift {
                        stiffness *= STIFFENING;
                    }
                    last_shift = shift;
                }
            }
        }
        let end = ranking::landing_at(problem, objective, x);
        let earlier = last_feasible.map(|x| ranking::landing_at(problem, objective, x));
        Continue(
            earlier
                .filter(|earlier| ranking::beats(problem, objective, earlier, &end))
                .unwrap_or(end),
        )
    }

    fn minimise(
        &mut self,
        lagrangian: &Lagrangian,
        mut point: Point,
        observe: Observer,
    ) -> ControlFlow<Ending, Round> {
        for _ in 0..MOST_STEPS_PER_ROUND {
            let Some((next, length)) = self.stepper.step(lagrangian, &point) else {
                return Continue(Round::Ended {
                    point,
                    is_settled: true,
                });
            };
            point = next;
            observe(&point.x, &point.f)?;
            if lagrangian.violation(&point.f, &lagrangian.scales) > STRAYED {
                return Continue(Round::Strayed);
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
                return Continue(if has_strayed {
                    Round::Strayed
                } else {
                    Round::Grown(point)
                });
            }
            if length < SHORT_STEP {
                return Continue(Round::Ended {
                    point,
                    is_settled: true,
                });
            }
            if self.is_spent() {
                break;
            }
        }
        Continue(Round::Ended {
            point,
            is_settled: false,
        })
    }

    fn kkt_point_near(&self, x: &[f64]) -> Option<Vec<f64>> {
        let solution = judge::solution_near(self.problem, x).ok()?;
        let is_near =
            |j: usize| (solution[j] - x[j]).abs() <= REFINED_WITHIN * self.problem.size(j, x[j]);
        (0..self.objective.variables)
            .all(is_near)
            .then_some(solution)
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
