//! What kind of point a run has ended at, with the evidence.

use crate::judge::farkas::Certificate;
use crate::judge::ranking::Candidate;

/// The kind of point that a run has ended at; docs/methods.md explains each. More may be added.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "web", derive(tsify::Tsify), serde(rename_all = "camelCase"))]
pub enum Kind {
    /// A solution.
    Solution,
    /// Close to a solution.
    Near,
    /// A true stationary point of the merit function that is no solution.
    Dip,
    /// The merit function's slope is small but not zero, and no solution is close.
    Plateau,
    /// On the way to infinity.
    Runaway,
    /// Beside a point where F is undefined.
    Pole,
    /// F is undefined at the start.
    Undefined,
    /// The conditions are proved to contradict each other.
    Inconsistent,
    /// A model's constraints could not be met together. With
    /// [`Verdict::Infeasible`](crate::Verdict::Infeasible) that is proved.
    Conflict,
    /// A model's objective improves without limit. With
    /// [`Verdict::Infeasible`](crate::Verdict::Infeasible) that is proved.
    Unbounded,
    /// A feasible point of a model where the constraint qualification fails, so that it has no
    /// multipliers.
    Cusp,
    /// Where F may jump, as a model's gradient does at a kink.
    Kink,
    /// A KKT point that the automatic method knows not to be the optimum, and had no iterations
    /// left to leave.
    Refuted,
    /// None of these: the method stalled, or reached its limit.
    Stall,
}

impl Kind {
    /// Its name in the JavaScript interface.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Solution => "solution",
            Self::Near => "near",
            Self::Dip => "dip",
            Self::Plateau => "plateau",
            Self::Runaway => "runaway",
            Self::Pole => "pole",
            Self::Undefined => "undefined",
            Self::Inconsistent => "inconsistent",
            Self::Conflict => "conflict",
            Self::Unbounded => "unbounded",
            Self::Cusp => "cusp",
            Self::Kink => "kink",
            Self::Refuted => "refuted",
            Self::Stall => "stall",
        }
    }
}

/// A [`Kind`] with its evidence.
#[derive(Clone, Debug, PartialEq)]
pub enum Cause {
    Solution,
    Near,
    Dip {
        gradient_norm: f64,
    },
    Plateau(Plateau),
    Runaway {
        variable: usize,
    },
    Pole,
    Undefined,
    /// Without a certificate, a search has proved it.
    Inconsistent(Option<Certificate>),
    Conflict(Option<Certificate>),
    Unbounded(Option<Certificate>),
    Cusp,
    Kink,
    Refuted(Candidate),
    Stall,
}

impl Cause {
    pub fn kind(&self) -> Kind {
        match self {
            Self::Solution => Kind::Solution,
            Self::Near => Kind::Near,
            Self::Dip { .. } => Kind::Dip,
            Self::Plateau(_) => Kind::Plateau,
            Self::Runaway { .. } => Kind::Runaway,
            Self::Pole => Kind::Pole,
            Self::Undefined => Kind::Undefined,
            Self::Inconsistent(_) => Kind::Inconsistent,
            Self::Conflict(_) => Kind::Conflict,
            Self::Unbounded(_) => Kind::Unbounded,
            Self::Cusp => Kind::Cusp,
            Self::Kink => Kind::Kink,
            Self::Refuted(_) => Kind::Refuted,
            Self::Stall => Kind::Stall,
        }
    }

    pub fn certificate(&self) -> Option<&Certificate> {
        match self {
            Self::Inconsistent(certificate)
            | Self::Conflict(certificate)
            | Self::Unbounded(certificate) => certificate.as_ref(),
            _ => None,
        }
    }
}

/// How a plateau is known to be one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Plateau {
    /// Theory rules out a stationary point that is no solution.
    ByTheorem,
    /// Iterating on lowers the merit to this value.
    Lower(f64),
}
