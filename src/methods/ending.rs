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
    /// A method as text has stopped itself, or found no step. The gradient may have all but vanished.
    Halted {
        is_flat: bool,
    },
    /// A line of such a text cannot be carried out.
    Slipped {
        line: usize,
        slip: Slip,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slip {
    /// The iterates had grown beyond all use.
    Diverged,
    NotFinite,
    Other,
}

/// Where and why a method as text has ended before its stopping rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "web", derive(serde::Serialize, tsify::Tsify))]
pub struct Halt {
    /// The line of the text, from 1.
    pub line: usize,
    /// Such as “H is 2 × 2, and g has 3 entries, so they cannot be multiplied”.
    pub cause: String,
    /// The iterations that were complete.
    #[cfg_attr(feature = "web", serde(skip))]
    pub(crate) pass: usize,
}

/// The result of a move, whose error ends the whole run.
pub type Flow<T = ()> = Result<T, Ending>;

impl From<Interruption> for Ending {
    fn from(interruption: Interruption) -> Self {
        Self::Interrupted(interruption)
    }
}
