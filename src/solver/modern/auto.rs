//! The automatic method: scaled Newton, and after a stall the remedies in order of their cost.
//!
//! Every choice rests on the problem's size and structure, never on which problem it is. The random numbers are seeded.

use super::lens::Lens;
use super::newton::{self, Pace};
use super::walk::{Flow, Walk, random_point};
use super::{active_set, certificate, enumeration, lemke, proximal, relaxation};
use crate::problem::Affine;
use crate::solver::linear;
use crate::solver::verdict::SOLVED_RESIDUAL;

/// Operations that the restarts may take in all.
const RESTART_BUDGET: f64 = 2e9;
const MOST_RESTARTS: usize = 60;
/// Above this size, sweeps and reduced systems beat Newton's full ones.
const LARGE: usize = 200;
/// Above this size, pivots are too many.
const LARGEST_FOR_LEMKE: usize = 1000;

pub fn run(walk: &mut Walk) -> Flow {
    let Some(jacobian) = newton::finite_jacobian(walk) else {
        return restart(walk, 4).and_then(|()| walk.return_to_best());
    };
    let (problem, cost) = (walk.problem, linear::cost(&jacobian) + walk.problem.function.cost() as f64);
    let rounds = ((RESTART_BUDGET / (Pace::BRISK.iterations as f64 * cost)) as usize).min(MOST_RESTARTS);
    drop(jacobian);
    let (affine, n) = (problem.function.affine(), problem.n());

    let remedies: [&dyn Fn(&mut Walk) -> Flow; 8] = [
        &|walk| affine.filter(|_| n > LARGE).map_or(Ok(()), |affine| guess_active_set(walk, affine)),
        &|walk| scaled_newton(walk, "scaled Newton"),
        &|walk| if affine.is_some() && n <= LARGEST_FOR_LEMKE { pivot(walk, None) } else { Ok(()) },
        &certificate::seek,
        &perturb,
        &|walk| restart(walk, rounds),
        &|walk| affine.map_or(Ok(()), |affine| enumerate(walk, affine)),
        &|walk| {
            walk.monitor.enter("unscaled Newton from the best point");
            walk.return_to_best()?;
            newton::run(walk, &Lens::plain(n), Pace { iterations: 20 + 3 * rounds, ..Pace::PATIENT }).map(drop)
        },
    ];
    for (index, remedy) in remedies.into_iter().enumerate() {
        // A start that is nearly a solution still gets Newton's last digits.
        if index > 1 && walk.is_good_enough() {
            break;
        }
        remedy(walk)?;
    }
    walk.monitor.enter("returning to the best point");
    walk.return_to_best()
}

fn scales_here(walk: &mut Walk) -> Lens {
    newton::finite_jacobian(walk).map_or_else(|| Lens::plain(walk.x.len()), |jacobian| Lens::balancing(&jacobian))
}

fn guess_active_set(walk: &mut Walk, affine: &Affine) -> Flow {
    if !relaxation::applies(affine) {
        return Ok(());
    }
    walk.monitor.enter("relaxation sweeps");
    relaxation::run(walk, affine)?;
    walk.monitor.enter("active set");
    active_set::run(walk, affine, &Lens::balancing(&affine.matrix), 30)?;
    walk.return_to_best()
}

/// Scales again and goes on for as long as that pays, since a nonlinear F changes its scale along the way.
fn scaled_newton(walk: &mut Walk, phase: &'static str) -> Flow {
    walk.monitor.enter(phase);
    for _ in 0..6 {
        let (scales, before) = (scales_here(walk), walk.error);
        newton::run(walk, &scales, Pace::BRISK)?;
        if let Some(affine) = walk.problem.function.affine().filter(|_| walk.error < 1e-3 * before.max(1.0)) {
            active_set::run(walk, affine, &scales, 2)?;
        }
        if walk.error >= 0.1 * before || walk.is_good_enough() {
            break;
        }
    }
    Ok(())
}

fn pivot(walk: &mut Walk, rng: Option<&mut fastrand::Rng>) -> Flow {
    let phase = if rng.is_some() { "restarts" } else { "Lemke" };
    walk.monitor.enter(phase);
    lemke::run(walk, 50 + 4 * walk.x.len(), rng)?;
    if walk.error < 1e-4 { scaled_newton(walk, phase) } else { Ok(()) }
}

fn perturb(walk: &mut Walk) -> Flow {
    walk.monitor.enter("proximal perturbation");
    walk.return_to_best()?;
    for _ in 0..3 {
        let (scales, before) = (scales_here(walk), walk.best_error);
        proximal::run(walk, &scales, 120)?;
        scaled_newton(walk, "proximal perturbation")?;
        if walk.best_error >= 0.5 * before || walk.is_good_enough() {
            break;
        }
    }
    Ok(())
}

fn restart(walk: &mut Walk, rounds: usize) -> Flow {
    let mut rng = fastrand::Rng::with_seed(1994);
    walk.monitor.enter("restarts");
    for round in 0..rounds {
        if walk.try_going_to(random_point(walk.problem, &mut rng, round))? {
            scaled_newton(walk, "restarts")?;
        }
        if walk.problem.function.affine().is_some() && !walk.is_good_enough() {
            pivot(walk, Some(&mut rng))?;
        }
        if walk.is_good_enough() {
            break;
        }
    }
    Ok(())
}

fn enumerate(walk: &mut Walk, affine: &Affine) -> Flow {
    let Some(x) = enumeration::search(walk.problem, affine, 10.0 * SOLVED_RESIDUAL) else { return Ok(()) };
    walk.monitor.enter("enumeration");
    walk.go_to(x)?;
    scaled_newton(walk, "enumeration")
}
