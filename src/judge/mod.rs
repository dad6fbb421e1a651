//! What is true of a problem at a point, with the evidence.
//!
//! Each claim is the conclusion of a theorem whose hypotheses were checked. The judge looks for
//! nothing by itself: it checks the witnesses that it is handed, such as a nearby solution or a
//! better point, and does not know which method found them.

mod backward_error;
mod conditions;
mod continuity;
pub mod distance;
pub mod exhaustive;
pub mod farkas;
mod natural;
mod optimality;
pub mod proof;
pub mod ranking;
mod second_order;
mod signs;
mod solution;
mod verdict;

pub use conditions::Conditions;
pub use continuity::Doubt;
pub use optimality::{Floor, Optimality};
pub use signs::{GivenPoint, Sign};
pub use solution::Solution;
pub use verdict::{Claim, Infeasibility, Judgement, SOLVED_RESIDUAL, Verdict, Witnesses, judge};
