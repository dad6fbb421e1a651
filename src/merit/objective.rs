//! f: the objective of a model that has bounds at most, or its negative for a maximum. It is no sum
//! over the pairs, knows nothing of the bounds, and need not be 0 at a solution.

use super::{Curvature, Profile, Term};

pub const PROFILE: Profile = Profile {
    symbol: "f",
    name: "the objective",
    formula: "",
    term: |_, _, _, _, _| Term::UNDEFINED,
    curvature: |_, _, _, _, _| Curvature::UNDEFINED,
    guarantee: None,
    feels_both: true,
    is_homogeneous: false,
};
