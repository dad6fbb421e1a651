//! A point of a complementarity problem.

use super::derivatives::gradient;
use super::findings::{Inspection, Pair, Theorem33, all_of};
use super::subspace::{Vector, unit};
use super::tableau::{Column, Tableau};
use crate::judge::{GivenPoint, Sign};

pub fn inspect(point: &GivenPoint) -> Inspection {
    let (problem, x) = (point.here.problem, &point.here.x);
    let (mut pairs, mut allowed) = (Vec::new(), Vec::new());
    for (i, &sign) in point.signs.iter().enumerate() {
        let (lower, upper) = (problem.lower[i], problem.upper[i]);
        // Whether F has a sign that is excused, where it may be positive and where negative.
        let is_right = |may_be_positive: bool, may_be_negative: bool| match sign {
            _ if !problem.range(i).contains(x[i]) => Some(false),
            Sign::Zero => Some(true),
            Sign::Positive => Some(may_be_positive),
            Sign::Negative => Some(may_be_negative),
            Sign::Open => (may_be_positive && may_be_negative).then_some(true),
            Sign::Undefined => Some(false),
        };
        allowed.push(is_right(lower.is_finite(), upper.is_finite()));
        let is_on_bound = lower < upper && (x[i] == lower || x[i] == upper);
        pairs.push(Pair {
            name: problem.name(i),
            value: if sign == Sign::Zero {
                0.0
            } else {
                point.rows[i].value
            },
            sign,
            holds: is_right(x[i] == lower, x[i] == upper),
            degenerate: (!is_on_bound || sign != Sign::Open)
                .then_some(is_on_bound && sign == Sign::Zero),
        });
    }
    let kkt = match all_of(&Vec::from_iter(pairs.iter().map(|pair| pair.holds))) {
        Some(false) => Some(false),
        _ => point.accepts(x.clone()).then_some(true),
    };
    let gradients: Option<Vec<Vector>> = (0..x.len()).map(|i| gradient(point, i)).collect();
    let smooth = gradients.is_some();
    let theorem = || {
        let is_strict = |pair: &Pair| pair.degenerate.map(|is_degenerate| !is_degenerate);
        let nondegenerate = all_of(&Vec::from_iter(pairs.iter().map(is_strict)));
        let independent = gradients.and_then(|gradients| are_independent(point, gradients));
        Theorem33 {
            nondegenerate,
            independent,
            applies: all_of(&[nondegenerate, independent, Some(problem.is_standard())]),
        }
    };
    Inspection {
        x: x.clone(),
        feasible: all_of(&allowed),
        smooth,
        kkt,
        theorem: (kkt == Some(true)).then(theorem),
        pairs,
        ..Inspection::default()
    }
}

fn are_independent(point: &GivenPoint, gradients: Vec<Vector>) -> Option<bool> {
    let (problem, n) = (point.here.problem, gradients.len());
    let column = |(i, gradient)| Column {
        entries: match problem.is_inside(i, point.here.x[i]) {
            true => gradient,
            false => unit(n, i),
        },
        is_free: true,
    };
    let columns = Vec::from_iter(gradients.into_iter().enumerate().map(column));
    Tableau::spanning(&columns, n).is_independent()
}
