#![doc = include_str!("../docs/rust.md")]
// wasm-pack compiles the unit tests, although only those in tests/solver run in a browser.
#![cfg(not(all(test, target_arch = "wasm32")))]

#[cfg(feature = "web")]
mod analysis;
mod assessment;
mod budget;
mod clock;
mod diagnosis;
mod error;
mod input;
mod inspect;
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
mod strategy;
mod study;
mod syntax;
mod vector;
#[cfg(feature = "web")]
mod web;
mod words;

pub use assessment::{Assessment, Proof};
pub use budget::{OnProgress, Progress};
pub use diagnosis::{Convergence, Kind};
pub use error::{Error, ErrorKind};
pub use inspect::{Constraint, Inspection, Pair, SecondOrder, Theorem33, inspect};
pub use judge::{Optimality, Sign, Verdict};
pub use merit::{Merit, OwnPhi};
pub use methods::own::OwnMethod;
pub use methods::{Halt, Iteration, LineSearch, Outcome, Phase, Snapshot, Stop, Trace, Trial};
pub use problem::Problem;
pub use problem::catalog::{Builtin, catalog};
pub use report::OtherReading;
pub use run::{
    AllOptions, AllSolutions, Region, Run, Solution, Summary, solve, solve_all, solve_many, sweep,
};
pub use strategy::{Method, Options};
pub use study::{Case, Cost, Measurement, Profile, Solver, Study, study};

/// The examples of a release go on working.
#[cfg(doctest)]
#[doc = include_str!("../tests/stored/examples-2.md")]
struct ReleasedExamples;
