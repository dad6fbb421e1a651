//! Seeded problems with kinks, jumps, poles and domain edges, whose answers are known exactly.
//! The oracle builds each formula itself and prints it, so it shares no code with the solver.
//!
//! `CAMPAIGN_SCALE=100 cargo test --test solver campaigns -- --nocapture` runs a hundred times as
//! many, and prints the count of each claim.

mod complementarity;
mod convex;
mod draw;
mod formula;
mod line;
mod lists;
mod nonconvex;
mod pair;
mod planted;
mod points;
mod rational;
mod tally;
