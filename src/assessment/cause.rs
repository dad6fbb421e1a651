//! What kind of point a run has ended at, with the evidence.

use super::verdict::Judgement;
use super::{End, Plateau, Verdict, runaway, standstill};
use crate::interval::Interval;
use crate::judge::farkas::Certificate;
use crate::judge::{self, Conditions, Refusal};
use crate::methods::{Ending, Infeasibility};
use crate::problem::spectrum::{LARGEST_DENSE, are_dependent};
use crate::problem::{Landing, Objective, Problem};
use crate::vector::all_finite;

/// A point is taken to be at a pole, a kink or a constraint if it is within this share of its size.
const BESIDE: f64 = 1e-4;
/// A pole passes for a solution only where the error in natural units is below this.
const DECEPTIVE: f64 = 1e-2;
/// Toward a cusp, multipliers grow past this many units, and unit gradients become dependent to
/// within this.
const CUSP: (f64, f64) = (30.0, 3e-2);

/// The kind of point that a run has ended at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A solution.
    Solution,
    /// Close to a solution.
    Near,
    /// A true stationary point of the merit function that is no solution.
    Dip,
    /// The merit function's slope is small but not zero, and no solution is close.
    Plateau,
    /// On the way to infinity.
    Runaway,
    /// Beside a point where F is undefined.
    Pole,
    /// F is undefined at the start.
    Undefined,
    /// The conditions are proved to contradict each other.
    Inconsistent,
    /// A model's constraints could not be met together. With [`Verdict::Infeasible`] that is
    /// proved.
    Conflict,
    /// A model's objective improves without limit. With [`Verdict::Infeasible`] that is proved.
    Unbounded,
    /// A feasible point of a model where the constraint qualification fails, so that it has no
    /// multipliers.
    Cusp,
    /// A feasible point of a model where a formula has no derivative.
    Kink,
    /// A KKT point that the automatic method knows not to be the optimum, and had no iterations
    /// left to leave.
    Refuted,
    /// None of these: the method stalled, or reached its limit.
    Stall,
}

impl Kind {
    /// Its name in the JavaScript interface.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Solution => "solution",
            Self::Near => "near",
            Self::Dip => "dip",
            Self::Plateau => "plateau",
            Self::Runaway => "runaway",
            Self::Pole => "pole",
            Self::Undefined => "undefined",
            Self::Inconsistent => "inconsistent",
            Self::Conflict => "conflict",
            Self::Unbounded => "unbounded",
            Self::Cusp => "cusp",
            Self::Kink => "kink",
            Self::Refuted => "refuted",
            Self::Stall => "stall",
        }
    }
}

/// A [`Kind`] with its evidence.
#[derive(Clone, Debug, PartialEq)]
pub enum Cause {
    Solution,
    Near,
    Dip {
        gradient_norm: f64,
    },
    Plateau(Plateau),
    Runaway {
        variable: usize,
    },
    Pole,
    Undefined,
    /// Without a certificate, a search has proved it.
    Inconsistent(Option<Certificate>),
    Conflict(Option<Certificate>),
    Unbounded(Option<Certificate>),
    Cusp,
    Kink,
    Refuted(Landing),
    Stall,
}

impl Cause {
    pub fn kind(&self) -> Kind {
        match self {
            Self::Solution => Kind::Solution,
            Self::Near => Kind::Near,
            Self::Dip { .. } => Kind::Dip,
            Self::Plateau(_) => Kind::Plateau,
            Self::Runaway { .. } => Kind::Runaway,
            Self::Pole => Kind::Pole,
            Self::Undefined => Kind::Undefined,
            Self::Inconsistent(_) => Kind::Inconsistent,
            Self::Conflict(_) => Kind::Conflict,
            Self::Unbounded(_) => Kind::Unbounded,
            Self::Cusp => Kind::Cusp,
            Self::Kink => Kind::Kink,
            Self::Refuted(_) => Kind::Refuted,
            Self::Stall => Kind::Stall,
        }
    }

    pub fn certificate(&self) -> Option<&Certificate> {
        match self {
            Self::Inconsistent(certificate)
            | Self::Conflict(certificate)
            | Self::Unbounded(certificate) => certificate.as_ref(),
            _ => None,
        }
    }

    pub(super) fn of(end: &End, judgement: &Judgement) -> Self {
        if let Some(better) = &judgement.refuted_by {
            return Self::Refuted(better.clone());
        }
        if let Some(Infeasibility {
            certificate,
            has_feasible_point,
        }) = end.infeasibility.cloned()
        {
            return match has_feasible_point {
                // A quadratic program that is feasible and bounded has an optimum (Frank and Wolfe,
                // 1956).
                Some(true) => Self::Unbounded(Some(certificate)),
                Some(false) => Self::Conflict(Some(certificate)),
                None => Self::Inconsistent(Some(certificate)),
            };
        }
        match (judgement.verdict, end.ending) {
            (Verdict::Solved, _) => Self::Solution,
            (Verdict::Approximate, _) => Self::Near,
            (_, Ending::Interrupted(_)) => Self::Stall,
            (_, Ending::UndefinedAtStart) => Self::Undefined,
            (_, Ending::Unbounded) => Self::Unbounded(None),
            (_, Ending::NoFeasiblePoint) => Self::Conflict(None),
            (_, Ending::Exhausted) if end.problem.objective.is_some() => Self::Conflict(None),
            // A pole or a runaway says why the conditions come so close to holding.
            (_, Ending::Exhausted) if end.problem.function.affine().is_none() => {
                Self::of_failure(end, judgement).unwrap_or(Self::Inconsistent(None))
            }
            (_, Ending::Exhausted) => Self::Inconsistent(None),
            _ => Self::of_failure(end, judgement).unwrap_or(Self::Stall),
        }
    }

    fn of_failure(end: &End, judgement: &Judgement) -> Option<Self> {
        let (problem, refusal) = (end.problem, judgement.solution.as_ref().err().copied());
        let running = |variable: Option<usize>| {
            Some(Self::Runaway {
                variable: variable?,
            })
        };
        if let Some(objective) = &problem.objective {
            if has_blown_up(problem, objective, end.x) && is_cusp(problem, objective, end.x) {
                return Some(Self::Cusp);
            }
            if end.ending == Ending::NoKktPoint {
                return Self::of_best_point(end, objective);
            }
        }
        if is_beside_pole(end, refusal) {
            return Some(Self::Pole);
        }
        let far_out = runaway::outlying(problem, end.x)
            .first()
            .copied()
            .filter(|_| refusal == Some(Refusal::Runaway));
        running(far_out.or_else(|| runaway::fading(end))).or_else(|| {
            match (judgement.verdict, end.ending) {
                (Verdict::Stationary, _) => standstill::classify(end),
                // Another rule may have been met anywhere, so a slope is no surprise and no
                // plateau.
                (_, Ending::RuleMet | Ending::Flat) => {
                    standstill::classify(end).filter(|cause| cause.kind() == Kind::Dip)
                }
                _ => running(runaway::drifting(end)),
            }
        })
    }

    /// Why the best feasible point of a model is no KKT point.
    fn of_best_point(end: &End, objective: &Objective) -> Option<Self> {
        let (problem, x) = (end.problem, end.x);
        let around =
            |(j, &entry): (usize, &f64)| Interval::around(entry, BESIDE * problem.size(j, entry));
        let region: Vec<Interval> = x.iter().enumerate().map(around).collect();
        let is_no_worse_beyond = |&j: &usize| {
            let mut farther = x.to_vec();
            farther[j] *= 2.0;
            j < objective.variables && objective.cost(&farther) <= objective.cost(x)
        };
        let is_undefined_nearby = !objective.formula.enclose(&region)[0].is_bounded()
            && (0..objective.variables).all(|j| problem.is_inside(j, x[j]));
        if is_undefined_nearby
            || !all_finite(&problem.evaluate(&judge::snapped(problem, x, BESIDE)))
        {
            Some(Self::Pole)
        } else if objective.formula.may_have_kink(&region)
            || problem.tape.as_ref()?.may_have_kink(&region)
        {
            Some(Self::Kink)
        } else {
            let mut outlying = runaway::outlying(problem, x).into_iter();
            let is_far = |&j: &usize| x[j].abs() > CUSP.0 * problem.units().variables[j];
            let runaway = outlying
                .find(|j| is_far(j) && is_no_worse_beyond(j))
                .map(|variable| Self::Runaway { variable });
            runaway.or_else(|| is_cusp(problem, objective, x).then_some(Self::Cusp))
        }
    }
}

fn is_beside_pole(end: &End, refusal: Option<Refusal>) -> bool {
    let (problem, x) = (end.problem, end.x);
    let is_deceptive = problem.residual_in_units(x, end.f) < DECEPTIVE;
    (refusal == Some(Refusal::Pole) && (is_deceptive || problem.contains(x)))
        || (is_deceptive && !all_finite(&problem.evaluate(&judge::snapped(problem, x, DECEPTIVE))))
}

fn has_blown_up(problem: &Problem, objective: &Objective, x: &[f64]) -> bool {
    objective
        .constraints(problem)
        .any(|i| x[i].abs() > CUSP.0 * problem.units().variables[i])
}

/// Whether `x` is feasible, with dependent gradients of its active constraints.
fn is_cusp(problem: &Problem, objective: &Objective, x: &[f64]) -> bool {
    let (variables, units) = (objective.variables, problem.units());
    if problem.function.affine().is_some() || variables > LARGEST_DENSE {
        return false;
    }
    let Some(here) = Conditions::at(problem, problem.projected(x)) else {
        return false;
    };
    let mut gradients = Vec::new();
    for i in objective.constraints(problem) {
        let scale = here.row_scale(i).max(units.rows[i]);
        if here.f[i].abs() <= BESIDE * scale {
            gradients.push(
                (0..variables)
                    .map(|j| here.jacobian.get(i, j) * here.scale(j) / scale)
                    .collect(),
            );
        } else if here.f[i] < 0.0 || problem.lower[i] < 0.0 {
            return false;
        }
    }
    let snapped = judge::snapped(problem, &here.x, BESIDE);
    for j in (0..variables).filter(|&j| !problem.is_inside(j, snapped[j])) {
        gradients.push((0..variables).map(|k| f64::from(k == j)).collect());
    }
    are_dependent(&gradients, CUSP.1)
}
