//! Ψ: φ = ½p², with p(a, b) = √(a² + b²) − a − b.

use wide::{CmpGe, CmpGt, CmpLt, f64x4};

use super::{Curvature, Guarantee, Profile, Term};
use crate::vector::splat;

pub const PROFILE: Profile = Profile {
    symbol: "Ψ",
    name: "Fischer–Burmeister",
    formula: "(sqrt(a^2 + b^2) - a - b)^2/2",
    term: |_, x, f, lower, upper| term(x, f, lower, upper),
    curvature: |_, x, f, lower, upper| curvature(x, f, lower, upper),
    guarantee: Some(Guarantee {
        needs_definite: false,
        source: "Theorem 2.5",
    }),
    feels_both: true,
    is_homogeneous: true,
};

/// Radii whose squares neither overflow nor vanish.
const SAFE: std::ops::Range<f64> = 1e-150..1e150;

/// p and its partials. At the origin, where p has a kink, they are one element of its generalised
/// gradient.
#[inline(always)]
pub(super) fn root(a: f64, b: f64) -> Term {
    let radius = (a * a + b * b).sqrt();
    if !SAFE.contains(&radius) {
        return extreme_root(a, b);
    }
    let (larger, smaller) = if a > b { (a, b) } else { (b, a) };
    // radius − larger, which cancels in that form. Both p and its small partial come from it.
    let excess = if larger > 0.0 {
        smaller * smaller / (radius + larger)
    } else {
        radius - larger
    };
    let inverse = 1.0 / radius;
    let (in_larger, in_smaller) = (-excess * inverse, smaller * inverse - 1.0);
    let (in_x, in_f) = if a > b {
        (in_larger, in_smaller)
    } else {
        (in_smaller, in_larger)
    };
    Term {
        value: excess - smaller,
        in_x,
        in_f,
    }
}

/// p is homogeneous, so it can be rescaled where the squares would overflow or vanish.
#[cold]
fn extreme_root(a: f64, b: f64) -> Term {
    if !(a.is_finite() && b.is_finite()) {
        return Term::UNDEFINED;
    }
    let scale = a.abs().max(b.abs());
    if scale == 0.0 {
        let slope = std::f64::consts::FRAC_1_SQRT_2 - 1.0;
        return Term {
            value: 0.0,
            in_x: slope,
            in_f: slope,
        };
    }
    let unit = root(a / scale, b / scale);
    Term {
        value: unit.value * scale,
        ..unit
    }
}

/// The equation p(x − l, p(u − x, −F)) = 0 that holds exactly at a solution, with its partials.
#[inline(always)]
pub fn equation(x: f64, f: f64, lower: f64, upper: f64) -> Term {
    let inner = if upper == f64::INFINITY {
        Term {
            value: f,
            in_x: 0.0,
            in_f: 1.0,
        }
    } else {
        let term = root(upper - x, -f);
        Term {
            value: term.value,
            in_x: -term.in_x,
            in_f: -term.in_f,
        }
    };
    if lower == f64::NEG_INFINITY {
        return Term {
            value: -inner.value,
            in_x: -inner.in_x,
            in_f: -inner.in_f,
        };
    }
    let outer = root(x - lower, inner.value);
    if upper == f64::INFINITY {
        return outer;
    }
    Term {
        value: outer.value,
        in_x: outer.in_x + outer.in_f * inner.in_x,
        in_f: outer.in_f * inner.in_f,
    }
}

#[inline(always)]
pub fn term(x: f64, f: f64, lower: f64, upper: f64) -> Term {
    equation(x, f, lower, upper).half_squared()
}

/// The second partials of p. At the origin it has none, and its factor in φ's is 0.
pub(super) fn root_curvature(a: f64, b: f64) -> Curvature {
    let radius = a.hypot(b).max(f64::MIN_POSITIVE);
    let (cosine, sine) = (a / radius, b / radius);
    Curvature {
        in_x: sine * sine / radius,
        mixed: -cosine * sine / radius,
        in_f: cosine * cosine / radius,
    }
}

/// The chain rule for [`equation`].
fn curvature(x: f64, f: f64, lower: f64, upper: f64) -> Curvature {
    let inner = equation(x, f, f64::NEG_INFINITY, upper);
    let (value, in_x, in_f) = (-inner.value, -inner.in_x, -inner.in_f);
    let of_inner = match upper {
        f64::INFINITY => Curvature::default(),
        _ => root_curvature(upper - x, -f),
    };
    let of_equation = if lower == f64::NEG_INFINITY {
        Curvature::default().plus(-1.0, of_inner)
    } else {
        let outer = root_curvature(x - lower, value);
        let through = Curvature {
            in_x: outer.in_x + in_x * (2.0 * outer.mixed + outer.in_f * in_x),
            mixed: in_f * (outer.mixed + outer.in_f * in_x),
            in_f: outer.in_f * in_f * in_f,
        };
        through.plus(root(x - lower, value).in_f, of_inner)
    };
    of_equation.half_squared(equation(x, f, lower, upper))
}

/// [`term`] for four pairs with the bounds 0 and ∞. `None` where one of them needs rescaling.
#[inline(always)]
pub fn four_terms(a: f64x4, b: f64x4) -> Option<[f64x4; 3]> {
    let radius = (a * a + b * b).sqrt();
    if !(radius.cmp_ge(splat(SAFE.start)) & radius.cmp_lt(splat(SAFE.end))).all() {
        return None;
    }
    let a_leads = a.cmp_gt(b);
    let (larger, smaller) = (a_leads.blend(a, b), a_leads.blend(b, a));
    let excess = larger
        .cmp_gt(f64x4::ZERO)
        .blend(smaller * smaller / (radius + larger), radius - larger);
    let (p, inverse) = (excess - smaller, f64x4::ONE / radius);
    let (in_larger, in_smaller) = (-excess * inverse, smaller * inverse - f64x4::ONE);
    Some([
        f64x4::HALF * p * p,
        p * a_leads.blend(in_larger, in_smaller),
        p * a_leads.blend(in_smaller, in_larger),
    ])
}
