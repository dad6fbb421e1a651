//! The methods. Each moves x, and says why it stopped. None judges where it has got to, or knows
//! who is calling.

pub mod active_set;
mod armijo;
pub mod descent;
mod ending;
pub mod enumeration;
pub mod interior;
pub mod lagrangian;
pub mod lbfgs;
pub mod least_violation;
pub mod lemke;
mod monitor;
pub mod newton;
mod orientation;
pub mod own;
mod phases;
pub mod proximal;
pub mod refinement;
pub mod relaxation;
mod scaling;
mod search;
mod settings;
pub mod splitting;
mod trace;

pub use ending::{Ending, Flow, Halt, Slip};
pub use monitor::{History, Monitor};
pub use phases::{Phase, PhaseLog};
pub use scaling::Scaling;
pub use search::{CONVERGED, Event, Observer, Search};
pub use settings::{Profile, Rule, Settings, Stop};
pub use trace::{Iteration, LineSearch, Outcome, Pivots, Snapshot, Trace, Trial};
