//! Runs methods until the judge is content, and gathers the witnesses that it will ask for. It has
//! no numerics of its own.
//!
//! Every choice rests on the problem's size and structure, never on which problem it is. The random
//! numbers are seeded.

mod auto;
mod certificate;
mod conclusion;
mod descent;
mod driver;
pub mod listing;
pub mod multistart;
mod nearby;
mod optimum;
mod options;
mod ray;
mod remedies;
pub mod replies;
mod review;
pub mod witnesses;

pub use conclusion::Conclusion;
pub use driver::run;
pub use options::{Method, Options};
pub use remedies::side_run;
