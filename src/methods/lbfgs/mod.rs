//! Limited-memory BFGS: on a merit function, on four problems at once, and on any function.

pub mod batch;
mod memory;
mod method;
#[cfg(feature = "web")]
mod plain;
mod wolfe;

pub use method::{PROFILE, run};
#[cfg(feature = "web")]
pub use plain::{Effort, minimise};
pub use wolfe::Search as Wolfe;
