//! What the automatic method's phases are called.

use crate::methods::Stage;

impl Stage {
    pub fn title(self) -> &'static str {
        match self {
            Self::Start => "moving to where F is defined",
            Self::Relaxation => "relaxation sweeps",
            Self::Splitting => "operator splitting",
            Self::ActiveSet => "active set",
            Self::ScaledNewton => "scaled Newton",
            Self::Interior => "interior point",
            Self::WithoutDefinitions => "solving without the definitions",
            Self::Lemke => "Lemke",
            Self::Proximal => "proximal perturbation",
            Self::Restarts => "restarts",
            Self::Enumeration => "enumeration",
            Self::UnscaledNewton => "unscaled Newton",
            Self::PlainNewton => "Newton from the start",
            Self::Exhaustive => "exhaustive search",
            Self::Multipliers => "finding the start's multipliers",
            Self::AugmentedLagrangian => "augmented Lagrangian",
            Self::OtherStarts => "best of other starts",
            Self::Return => "returning to the best point",
        }
    }
}
