//! The automatic method: scaled Newton, and after a stall the remedies in order of their cost.
//!
//! Every choice rests on the problem's size and structure, never on which problem it is. The random
//! numbers are seeded.

mod active_set;
mod enumeration;
mod proximal;
mod relaxation;
mod splitting;

use std::ops::ControlFlow::{self, Break, Continue};

use proximal::ProximalConfig;

use super::Profile;
use super::interior::{self, Scales};
use super::lemke::Cover;
use super::monitor::Ending;
use super::newton::{self, NewtonConfig};
use super::options::{RESIDUAL_TOLERANCE, Rule, Stop};
use super::scaling::Scaling;
use super::search::Search;
use super::{Method, Monitor, Options, infeasibility, lemke, model, side_run};
use crate::judge::{self, exhaustive};
use crate::problem::Affine;
use crate::vector::all_finite;
use crate::{control, linear};

pub const PROFILE: Profile = Profile {
    names: ["automatic", "Automatic method", "Automatic"],
    rank: 9,
    follows_merit: false,
    pivots: false,
    settings: &["sigma", "beta"],
    rule: Rule {
        stop: Stop::Residual,
        tolerance: RESIDUAL_TOLERANCE,
        max_iterations: 100_000,
    },
    run: |problem, options, x, monitor| Search::conduct(problem, options, x, monitor, run),
};

/// What the automatic method is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Start,
    Relaxation,
    Splitting,
    ActiveSet,
    ScaledNewton,
    Interior,
    WithoutDefinitions,
    Lemke,
    Proximal,
    Restarts,
    Enumeration,
    UnscaledNewton,
    PlainNewton,
    Exhaustive,
    Multipliers,
    AugmentedLagrangian,
    OtherStarts,
    Return,
}

/// A phase either ends the run or hands on to the next. One that does not apply does nothing.
const PHASES: [fn(&mut Search) -> ControlFlow<Ending>; 16] = [
    leave_steep_start,
    guess_active_set,
    interior_before_newton,
    first_newton,
    interior_after_newton,
    without_definitions,
    pivot,
    infeasibility::seek,
    perturb,
    bypass_trap,
    interior_for_any,
    restart,
    enumerate,
    unscaled_newton,
    plain_newton,
    exhaust,
];

/// Above this size the interior-point method beats Newton's and Lemke's on a monotone affine F.
const SMALL: usize = 40;
/// Above this size, sweeps and reduced systems beat Newton's full ones.
const LARGE: usize = 200;
/// Guesses of the active set after sweeps, which usually need a handful, and after Newton, which
/// need one.
const GUESSES_AFTER_SWEEPS: usize = 30;
const GUESSES_AFTER_NEWTON: usize = 2;
/// Once the error has fallen to this share, the active set is likely to show.
const ACTIVE_SET_SHOWS: f64 = 1e-3;
/// Newton is scaled afresh up to this often, as long as each time the error falls to this share.
const RESCALINGS: (usize, f64) = (6, 0.1);
/// Above this size, pivots are too many.
const LARGEST_FOR_LEMKE: usize = 1000;
/// Lemke's method usually ends within a few pivots per variable; the base is for small problems.
const PIVOTS: (usize, usize) = (50, 4);
/// Pivots that end with an error below this have only lost digits, which Newton regains.
const ROUNDED_BASIS: f64 = 1e-4;
/// Proximal perturbation is repeated up to this often, as long as each time the best error falls to
/// this share.
const PERTURBATIONS: (usize, f64) = (3, 0.5);
/// Operations that the restarts may take in all.
const RESTART_BUDGET: f64 = 2e9;
const MOST_RESTARTS: usize = 60;
/// The last phase gets this many iterations, and this many more for each restart that was
/// affordable.
const LAST_ITERATIONS: (usize, usize) = (20, 3);

pub fn run(search: &mut Search) -> ControlFlow<Ending> {
    let problem = search.problem;
    let flow = match problem
        .objective
        .as_deref()
        .filter(|_| !search.monitor.is_side_run)
    {
        Some(objective) => model::run(search, objective),
        None => search.begin(),
    };
    let flow = if flow.is_continue() {
        PHASES
            .iter()
            .take_while(|_| !control::is_stopped())
            .try_for_each(|phase| phase(search))
    } else {
        flow
    };
    match flow.break_value().unwrap_or(Ending::GaveUp) {
        ending @ (Ending::Solved
        | Ending::Unbounded
        | Ending::NoFeasiblePoint
        | Ending::NoKktPoint) => Break(ending),
        ending => return_best(search, ending),
    }
}

/// Ends the run within the bounds, and where F is defined if that can be had.
fn return_best(search: &mut Search, ending: Ending) -> ControlFlow<Ending> {
    let problem = search.problem;
    // While the objective leads, the smallest residual says little.
    let is_current = ending == Ending::RuleMet || !search.stops_at_solutions;
    let best = problem.projected(if is_current { &search.x } else { &search.best });
    let candidates = [best.clone(), problem.projected(&search.origin)];
    let defined = candidates
        .into_iter()
        .find(|x| all_finite(&problem.evaluate(x)));
    search.monitor.enter(Stage::Return);
    search.finish_at(defined.unwrap_or(best), ending)
}

fn scaling_here(search: &mut Search) -> Scaling {
    let natural = Scaling::natural(search.problem);
    match newton::finite_jacobian(search) {
        Some(jacobian) => natural.equilibrated(&jacobian),
        None => natural,
    }
}

/// The default start lies on the bounds, where powers and roots have no slope to follow.
fn leave_steep_start(search: &mut Search) -> ControlFlow<Ending> {
    let problem = search.problem;
    if problem.function.affine().is_some()
        || search.has_given_start()
        || problem.function.jacobian(&search.x).is_finite()
    {
        return Continue(());
    }
    search.monitor.enter(Stage::Start);
    search.try_jump_to(problem.typical_point())?;
    search.origin.clone_from(&search.x);
    Continue(())
}

fn guess_active_set(search: &mut Search) -> ControlFlow<Ending> {
    let problem = search.problem;
    let Some(affine) = problem.function.affine().filter(|_| problem.n() > LARGE) else {
        return Continue(());
    };
    if relaxation::applies(affine) {
        search.monitor.enter(Stage::Relaxation);
        relaxation::run(search, affine)?;
        settle_active_set(search, affine)?;
    }
    if has_positive_diagonal(affine) && linear::is_dense(&affine.matrix) {
        search.monitor.enter(Stage::Splitting);
        splitting::run(search, affine)?;
        settle_active_set(search, affine)?;
    }
    Continue(())
}

fn settle_active_set(search: &mut Search, affine: &Affine) -> ControlFlow<Ending> {
    search.monitor.enter(Stage::ActiveSet);
    // From the identity, the scaled matrix stays symmetric, and Cholesky's method applies.
    let scaling = Scaling::identity(search.problem.n()).equilibrated(&affine.matrix);
    active_set::run(search, affine, &scaling, GUESSES_AFTER_SWEEPS)?;
    search.retreat()
}

pub(super) fn has_positive_diagonal(affine: &Affine) -> bool {
    (0..affine.offset.len()).all(|i| affine.matrix.get(i, i) > 0.0)
}

/// Newton does best from a start that was chosen, and with a positive diagonal. KKT systems have
/// none.
fn is_newton_first(search: &Search) -> bool {
    search.has_given_start()
        || search
            .problem
            .function
            .affine()
            .is_none_or(has_positive_diagonal)
}

fn interior_before_newton(search: &mut Search) -> ControlFlow<Ending> {
    if is_newton_first(search) {
        Continue(())
    } else {
        interior_if_sure(search)
    }
}

fn interior_after_newton(search: &mut Search) -> ControlFlow<Ending> {
    if is_newton_first(search) {
        interior_if_sure(search)
    } else {
        Continue(())
    }
}

fn interior_if_sure(search: &mut Search) -> ControlFlow<Ending> {
    if search.problem.n() <= SMALL || !interior::is_sure(search.problem) {
        return Continue(());
    }
    search.monitor.enter(Stage::Interior);
    // Where the units of the pairs differ hugely, equal products lead far out along a face of
    // solutions.
    [Scales::Symmetric, Scales::Natural]
        .into_iter()
        .try_for_each(|scales| interior::follow(search, false, scales))?;
    search.retreat()
}

/// Without a guarantee, but it ignores the signs of equations, and often passes where Ψ has a dip.
fn interior_for_any(search: &mut Search) -> ControlFlow<Ending> {
    search.monitor.enter(Stage::Interior);
    [Scales::Natural, Scales::Symmetric]
        .into_iter()
        .try_for_each(|scales| interior::follow(search, false, scales))
}

pub fn first_newton(search: &mut Search) -> ControlFlow<Ending> {
    search.monitor.enter(Stage::ScaledNewton);
    scaled_newton(search)
}

/// Scales again and goes on for as long as that pays, since a nonlinear F changes its scale along
/// the way.
fn scaled_newton(search: &mut Search) -> ControlFlow<Ending> {
    for _ in 0..RESCALINGS.0 {
        let (scaling, before) = (scaling_here(search), search.error);
        newton::iterate(search, &scaling, NewtonConfig::NONMONOTONE)?;
        if let Some(affine) = search.problem.function.affine()
            && search.error < ACTIVE_SET_SHOWS * before.max(1.0)
        {
            search.judge_stall()?;
            active_set::run(search, affine, &scaling, GUESSES_AFTER_NEWTON)?;
        }
        if search.error >= RESCALINGS.1 * before || search.is_trapped {
            break;
        }
    }
    search.judge_stall()
}

/// The whole of this method on the other rows, so that a mere definition cannot make it fail.
fn without_definitions(search: &mut Search) -> ControlFlow<Ending> {
    let problem = search.problem;
    let Some(reduction) = problem.reduction() else {
        return Continue(());
    };
    let left = search.monitor.rule.max_iterations - search.monitor.iterations();
    let options = Options {
        max_iterations: Some(left),
        ..Options::default()
    };
    let mut monitor = Monitor::silent(&reduction.core, &options);
    monitor.is_side_run = search.monitor.is_side_run;
    let mut core_x = reduction.narrowed(&search.given);
    let ending = super::run(&reduction.core, &options, &mut core_x, &mut monitor);
    search.monitor.evaluations += monitor.evaluations;
    search.monitor.jacobian_evaluations += monitor.jacobian_evaluations;
    search.monitor.enter(Stage::WithoutDefinitions);
    let x = reduction.completed(problem, &core_x);
    match (ending == Ending::Solved).then(|| judge::solution_near(problem, &x)) {
        Some(Ok(solution)) => search.finish_at(solution, Ending::Solved),
        _ => search.try_jump_to(x).map_continue(drop),
    }
}

/// The path of the pivots depends on the scaling, and neither the user's units nor the natural ones
/// always give one.
fn pivot(search: &mut Search) -> ControlFlow<Ending> {
    let problem = search.problem;
    let Some(affine) = problem
        .function
        .affine()
        .filter(|_| problem.n() <= LARGEST_FOR_LEMKE)
    else {
        return Continue(());
    };
    search.monitor.enter(Stage::Lemke);
    let starts = [Scaling::identity(problem.n()), Scaling::natural(problem)];
    let mut scalings = Vec::from(starts.map(|scaling| scaling.equilibrated(&affine.matrix)));
    scalings.dedup();
    scalings
        .iter()
        .try_for_each(|scaling| pivot_and_refine(search, affine, scaling, Cover::Scaled))
}

fn pivot_and_refine(
    search: &mut Search,
    affine: &Affine,
    scaling: &Scaling,
    cover: Cover,
) -> ControlFlow<Ending> {
    lemke::pivot(
        search,
        affine,
        scaling,
        PIVOTS.0 + PIVOTS.1 * search.problem.n(),
        cover,
    )?;
    if search.error < ROUNDED_BASIS {
        scaled_newton(search)
    } else {
        Continue(())
    }
}

fn perturb(search: &mut Search) -> ControlFlow<Ending> {
    search.monitor.enter(Stage::Proximal);
    search.retreat()?;
    for _ in 0..PERTURBATIONS.0 {
        let (scaling, before) = (scaling_here(search), search.best_error);
        proximal::run(search, &scaling, ProximalConfig::OUT_OF_A_DIP)?;
        scaled_newton(search)?;
        if search.best_error >= PERTURBATIONS.1 * before || search.is_trapped {
            break;
        }
    }
    Continue(())
}

/// From the start, and then from a point in natural units, since a rough start may itself lie near
/// the trap.
fn bypass_trap(search: &mut Search) -> ControlFlow<Ending> {
    if !search.is_best_a_trap() {
        return Continue(());
    }
    for start in [search.origin.clone(), search.problem.typical_point()] {
        if search.try_jump_to(start)? {
            let scaling = scaling_here(search);
            proximal::run(search, &scaling, ProximalConfig::PAST_A_TRAP)?;
            scaled_newton(search)?;
        }
    }
    Continue(())
}

fn affordable_restarts(search: &mut Search) -> usize {
    let problem = search.problem;
    let cost =
        linear::cost(&problem.function.jacobian(&search.best)) + problem.function.cost() as f64;
    let iterations = NewtonConfig::NONMONOTONE.max_iterations as f64;
    ((RESTART_BUDGET / (iterations * cost)) as usize).min(MOST_RESTARTS)
}

fn restart(search: &mut Search) -> ControlFlow<Ending> {
    let (problem, mut rng) = (search.problem, fastrand::Rng::with_seed(1994));
    search.monitor.enter(Stage::Restarts);
    for round in 0..affordable_restarts(search) {
        let start = if round == 0 {
            problem.typical_point()
        } else {
            problem.random_point(&mut rng, round)
        };
        if search.try_jump_to(start)? {
            scaled_newton(search)?;
        }
        if let Some(affine) = problem.function.affine() {
            let scaling = Scaling::natural(problem).equilibrated(&affine.matrix);
            pivot_and_refine(search, affine, &scaling, Cover::Drawn(&mut rng))?;
        }
    }
    Continue(())
}

fn enumerate(search: &mut Search) -> ControlFlow<Ending> {
    let problem = search.problem;
    let Some(solution) = problem
        .function
        .affine()
        .and_then(|affine| enumeration::search(problem, affine))
    else {
        return Continue(());
    };
    search.monitor.enter(Stage::Enumeration);
    search.finish_at(solution, Ending::Solved)
}

/// Scaling changes Ψ and so its local minima, and the user's own units may be the better ones.
fn unscaled_newton(search: &mut Search) -> ControlFlow<Ending> {
    search.monitor.enter(Stage::UnscaledNewton);
    let max_iterations = LAST_ITERATIONS.0 + LAST_ITERATIONS.1 * affordable_restarts(search);
    let config = NewtonConfig {
        max_iterations,
        ..NewtonConfig::MONOTONE
    };
    for start in [search.best.clone(), search.origin.clone()] {
        search.jump_to(start)?;
        newton::iterate(search, &Scaling::identity(search.problem.n()), config)?;
        search.judge_stall()?;
    }
    Continue(())
}

/// Exactly the run that `newton` makes, so that this method fails only where that one does.
fn plain_newton(search: &mut Search) -> ControlFlow<Ending> {
    if search.monitor.is_side_run {
        return Continue(());
    }
    let iterations = Method::Newton.profile().rule.max_iterations;
    let (x, _) = side_run(
        search.problem,
        Method::Newton,
        iterations,
        search.given.clone(),
    );
    let Ok(solution) = judge::solution_near(search.problem, &x) else {
        return Continue(());
    };
    search.monitor.enter(Stage::PlainNewton);
    search.finish_at(solution, Ending::Solved)
}

/// A model that comes this far has an affine KKT system, whose certificates say more.
fn exhaust(search: &mut Search) -> ControlFlow<Ending> {
    let problem = search.problem;
    let is_wanted = !search.monitor.is_side_run && problem.objective.is_none();
    let Some(census) = is_wanted
        .then(|| exhaustive::short_census(problem))
        .flatten()
    else {
        return Continue(());
    };
    match census.solutions.first() {
        Some(solution) => {
            search.monitor.enter(Stage::Exhaustive);
            search.finish_at(solution.clone(), Ending::Solved)
        }
        None if census.is_complete() => Break(Ending::Exhausted),
        None => Continue(()),
    }
}
