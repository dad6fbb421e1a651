//! The automatic method on an optimisation model.
//!
//! The KKT conditions hold at maxima and saddles too, so unless the model is convex, the objective
//! must lead: by descent from the start, and then from other starts. The best point wins, even if
//! it is no KKT point.

mod descent;
mod lagrangian;
mod multipliers;
mod newton_step;

use std::ops::ControlFlow::{self, Continue};

use descent::Descent;

use super::Method;
use super::auto::{self, Stage};
use super::monitor::Ending;
use super::search::Search;
use super::{infeasibility, side_run};
use crate::judge;
use crate::judge::exhaustive::{self, Budget, optimum};
use crate::problem::{Landing, Objective, Problem, Standing};

const OTHER_STARTS: usize = 24;
/// On a large model, this many are enough if they all end equally well.
const FEWEST_STARTS: usize = 3;
/// Operations for the descent from the start, and as many again for all other starts together.
const BUDGET: f64 = 3e9;
/// To leave a saddle, each variable is moved by up to this share of its size, in this many tries.
const JIGGLE: (f64, usize) = (0.05, 4);
/// For the general phases, where descent has found no KKT point.
const GENERAL_ITERATIONS: usize = 3000;

/// Whether every KKT point is taken for an optimum: the model is convex, by proof or to working
/// precision.
pub fn is_presumed_convex(problem: &Problem, objective: &Objective) -> bool {
    problem.is_convex()
        || (problem.monotonicity().is_nonnegative()
            && objective.regularity(problem) == crate::problem::expression::Regularity::Smooth)
}

/// Ends the run, unless the model is a convex quadratic program, which the general phases solve
/// best.
pub fn run(search: &mut Search, objective: &Objective) -> ControlFlow<Ending> {
    let problem = search.problem;
    let is_convex = is_presumed_convex(problem, objective);
    search.stops_at_solutions = is_convex;
    search.begin()?;
    let at_start = multipliers::kkt_point_at(problem, objective, &search.x);
    if is_convex {
        if let Some(solution) = at_start {
            search.monitor.enter(Stage::Multipliers);
            return search.finish_at(solution, Ending::Solved);
        }
        if problem.function.affine().is_some() {
            return Continue(());
        }
        auto::first_newton(search)?;
        search.stops_at_solutions = false;
    }
    search.monitor.enter(if at_start.is_some() {
        Stage::Multipliers
    } else {
        Stage::AugmentedLagrangian
    });
    let own = match at_start {
        Some(x) => Landing {
            x,
            standing: Standing::Kkt,
        },
        None => descend_from_start(search, objective)?,
    };
    let best = best_after(search, objective, own.clone(), is_convex);
    if best.standing != Standing::Kkt {
        infeasibility::seek(search)?;
    }
    if best != own {
        search.monitor.enter(Stage::OtherStarts);
    }
    let ending = match best.standing {
        Standing::Kkt => Ending::Solved,
        Standing::Feasible => Ending::NoKktPoint,
        Standing::Unbounded => Ending::Unbounded,
        Standing::Infeasible(_)
            if exhaustive::is_small(problem)
                && optimum::is_infeasible(problem, objective, &mut Budget::short()) =>
        {
            Ending::Exhausted
        }
        Standing::Infeasible(_) => Ending::NoFeasiblePoint,
    };
    search.finish_at(best.x, ending)
}

fn descend_from_start(search: &mut Search, objective: &Objective) -> ControlFlow<Ending, Landing> {
    let start = search.origin.clone();
    let mut descent = Descent::new(search.problem, objective, BUDGET);
    descent.run(&start, &mut |x, f| {
        search.monitor.evaluations += 1;
        search.monitor.jacobian_evaluations += 1;
        search.step_to(x.to_vec(), f.to_vec())
    })
}

fn best_after(search: &Search, objective: &Objective, own: Landing, is_convex: bool) -> Landing {
    let problem = search.problem;
    if is_convex && own.standing == Standing::Kkt {
        return own;
    }
    let mut best = challenge(problem, objective, own);
    // Newton's method on the KKT system may succeed where descent is too slow, or has stalled.
    if matches!(best.standing, Standing::Feasible | Standing::Infeasible(_)) {
        let tries = [
            (Method::Auto, &best.x.clone()),
            (Method::Auto, &search.origin),
            (Method::Newton, &search.given),
        ];
        for (method, start) in tries {
            let (end, ending) = side_run(problem, method, GENERAL_ITERATIONS, start.clone());
            let has_arrived = matches!(ending, Ending::Solved | Ending::RuleMet);
            if let Some(Ok(x)) = has_arrived.then(|| judge::solution_near(problem, &end)) {
                best = better_of(
                    problem,
                    objective,
                    best,
                    Landing {
                        x,
                        standing: Standing::Kkt,
                    },
                );
                break;
            }
        }
    }
    best
}

/// `incumbent`, or a better point from another start or from just beside it.
pub fn challenge(problem: &Problem, objective: &Objective, incumbent: Landing) -> Landing {
    // The other starts are the same for every run, so a drag or a basin map pays for them once.
    let surveyed = problem.best_landing(|| survey(problem, objective));
    if judge::ranking::beats(problem, objective, &incumbent, &surveyed) {
        jiggled(problem, objective, incumbent)
    } else {
        better_of(problem, objective, incumbent, surveyed.into_owned())
    }
}

fn survey(problem: &Problem, objective: &Objective) -> Landing {
    let mut descent = Descent::new(problem, objective, BUDGET);
    let mut rng = fastrand::Rng::with_seed(1994);
    let mut best = descent.run_silently(&problem.typical_point());
    let mut have_all_tied = true;
    for round in 1..OTHER_STARTS {
        let is_settled = have_all_tied && round >= FEWEST_STARTS && descent.is_costly();
        if best.standing == Standing::Unbounded || descent.is_spent() || is_settled {
            break;
        }
        let mut start = problem.random_point(&mut rng, round);
        start[objective.variables..].fill(0.0);
        let landing = descent.run_silently(&start);
        let beats = |one, other| judge::ranking::beats(problem, objective, one, other);
        have_all_tied &=
            landing.standing == Standing::Kkt && !beats(&landing, &best) && !beats(&best, &landing);
        best = better_of(problem, objective, best, landing);
    }
    for x in exhaustive::short_census(problem)
        .iter()
        .flat_map(|census| &census.solutions)
    {
        best = better_of(
            problem,
            objective,
            best,
            Landing {
                x: x.clone(),
                standing: Standing::Kkt,
            },
        );
    }
    jiggled(problem, objective, best)
}

/// Descent can end on a saddle that symmetry led it to, or at an inflection. It does not stay
/// beside one.
fn jiggled(problem: &Problem, objective: &Objective, mut best: Landing) -> Landing {
    let mut descent = Descent::new(problem, objective, BUDGET);
    let mut rng = fastrand::Rng::with_seed(82);
    for _ in 0..JIGGLE.1 {
        if best.standing == Standing::Unbounded || descent.is_spent() {
            break;
        }
        let mut start = best.x.clone();
        for (j, entry) in start.iter_mut().enumerate().take(objective.variables) {
            let step = JIGGLE.0 * problem.size(j, *entry) * (2.0 * rng.f64() - 1.0);
            *entry += if problem.is_inside(j, *entry + step) {
                step
            } else {
                -step
            };
        }
        if best.standing != Standing::Kkt {
            start[objective.variables..].fill(0.0);
        }
        let landing = descent.run_silently(&start);
        if judge::ranking::beats(problem, objective, &landing, &best) {
            best = landing;
        } else if descent.is_costly() {
            break;
        }
    }
    best
}

fn better_of(
    problem: &Problem,
    objective: &Objective,
    incumbent: Landing,
    challenger: Landing,
) -> Landing {
    if judge::ranking::beats(problem, objective, &challenger, &incumbent) {
        challenger
    } else {
        incumbent
    }
}
