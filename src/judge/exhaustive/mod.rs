//! Covers the solutions of a small problem with boxes. Nothing is ever left out but by interval or
//! exact arithmetic.

mod affine;
mod boxes;
mod cell;
mod cover;
mod newton;
pub mod optimum;
mod paving;

pub use boxes::{Cover, Region, absorb, anchor, overlap};
pub use cover::{LARGEST, SHORT_SEARCH, cover, is_small, long_search};
