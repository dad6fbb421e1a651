//! The interior-point method, and the central path that it follows.

#[cfg(feature = "web")]
mod central;
mod finish;
mod path;
mod point;
mod start;
mod system;

#[cfg(feature = "web")]
pub use central::central_path;
pub use path::{PROFILE, Scales, follow, is_sure, run};
