//! Whole calls: a method, then the assessment of its end point, then words.

mod all;
mod check;
mod form;
mod many;
mod single;
mod sweep;

pub use all::{AllOptions, AllSolutions, Region, Solution, solve_all};
pub use check::check_start;
pub use many::{Summary, solve_many};
pub use single::{Run, rehearse, solve, solve_unproved};
pub use sweep::sweep;
#[cfg(feature = "web")]
pub use {
    form::Form,
    many::solve_each,
    sweep::{Step, each_step},
};
