#![doc = include_str!("../docs/rust.md")]
// Without the page, the parts that only it calls are left unused.
#![cfg_attr(not(feature = "web"), allow(dead_code, unused_imports))]

#[cfg(feature = "web")]
mod analysis;
mod assessment;
mod clock;
mod control;
mod error;
mod input;
mod interval;
mod judge;
mod linear;
mod merit;
mod methods;
#[cfg(feature = "web")]
mod plot;
mod problem;
mod registry;
mod report;
mod run;
mod vector;
#[cfg(feature = "web")]
mod web;
mod words;

pub use assessment::{Assessment, Kind, Optimality, Proof, Verdict};
pub use control::{OnProgress, Progress};
pub use error::{Error, ErrorKind};
pub use merit::{Merit, OwnPhi};
pub use methods::{Iteration, LineSearch, Method, Options, Outcome, Snapshot, Stop, Trace, Trial};
pub use problem::Problem;
pub use problem::catalog::{Builtin, catalog};
pub use report::OtherReading;
pub use run::{
    AllOptions, AllSolutions, Phase, Region, Run, Solution, Summary, solve, solve_all, solve_many,
    sweep,
};
