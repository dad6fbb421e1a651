//! Lemke's complementary pivoting (Management Science 11, 1965), for affine F.
//!
//! It ignores the start. For a positive semidefinite M it finds a solution if there is one; in general it may end
//! on a ray, which proves nothing. Ties are broken lexicographically, so it cannot cycle.
//!
//! The system is w − Az − t·cover = b. Variables 0..n are w, n..2n are z, and 2n is the artificial t.

mod basis;
mod standard_form;

use std::ops::ControlFlow::{self, Break, Continue};

use basis::Basis;
use standard_form::StandardForm;

use super::infeasibility;
use super::monitor::Ending;
use super::scaling::Scaling;
use super::search::Search;
use crate::problem::Affine;

/// Lemke's method alone.
pub fn run(search: &mut Search) -> ControlFlow<Ending> {
    search.begin()?;
    let Some(affine) = search.problem.function.affine() else { return Continue(()) };
    let scaling = Scaling::identity(search.problem.n()).equilibrated(&affine.matrix);
    let ending = pivot(search, affine, &scaling, usize::MAX, None)?;
    search.judge_stall()?;
    infeasibility::seek(search)?;
    Break(ending)
}

/// Pivots at most `most_pivots` times, and says why it stopped. `rng` draws a covering vector other than all ones.
pub fn pivot(
    search: &mut Search,
    affine: &Affine,
    scaling: &Scaling,
    most_pivots: usize,
    rng: Option<&mut fastrand::Rng>,
) -> ControlFlow<Ending, Ending> {
    let form = StandardForm::of(search.problem, affine, scaling);
    let n = form.offset.len();
    let artificial = 2 * n;
    search.monitor.jacobian_evaluations += 1;
    let cover = rng.map_or(vec![1.0; n], |rng| (0..n).map(|_| 10f64.powf(2.0 * rng.f64() - 1.0)).collect());
    let Some(mut basis) = Basis::of_slacks(&form, &cover) else { return Continue(Ending::GaveUp) };

    // Of equally negative rows the last must leave, for the others to stay lexicographically positive.
    let ratio = |i: usize| form.offset[i] / cover[i];
    let mut row = (0..n).fold(0, |worst, i| if ratio(i) <= ratio(worst) { i } else { worst });
    if form.offset[row] >= 0.0 {
        search.jump_to(form.to_x(&vec![0.0; n]))?;
        return Continue(Ending::GaveUp);
    }
    let (mut entering, mut column) = (artificial, basis.solve(basis.column(artificial)));
    for _ in 0..most_pivots {
        let Some(leaving) = basis.exchange(row, entering, column) else { break };
        if leaving == artificial {
            basis.refresh();
        }
        if !search.try_jump_to(form.to_x(&basis.z()))? || leaving == artificial {
            break;
        }
        entering = (leaving + n) % (2 * n);
        column = basis.solve(basis.column(entering));
        let Some(blocking) = basis.blocking_row(&column) else { return Continue(Ending::Ray) };
        row = blocking;
    }
    Continue(Ending::GaveUp)
}
