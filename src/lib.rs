#![doc = include_str!("../docs/rust.md")]
// Without the page, the parts that only it calls are left unused.
#![cfg_attr(not(feature = "web"), allow(dead_code, unused_imports))]

#[cfg(feature = "web")]
mod analysis;
mod error;
mod input;
mod merit;
#[cfg(feature = "web")]
mod plot;
mod problem;
mod solver;
mod vector;
#[cfg(feature = "web")]
mod web;
mod words;

pub use error::Error;
pub use merit::Merit;
pub use problem::Problem;
pub use problem::catalog::{Builtin, catalog};
pub use solver::{
    Iteration, LineSearch, Method, Options, Outcome, Phase, Run, Snapshot, Stop, Summary, Trace, Trial, Verdict, solve,
    solve_many,
};
