//! Descent on a model's objective, by the augmented Lagrangian.

mod descent;
mod function;
mod multipliers;
mod newton_step;

pub use descent::{Descent, End, OnStep};
pub use multipliers::{TYPED, with_multipliers};
