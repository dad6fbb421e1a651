//! Explains where a run has ended, and may run methods to do so. It never raises a verdict.

mod cause;
mod end;
mod explain;
mod model;
pub mod readings;
mod runaway;
mod standstill;

pub use cause::{Cause, Kind, Plateau};
pub use end::End;
pub use explain::explain;
