//! What a run has come to.

use crate::budget::Interruption;
use crate::judge::Infeasibility;
use crate::judge::ranking::Status;
use crate::methods::Ending;

#[derive(Clone, Debug, PartialEq)]
pub enum Conclusion {
    Stopped(Ending),
    Infeasible(Infeasibility),
    /// The best point of a model is no KKT point.
    NoKktPoint(Status),
}

/// The result of a phase, whose error ends the whole run.
pub type Step = Result<(), Conclusion>;

impl Conclusion {
    pub fn ending(&self) -> Ending {
        match self {
            Self::Stopped(ending) => *ending,
            Self::Infeasible(_) | Self::NoKktPoint(_) => Ending::GaveUp,
        }
    }

    /// Whether the judge has already had its say, so that what is left is little work.
    pub fn is_settled(&self) -> bool {
        matches!(self, Self::Stopped(Ending::Accepted) | Self::Infeasible(_))
    }
}

impl From<Ending> for Conclusion {
    fn from(ending: Ending) -> Self {
        Self::Stopped(ending)
    }
}

impl From<Interruption> for Conclusion {
    fn from(interruption: Interruption) -> Self {
        Self::Stopped(interruption.into())
    }
}
