//! Chooses the search that suits a problem, and what it may cost.

use super::affine;
use super::boxes::{Cover, OnIsolated};
use super::cell::Cell;
use super::paving::Paver;
use crate::budget::Budget;
use crate::interval::Interval;
use crate::problem::Problem;

/// A search that nobody asked for is made up to this size.
const LARGEST_UNASKED: usize = 16;
/// Above this size not even an easy problem would finish.
pub const LARGEST: usize = 60;
/// Operations for a search that is made unasked, some tens of milliseconds.
pub const SHORT_SEARCH: f64 = 3e7;

/// Operations for up to a few seconds. With few variables, what takes longer is a continuum, which
/// no budget would settle.
pub fn long_search(n: usize) -> f64 {
    (5e6 * (n as f64).powi(3)).clamp(1.5e8, 2.5e9)
}

/// Whether a search is worth making unasked.
pub fn is_small(problem: &Problem) -> bool {
    problem.n() <= LARGEST_UNASKED && problem.admits_proofs()
}

/// What the `budget` does not reach is left undecided.
pub fn cover(
    problem: &Problem,
    within: &[Interval],
    on_isolated: OnIsolated,
    budget: &Budget,
) -> Cover {
    let found = match &problem.tape {
        _ if within.iter().any(|range| !range.is_defined()) => Some(Cover::default()),
        _ if problem.n() > LARGEST || !problem.admits_proofs() => None,
        _ if problem.function.affine().is_some() => {
            affine::search(problem, within, on_isolated, budget)
        }
        Some(tape) => Some(Paver::of(problem, tape).pave(
            Cell::of_pairs(within.to_vec()),
            on_isolated,
            budget,
        )),
        None => None,
    };
    found.unwrap_or_else(|| Cover {
        undecided: vec![within.to_vec()],
        samples: Vec::new(),
    })
}
