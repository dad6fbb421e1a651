//! A method as text. docs/lab.md states the language.
//!
//! A text can reach nothing but its problem and its own arrays, so one from a link is safe to run.

mod algebra;
mod compile;
mod evaluation;
mod functions;
mod indexing;
mod machine;
mod method;
mod oracle;
mod program;
#[cfg(feature = "web")]
mod replay;
mod resolve;
mod room;
mod searches;
pub mod shelf;
mod state;
mod systems;
mod text;
mod trials;
mod value;

pub use method::{PROFILE, run};
pub use text::OwnMethod;
#[cfg(feature = "web")]
pub use {
    program::Role,
    replay::{Pass, Replay},
    resolve::function_names,
};
