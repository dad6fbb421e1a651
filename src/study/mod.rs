//! Studies: every solver on every case, and how they compare.

mod measurement;
mod plan;
mod profile;
mod timing;

pub use measurement::{Cost, Measurement};
pub use plan::{Case, Solver, Study, study};
pub use profile::Profile;
#[cfg(feature = "web")]
pub use {plan::check_size, profile::median};
