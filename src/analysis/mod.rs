//! What the page shows about runs: numbers and sentences, no pixels.

pub mod description;
pub mod interval;
pub mod paper;
pub mod plane;
pub mod sampling;
pub mod slice;
pub mod study;
