//! What the methods and their phases are called.

use crate::solver::{Method, Stage};

impl Method {
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Descent => "descent",
            Self::Lbfgs => "L-BFGS",
            Self::Newton => "Newton",
            Self::Lemke => "Lemke",
            Self::Auto => "automatic",
        }
    }
}

impl Stage {
    pub fn title(self) -> &'static str {
        match self {
            Self::Start => "moving to where F is defined",
            Self::Relaxation => "relaxation sweeps",
            Self::ActiveSet => "active set",
            Self::ScaledNewton => "scaled Newton",
            Self::Lemke => "Lemke",
            Self::Proximal => "proximal perturbation",
            Self::Restarts => "restarts",
            Self::Enumeration => "enumeration",
            Self::UnscaledNewton => "unscaled Newton",
            Self::Multipliers => "finding the start's multipliers",
            Self::AugmentedLagrangian => "augmented Lagrangian",
            Self::OtherStarts => "best of other starts",
            Self::Return => "returning to the best point",
        }
    }
}
