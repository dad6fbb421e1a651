//! What a run's end point is worth, judged from its residual whatever the method believed.

use super::monitor::Ending;
use super::options::Stop;

pub const SOLVED_RESIDUAL: f64 = 1e-8;
pub const APPROXIMATE_RESIDUAL: f64 = 2e-2;

/// What a run achieved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The residual is at most 1e-8.
    Solved,
    /// The stopping rule was met, and the residual is at most 2e-2.
    Approximate,
    /// The gradient test was met away from a solution.
    Stationary,
    /// Proved to have no solution, by a certificate that was checked.
    Infeasible,
    /// Anything else.
    Unfinished,
}

impl Verdict {
    /// The verdict's name in the JavaScript interface.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Solved => "solved",
            Self::Approximate => "approximate",
            Self::Stationary => "stationary",
            Self::Infeasible => "infeasible",
            Self::Unfinished => "unfinished",
        }
    }

    /// Whether the end point is a solution, exactly or approximately.
    pub fn is_success(self) -> bool {
        matches!(self, Self::Solved | Self::Approximate)
    }

    pub(super) fn judge(ending: Ending, stop: Stop, residual: f64) -> Self {
        let near = residual <= APPROXIMATE_RESIDUAL;
        match ending {
            _ if residual <= SOLVED_RESIDUAL => Self::Solved,
            Ending::Infeasible => Self::Infeasible,
            Ending::RuleMet if near => Self::Approximate,
            Ending::RuleMet if stop == Stop::Gradient => Self::Stationary,
            Ending::Flat if !near => Self::Stationary,
            _ => Self::Unfinished,
        }
    }
}
