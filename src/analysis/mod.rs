//! What the page shows about runs: numbers and sentences, no pixels.

pub mod description;
pub mod diagnosis;
pub mod pairs;
mod paper;
pub mod plane;
pub mod range;
pub mod sampling;
pub mod slice;
pub mod study;
pub mod tables;
mod theorems;
pub mod valley;
