//! P, the penalised Fischer–Burmeister function of Chen, Chen and Kanzow (2000).
//!
//! Ψ's equation levels off as one member of a positive pair grows. The product of the two does not.

use super::{Profile, Term, fischer_burmeister};

pub const PROFILE: Profile = Profile {
    symbol: "P",
    name: "penalised Fischer–Burmeister",
    formula: "(0.95(a + b - sqrt(a^2 + b^2)) + 0.05 max(a, 0) max(b, 0))^2/2",
    term: |_, x, f, lower, upper| Term::between_bounds(of_pair, x, f, lower, upper),
    guarantee: None,
    feels_both: true,
    is_homogeneous: false,
};

/// The share of Ψ's equation. The rest is the penalty's.
const WEIGHT: f64 = 0.95;

fn of_pair(a: f64, b: f64) -> Term {
    let root = fischer_burmeister::root(a, b);
    let penalty = if a > 0.0 && b > 0.0 {
        1.0 - WEIGHT
    } else {
        0.0
    };
    let equation = Term {
        value: penalty * a * b - WEIGHT * root.value,
        in_x: penalty * b - WEIGHT * root.in_x,
        in_f: penalty * a - WEIGHT * root.in_f,
    };
    equation.half_squared()
}
