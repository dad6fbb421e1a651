//! Why a method stopped. What that is worth is for the judge to say.

use crate::budget::Interruption;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    RuleMet,
    /// Its caller is content with the point.
    Accepted,
    IterationLimit,
    Interrupted(Interruption),
    SearchFailed,
    /// The search failed because the gradient has all but vanished.
    Flat,
    UndefinedAtStart,
    /// Lemke's method has left along a ray.
    Ray,
    /// The method has nothing left to try.
    GaveUp,
}

/// The result of a move, whose error ends the whole run.
pub type Flow<T = ()> = Result<T, Ending>;

impl From<Interruption> for Ending {
    fn from(interruption: Interruption) -> Self {
        Self::Interrupted(interruption)
    }
}
