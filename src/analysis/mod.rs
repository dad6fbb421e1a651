//! What the page shows about runs: numbers and sentences, no pixels.

pub mod description;
pub mod diagnosis;
pub mod interval;
pub mod pairs;
mod paper;
pub mod plane;
pub mod sampling;
pub mod slice;
pub mod study;
pub mod tables;
pub mod valley;
