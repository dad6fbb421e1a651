//! P, the penalised Fischer–Burmeister function of Chen, Chen and Kanzow (2000).
//!
//! Ψ's equation levels off as one member of a positive pair grows. The product of the two does not.

use super::{Curvature, Profile, Term, fischer_burmeister};

pub const PROFILE: Profile = Profile {
    symbol: "P",
    name: "penalised Fischer–Burmeister",
    formula: "(0.95(a + b - sqrt(a^2 + b^2)) + 0.05 max(a, 0) max(b, 0))^2/2",
    term: |_, x, f, lower, upper| {
        Term::between_bounds(|a, b| equation(a, b).half_squared(), x, f, lower, upper)
    },
    curvature: |_, x, f, lower, upper| Curvature::between_bounds(&curvature, x, f, lower, upper),
    guarantee: None,
    feels_both: true,
    is_homogeneous: false,
};

/// The share of Ψ's equation. The rest is the penalty's.
const WEIGHT: f64 = 0.95;

fn penalty(a: f64, b: f64) -> f64 {
    if a > 0.0 && b > 0.0 {
        1.0 - WEIGHT
    } else {
        0.0
    }
}

fn equation(a: f64, b: f64) -> Term {
    let (root, penalty) = (fischer_burmeister::root(a, b), penalty(a, b));
    Term {
        value: penalty * a * b - WEIGHT * root.value,
        in_x: penalty * b - WEIGHT * root.in_x,
        in_f: penalty * a - WEIGHT * root.in_f,
    }
}

fn curvature(a: f64, b: f64) -> Curvature {
    let of_penalty = Curvature {
        mixed: penalty(a, b),
        ..Curvature::default()
    };
    let of_equation = of_penalty.plus(-WEIGHT, fischer_burmeister::root_curvature(a, b));
    of_equation.half_squared(equation(a, b))
}
