//! Lemke's complementary pivoting (Management Science 11, 1965), for affine F.
//!
//! It ignores the start. For a positive semidefinite M it finds a solution if there is one; in
//! general it may end on a ray, which proves nothing. Ties are broken lexicographically, so it
//! cannot cycle.
//!
//! The system is w − Az − t·cover = b. Variables 0..n are w, n..2n are z, and 2n is the artificial
//! t.

mod basis;
mod standard_form;

use std::ops::ControlFlow::{self, Break, Continue};

use basis::Basis;
pub use standard_form::StandardForm;

use super::Profile;
use super::infeasibility;
use super::monitor::{Ending, Monitor};
use super::options::{RESIDUAL_TOLERANCE, Rule, Stop};
use super::scaling::Scaling;
use super::search::Search;
use crate::problem::Affine;

pub const PROFILE: Profile = Profile {
    names: ["Lemke", "Lemke's method", "Lemke (affine F)"],
    rank: 4,
    follows_merit: false,
    pivots: true,
    settings: &[],
    rule: Rule {
        stop: Stop::Residual,
        tolerance: RESIDUAL_TOLERANCE,
        max_iterations: 100_000,
    },
    run: |problem, options, x, monitor| Search::conduct(problem, options, x, monitor, run),
};

/// Up to this size the pivots are those of the textbook, which can be checked by hand.
pub const LARGEST_TAUGHT: usize = 12;

/// The column of the artificial variable.
pub enum Cover<'a> {
    /// Ones in the problem's own rows.
    Taught,
    /// Ones in the scaled rows, so that the path does not depend on the user's units.
    Scaled,
    Drawn(&'a mut fastrand::Rng),
}

/// The course of the pivots under [`Cover::Taught`], and any ray.
#[derive(Clone, Debug, Default)]
pub struct Pivots {
    /// The row of each, and the variable that entered.
    pub steps: Vec<(usize, usize)>,
    /// The direction in x along which the last variable could enter without limit.
    pub ray: Option<Vec<f64>>,
}

/// Lemke's method alone.
pub fn run(search: &mut Search) -> ControlFlow<Ending> {
    let (problem, options) = (search.problem, search.options);
    search.begin()?;
    let is_taught = problem.n() <= LARGEST_TAUGHT && !search.monitor.is_side_run;
    let ending = follow(
        search,
        if is_taught {
            Cover::Taught
        } else {
            Cover::Scaled
        },
    )?;
    // The other cover is a second chance, which is shown only if it succeeds.
    let succeeds = || {
        let attempt: fn(&mut Search) -> _ =
            |side| {
                Break(side.begin().break_value().unwrap_or_else(|| {
                    match follow(side, Cover::Scaled) {
                        Break(ending) | Continue(ending) => ending,
                    }
                }))
            };
        let mut monitor = Monitor::silent(problem, options);
        Search::conduct(
            problem,
            options,
            &mut search.origin.clone(),
            &mut monitor,
            attempt,
        ) == Ending::RuleMet
    };
    if is_taught && succeeds() {
        follow(search, Cover::Scaled)?;
    }
    infeasibility::seek(search)?;
    Break(ending)
}

fn follow(search: &mut Search, cover: Cover) -> ControlFlow<Ending, Ending> {
    let Some(affine) = search.problem.function.affine() else {
        return Continue(Ending::GaveUp);
    };
    let scaling = Scaling::identity(search.problem.n()).equilibrated(&affine.matrix);
    let ending = pivot(search, affine, &scaling, usize::MAX, cover)?;
    search.judge_stall()?;
    Continue(ending)
}

/// Pivots at most `most_pivots` times, and says why it stopped.
pub fn pivot(
    search: &mut Search,
    affine: &Affine,
    scaling: &Scaling,
    most_pivots: usize,
    cover: Cover,
) -> ControlFlow<Ending, Ending> {
    let form = StandardForm::of(search.problem, affine, scaling);
    let n = form.offset.len();
    let artificial = 2 * n;
    search.monitor.jacobian_evaluations += 1;
    let is_taught = matches!(cover, Cover::Taught);
    let cover = match cover {
        Cover::Taught => form.row_scales.clone(),
        Cover::Scaled => vec![1.0; n],
        Cover::Drawn(rng) => (0..n).map(|_| 10f64.powf(2.0 * rng.f64() - 1.0)).collect(),
    };
    let Some(mut basis) = Basis::of_slacks(&form, &cover) else {
        return Continue(Ending::GaveUp);
    };

    // Of equally negative rows the last must leave, for the others to stay lexicographically
    // positive.
    let ratio = |i: usize| form.offset[i] / cover[i];
    let mut row = (0..n).fold(
        0,
        |worst, i| if ratio(i) <= ratio(worst) { i } else { worst },
    );
    if form.offset[row] >= 0.0 {
        search.jump_to(form.to_x(&vec![0.0; n]))?;
        return Continue(Ending::GaveUp);
    }
    let (mut entering, mut column) = (artificial, basis.solve(basis.column(artificial)));
    for _ in 0..most_pivots {
        let Some(leaving) = basis.exchange(row, entering, column) else {
            break;
        };
        search
            .monitor
            .pivots
            .steps
            .extend(is_taught.then_some((row, entering)));
        if leaving == artificial {
            basis.refresh();
        }
        if !search.try_jump_to(form.to_x(&basis.z()))? || leaving == artificial {
            break;
        }
        entering = (leaving + n) % (2 * n);
        column = basis.solve(basis.column(entering));
        let Some(blocking) = basis.blocking_row(&column) else {
            search.monitor.pivots.ray = Some(form.to_direction(&basis.ray(entering, &column)));
            return Continue(Ending::Ray);
        };
        row = blocking;
    }
    Continue(Ending::GaveUp)
}
