//! Lemke's method, and the standard form that it works on.

mod basis;
mod method;
mod standard_form;

#[cfg(feature = "web")]
pub use method::LARGEST_TAUGHT;
pub use method::{Cover, PROFILE, follow, pivot, run};
#[cfg(feature = "web")]
pub use standard_form::StandardForm;
