//! Turns an assessment into sentences. No other code says in words what a run is worth.

mod account;
mod certificate;
mod circumstance;
mod constraints;
mod equilibrium;
#[cfg(feature = "web")]
mod headline;
mod model;
mod readings;
mod reason;

pub use account::Report;
pub use circumstance::failure;
pub use constraints::{bound_label, constraint_label};
pub use readings::{OtherReading, other_readings};
pub use reason::unreached;
#[cfg(feature = "web")]
pub use {
    equilibrium::about_equilibrium,
    headline::{Outcome, headline},
    model::about_optimum,
};
