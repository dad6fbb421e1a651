//! M, the implicit Lagrangian; with bounds, the D-gap function.
//!
//! The textbook form cancels, so φ is computed region by region. The regions are told apart by
//! whether αF and F/α lie within [x − u, x − l].

use wide::{CmpGe, CmpLt, f64x4};

use super::{Curvature, Guarantee, Profile, Term};
use crate::vector::splat;

pub const PROFILE: Profile = Profile {
    symbol: "M",
    name: "Mangasarian–Solodov",
    formula: "a*b + (max(0, a - α*b)^2 - a^2 + max(0, b - α*a)^2 - b^2)/(2α)",
    term: |phi, x, f, lower, upper| {
        phi.alpha
            .map_or(Term::UNDEFINED, |alpha| term(alpha, x, f, lower, upper))
    },
    curvature: |phi, x, f, lower, upper| {
        let alpha = phi.alpha().unwrap_or(f64::NAN);
        let [long, short] = [alpha.recip(), alpha].map(|s| gap_curvature(s, x, f, lower, upper));
        long.plus(-1.0, short)
    },
    guarantee: Some(Guarantee {
        needs_definite: true,
        source: "Section 5 of the paper",
    }),
    feels_both: false,
    is_homogeneous: true,
};

/// α with the constants that depend on it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Alpha {
    pub value: f64,
    inverse: f64,
    /// (α² − 1) / 2α
    c: f64,
}

impl Alpha {
    pub fn new(alpha: f64) -> Self {
        Self {
            value: alpha,
            inverse: 1.0 / alpha,
            c: (alpha - 1.0) * ((alpha + 1.0) / (2.0 * alpha)),
        }
    }
}

#[inline(always)]
pub fn term(alpha: Alpha, x: f64, f: f64, lower: f64, upper: f64) -> Term {
    if !f.is_finite() {
        return Term::UNDEFINED;
    }
    let Alpha {
        value: alpha,
        inverse,
        c,
    } = alpha;
    let (from_upper, from_lower) = (x - upper, x - lower);
    let clamped = |step: f64| match step {
        _ if step >= from_lower => Some(from_lower),
        _ if step <= from_upper => Some(from_upper),
        _ => None,
    };
    match (clamped(alpha * f), clamped(inverse * f)) {
        (None, None) => Term {
            value: c * f * f,
            in_x: 0.0,
            in_f: 2.0 * c * f,
        },
        (Some(a), Some(same)) if a == same => Term {
            value: c * a * a,
            in_x: 2.0 * c * a,
            in_f: 0.0,
        },
        (Some(a), None) => Term {
            value: inverse * ((alpha - 1.0) * a * f - 0.5 * (a - f) * (a - f)),
            in_x: f - inverse * a,
            in_f: a - inverse * f,
        },
        (None, Some(a)) => Term {
            value: (alpha - 1.0) * a * f + 0.5 * alpha * (a - f) * (a - f),
            in_x: alpha * a - f,
            in_f: alpha * f - a,
        },
        (Some(long), Some(short)) => Term {
            value: f * (long - short) - 0.5 * inverse * long * long + 0.5 * alpha * short * short,
            in_x: alpha * short - inverse * long,
            in_f: long - short,
        },
    }
}

/// Of the gap function F·(x − y) − s(x − y)²/2, with y = clamp(x − F/s). M is the difference of two.
fn gap_curvature(s: f64, x: f64, f: f64, lower: f64, upper: f64) -> Curvature {
    let is_clamped = f / s >= x - lower || f / s <= x - upper;
    let [in_x, mixed, in_f] = if is_clamped {
        [-s, 1.0, 0.0]
    } else {
        [0.0, 0.0, s.recip()]
    };
    Curvature { in_x, mixed, in_f }
}

/// [`term`] for four pairs with the bounds 0 and ∞. `None` where something may overflow.
#[inline(always)]
pub fn four_terms(
    Alpha {
        value: alpha,
        inverse,
        c,
    }: Alpha,
    a: f64x4,
    f: f64x4,
) -> Option<[f64x4; 3]> {
    let (alpha, inverse, c) = (splat(alpha), splat(inverse), splat(c));
    if !(alpha * (a.abs() + f.abs())).cmp_lt(splat(1e100)).all() {
        return None;
    }
    let (long_is_clamped, short_is_clamped) = ((alpha * f).cmp_ge(a), (inverse * f).cmp_ge(a));
    let by_region = |neither, long, short, both| {
        long_is_clamped.blend(
            short_is_clamped.blend(both, long),
            short_is_clamped.blend(short, neither),
        )
    };
    let product = (alpha - f64x4::ONE) * a * f;
    Some([
        by_region(
            c * f * f,
            inverse * (product - f64x4::HALF * (a - f) * (a - f)),
            product + f64x4::HALF * alpha * (a - f) * (a - f),
            c * a * a,
        ),
        by_region(f64x4::ZERO, f - inverse * a, alpha * a - f, (c + c) * a),
        by_region((c + c) * f, a - inverse * f, alpha * f - a, f64x4::ZERO),
    ])
}
