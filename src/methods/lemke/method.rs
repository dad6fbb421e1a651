//! Lemke's complementary pivoting (Management Science 11, 1965), for affine F.
//!
//! It ignores the start. For a positive semidefinite M it finds a solution if there is one; in
//! general it may end on a ray, which proves nothing. Ties are broken lexicographically, so it
//! cannot cycle.
//!
//! The system is w − Az − t·cover = b. Variables 0..n are w, n..2n are z, and 2n is the artificial
//! t.

use super::basis::Basis;
use super::standard_form::StandardForm;
use crate::methods::ending::{Ending, Flow};
use crate::methods::monitor::Monitor;
use crate::methods::scaling::Scaling;
use crate::methods::search::{Event, Search};
use crate::methods::settings::{Profile, Rule};
use crate::problem::Affine;

pub const PROFILE: Profile = Profile {
    names: ["Lemke", "Lemke's method", "Lemke (affine F)"],
    rank: 4,
    follows_merit: false,
    pivots: true,
    settings: &[],
    rule: Rule::on_residual(100_000),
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

/// Follows the textbook's path if the problem is small, and the scaled one if that does better.
pub fn run(search: &mut Search) -> Flow<Ending> {
    if search.problem.n() > LARGEST_TAUGHT {
        return follow(search, Cover::Scaled);
    }
    let ending = follow(search, Cover::Taught)?;
    // The second chance is shown only if it succeeds.
    let mut monitor = Monitor::silent(search.problem, search.settings, search.budget);
    let mut trial = Search::new(&mut monitor, &search.origin, search.observer);
    if trial
        .begin()
        .and_then(|()| follow(&mut trial, Cover::Scaled))
        == Err(Ending::RuleMet)
    {
        follow(search, Cover::Scaled)?;
    }
    Ok(ending)
}

/// Pivots to the end of the path.
pub fn follow(search: &mut Search, cover: Cover) -> Flow<Ending> {
    let Some(affine) = search.problem.function.affine() else {
        return Ok(Ending::GaveUp);
    };
    let scaling = Scaling::identity(search.problem.n()).equilibrated(&affine.matrix);
    let ending = pivot(search, affine, &scaling, usize::MAX, cover)?;
    search.notify(Event::Stall)?;
    Ok(ending)
}

/// Pivots at most `most_pivots` times, and says why it stopped.
pub fn pivot(
    search: &mut Search,
    affine: &Affine,
    scaling: &Scaling,
    most_pivots: usize,
    cover: Cover,
) -> Flow<Ending> {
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
    let Some(mut basis) = Basis::of_slacks(&form, &cover, search.budget)? else {
        return Ok(Ending::GaveUp);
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
        return Ok(Ending::GaveUp);
    }
    let (mut entering, mut column) = (artificial, basis.solve(basis.column(artificial)));
    for _ in 0..most_pivots {
        let Some(leaving) = basis.exchange(row, entering, column)? else {
            break;
        };
        search
            .monitor
            .pivots
            .steps
            .extend(is_taught.then_some((row, entering)));
        if leaving == artificial {
            basis.refresh()?;
        }
        if !search.try_jump_to(form.to_x(&basis.z()))? || leaving == artificial {
            break;
        }
        entering = (leaving + n) % (2 * n);
        column = basis.solve(basis.column(entering));
        let Some(blocking) = basis.blocking_row(&column) else {
            search.monitor.pivots.ray = Some(form.to_direction(&basis.ray(entering, &column)));
            return Ok(Ending::Ray);
        };
        row = blocking;
    }
    Ok(Ending::GaveUp)
}
