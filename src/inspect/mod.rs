//! What holds at a point that a user gives.
//!
//! The judge says what is 0 to rounding, and what is a solution. All else is worked out in fractions,
//! or else in intervals, and a question that those do not decide stays open. So there is no
//! tolerance here.

mod constraints;
mod curvature;
mod derivatives;
mod findings;
mod model;
mod multipliers;
mod pairs;
mod point;
mod reach;
mod subspace;
mod tableau;

pub use findings::{Constraint, Inspection, Pair, SecondOrder, Theorem33};
pub use point::inspect;
#[cfg(feature = "web")]
pub use point::{is_small, read_point};
