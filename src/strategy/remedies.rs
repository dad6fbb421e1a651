//! The phases that look for a solution of the conditions. Each either ends the run or hands on to
//! the next, and one that does not apply does nothing.

use super::review;
use crate::budget::{Budget, Stoppable};
use crate::linear;
use crate::methods::interior::{self, Scales};
use crate::methods::lemke::{self, Cover};
use crate::methods::newton::{self, NewtonConfig};

use crate::methods::{
    Ending, Event, Flow, Monitor, Observer, Rule, Scaling, Search, Settings, active_set,
    enumeration, proximal, relaxation, splitting,
};
use crate::problem::{Affine, Problem};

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
const MOST_RESCALINGS: usize = 6;
const RESCALING_RATIO: f64 = 0.1;
/// Above this size, pivots are too many.
const LARGEST_FOR_LEMKE: usize = 1000;
/// Lemke's method usually ends within a few pivots per variable; the base is for small problems.
const BASE_PIVOTS: usize = 50;
const PIVOTS_PER_VARIABLE: usize = 4;
/// Pivots that end with an error below this have only lost digits, which Newton regains.
const ROUNDED_BASIS: f64 = 1e-4;
/// Proximal perturbation is repeated up to this often, as long as each time the best error falls to
/// this share.
const MOST_PERTURBATIONS: usize = 3;
const PERTURBATION_RATIO: f64 = 0.5;
/// A nonlinear F whose error falls below this with no solution in sight is taken to have led into a
/// trap.
const TRAP: f64 = 1e-6;
/// Operations that the restarts may take in all.
const RESTART_BUDGET: f64 = 2e9;
const MOST_RESTARTS: usize = 60;

/// Where `method` ends from `start`, and why. It serves another run, so it leaves no record.
pub fn aside(
    problem: &Problem,
    start: &[f64],
    iterations: usize,
    observer: Observer,
    budget: &Budget,
    method: fn(&mut Search) -> Flow,
) -> Stoppable<(Vec<f64>, Ending)> {
    let settings = Settings::new(Rule::on_residual(iterations));
    let mut monitor = Monitor::silent(problem, &settings, budget);
    let mut search = Search::new(&mut monitor, start, observer);
    match search.begin().and_then(|()| method(&mut search)) {
        Err(Ending::Interrupted(cause)) => Err(cause),
        Err(ending @ (Ending::Accepted | Ending::RuleMet)) => Ok((search.x, ending)),
        stopped => Ok((
            problem.projected(&search.best),
            stopped.err().unwrap_or(Ending::GaveUp),
        )),
    }
}

/// The best point that these phases reach from `start`, and whether it is a solution. A model is
/// taken for its KKT system.
pub fn side_run(
    problem: &Problem,
    start: &[f64],
    iterations: usize,
    budget: &Budget,
) -> Stoppable<(Vec<f64>, bool)> {
    let phases = |search: &mut Search| {
        newton_and_its_like(search)?;
        pivot(search)?;
        leave_dip(search)?;
        restart(search)
    };
    let (x, ending) = aside(
        problem,
        start,
        iterations,
        review::accept_solutions,
        budget,
        phases,
    )?;
    Ok((x, ending == Ending::Accepted))
}

/// Exactly the run that `newton` makes.
pub fn plain_newton(problem: &Problem, start: &[f64], budget: &Budget) -> Stoppable<Vec<f64>> {
    let iterations = newton::PROFILE.rule.max_iterations;
    let to_its_end = |search: &mut Search| {
        let flow = newton::run(search);
        search.best.clone_from(&search.x);
        flow.map(drop)
    };
    Ok(aside(
        problem,
        start,
        iterations,
        review::confirm_rule,
        budget,
        to_its_end,
    )?
    .0)
}

/// The fast methods, in the order that suits the problem.
pub fn newton_and_its_like(search: &mut Search) -> Flow {
    guess_active_set(search)?;
    // Newton does best from a start that was chosen, and with a positive diagonal. KKT systems have
    // none.
    if search.has_given_start()
        || search
            .problem
            .function
            .affine()
            .is_none_or(Affine::has_positive_diagonal)
    {
        first_newton(search)?;
        interior_if_sure(search)
    } else {
        interior_if_sure(search)?;
        first_newton(search)
    }
}

fn guess_active_set(search: &mut Search) -> Flow {
    let problem = search.problem;
    let Some(affine) = problem.function.affine().filter(|_| problem.n() > LARGE) else {
        return Ok(());
    };
    if relaxation::applies(affine) {
        search.monitor.enter("relaxation sweeps");
        relaxation::run(search, affine)?;
        settle_active_set(search, affine)?;
    }
    if affine.has_positive_diagonal() && linear::is_dense(&affine.matrix) {
        search.monitor.enter("operator splitting");
        splitting::run(search, affine)?;
        settle_active_set(search, affine)?;
    }
    Ok(())
}

fn settle_active_set(search: &mut Search, affine: &Affine) -> Flow {
    search.monitor.enter("active set");
    // From the identity, the scaled matrix stays symmetric, and Cholesky's method applies.
    let scaling = Scaling::identity(search.problem.n()).equilibrated(&affine.matrix);
    active_set::run(search, affine, &scaling, GUESSES_AFTER_SWEEPS)?;
    retreat(search)
}

fn interior_if_sure(search: &mut Search) -> Flow {
    if search.problem.n() <= SMALL || !interior::is_sure(search.problem) {
        return Ok(());
    }
    search.monitor.enter("interior point");
    interior::follow(search, false, Scales::Symmetric)?;
    // Where the units of the pairs differ hugely, equal products lead far out along a face of
    // solutions.
    interior::follow(search, false, Scales::Natural)?;
    retreat(search)
}

pub fn first_newton(search: &mut Search) -> Flow {
    search.monitor.enter("scaled Newton");
    scaled_newton(search)
}

/// Scales again and goes on for as long as that pays, since a nonlinear F changes its scale along
/// the way.
fn scaled_newton(search: &mut Search) -> Flow {
    for _ in 0..MOST_RESCALINGS {
        let (scaling, before) = (scaling_here(search), search.error);
        newton::iterate(search, &scaling, NewtonConfig::NONMONOTONE)?;
        if let Some(affine) = search.problem.function.affine()
            && search.error < ACTIVE_SET_SHOWS * before.max(1.0)
        {
            search.notify(Event::Stall)?;
            active_set::run(search, affine, &scaling, GUESSES_AFTER_NEWTON)?;
        }
        if search.error >= RESCALING_RATIO * before || search.is_trapped {
            break;
        }
    }
    search.notify(Event::Stall)
}

fn scaling_here(search: &mut Search) -> Scaling {
    let natural = Scaling::natural(search.problem);
    match newton::finite_jacobian(search) {
        Some(jacobian) => natural.equilibrated(&jacobian),
        None => natural,
    }
}

/// The path of the pivots depends on the scaling, and neither the user's units nor the natural ones
/// always give one.
pub fn pivot(search: &mut Search) -> Flow {
    let problem = search.problem;
    let Some(affine) = problem
        .function
        .affine()
        .filter(|_| problem.n() <= LARGEST_FOR_LEMKE)
    else {
        return Ok(());
    };
    search.monitor.enter("Lemke");
    let starts = [Scaling::identity(problem.n()), Scaling::natural(problem)];
    let mut scalings = Vec::from(starts.map(|scaling| scaling.equilibrated(&affine.matrix)));
    scalings.dedup();
    scalings
        .iter()
        .try_for_each(|scaling| pivot_and_refine(search, affine, scaling, Cover::Scaled))
}

fn pivot_and_refine(search: &mut Search, affine: &Affine, scaling: &Scaling, cover: Cover) -> Flow {
    let most_pivots = BASE_PIVOTS + PIVOTS_PER_VARIABLE * search.problem.n();
    lemke::pivot(search, affine, scaling, most_pivots, cover)?;
    if search.error < ROUNDED_BASIS {
        scaled_newton(search)
    } else {
        Ok(())
    }
}

pub fn leave_dip(search: &mut Search) -> Flow {
    search.monitor.enter("proximal perturbation");
    retreat(search)?;
    for _ in 0..MOST_PERTURBATIONS {
        let (scaling, before) = (scaling_here(search), search.best_error);
        proximal::run(search, &scaling)?;
        scaled_newton(search)?;
        if search.best_error >= PERTURBATION_RATIO * before || search.is_trapped {
            break;
        }
    }
    // Without a guarantee, but it ignores the signs of equations, and often passes where Ψ has a
    // dip.
    search.monitor.enter("interior point");
    interior::follow(search, false, Scales::Natural)?;
    interior::follow(search, false, Scales::Symmetric)
}

/// Goes to where a remedy should begin: the best point, unless that lies in a trap.
fn retreat(search: &mut Search) -> Flow {
    let may_be_trapped = search.has_run_away || search.problem.function.affine().is_none();
    let target = if may_be_trapped && search.best_error < TRAP {
        &search.origin
    } else {
        &search.best
    };
    if search.x == *target {
        Ok(())
    } else {
        search.jump_to(target.clone())
    }
}

/// The first is from a point in natural units, away from the bounds where roots have no slope.
pub fn restart(search: &mut Search) -> Flow {
    let (problem, mut rng) = (search.problem, fastrand::Rng::with_seed(1994));
    search.monitor.enter("restarts");
    let step_cost =
        linear::cost(&problem.function.jacobian(&search.best)) + problem.function.cost() as f64;
    let affordable = RESTART_BUDGET / (step_cost * NewtonConfig::NONMONOTONE.max_iterations as f64);
    for round in 0..(affordable as usize).clamp(1, MOST_RESTARTS) {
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
    Ok(())
}

pub fn enumerate(search: &mut Search) -> Flow {
    let Some(affine) = search.problem.function.affine() else {
        return Ok(());
    };
    search.monitor.enter("enumeration");
    enumeration::run(search, affine)
}
