//! Explains where a run has ended, and may run methods to do so. It never raises a verdict.

mod cause;
mod end;
mod explain;
mod model;
mod order;
pub mod readings;
mod runaway;
mod standstill;

pub use cause::{Cause, Kind, Plateau};
pub use end::End;
pub use explain::explain;
#[cfg(feature = "web")]
pub use order::Pace;
pub use order::{Approach, Convergence};
