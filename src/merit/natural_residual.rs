//! R: half the squared natural residual, φ = ½·min(a, b)². With bounds, min(x − l, max(x − u, F))
//! is squared.

use super::{Curvature, Profile, Term};

pub const PROFILE: Profile = Profile {
    symbol: "R",
    name: "natural residual",
    formula: "min(a, b)^2/2",
    term: |_, x, f, lower, upper| residual(x, f, lower, upper).half_squared(),
    curvature: |_, x, f, lower, upper| {
        Curvature::default().half_squared(residual(x, f, lower, upper))
    },
    guarantee: None,
    feels_both: false,
    is_homogeneous: true,
};

fn residual(x: f64, f: f64, lower: f64, upper: f64) -> Term {
    match f {
        _ if !f.is_finite() => Term::UNDEFINED,
        _ if x - lower <= f => Term {
            value: x - lower,
            in_x: 1.0,
            in_f: 0.0,
        },
        _ if x - upper >= f => Term {
            value: x - upper,
            in_x: 1.0,
            in_f: 0.0,
        },
        _ => Term {
            value: f,
            in_x: 0.0,
            in_f: 1.0,
        },
    }
}
