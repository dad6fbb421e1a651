//! Vectors of fractions or intervals, and the subspaces that they span.

use std::cmp::Ordering;

use crate::interval::Numeral;
use crate::vector::largest_magnitude;

pub type Vector = Vec<Numeral>;

pub const ONE: Numeral = Numeral::ratio(1, 1);

pub fn unit(n: usize, j: usize) -> Vector {
    let mut vector = vec![Numeral::ZERO; n];
    vector[j] = ONE;
    vector
}

#[inline(never)]
pub fn dot(u: &[Numeral], v: &[Numeral]) -> Numeral {
    (u.iter().zip(v)).fold(Numeral::ZERO, |sum, (&a, &b)| sum + a * b)
}

#[inline(never)]
pub fn add_scaled(sum: &mut [Numeral], factor: Numeral, v: &[Numeral]) {
    for (entry, &term) in sum.iter_mut().zip(v) {
        if !(factor.is_zero() || term.is_zero()) {
            *entry = *entry + factor * term;
        }
    }
}

pub fn scaled(factor: Numeral, v: &[Numeral]) -> Vector {
    let mut product = vec![Numeral::ZERO; v.len()];
    add_scaled(&mut product, factor, v);
    product
}

/// Whether it is proved to be below 0.
pub fn is_negative(number: Numeral) -> bool {
    number.sign() == Some(Ordering::Less)
}

/// What may be 0 is shown as 0, and not as its rounding.
pub fn shown(number: Numeral) -> f64 {
    match number.sign() {
        None if number.enclosure().is_bounded() => 0.0,
        _ => number.value + 0.0,
    }
}

#[inline(never)]
pub fn all_shown(vector: &[Numeral]) -> Vec<f64> {
    vector.iter().copied().map(shown).collect()
}

/// What is left of `vector` beside an orthogonal `basis`.
pub fn rejection(vector: &[Numeral], basis: &[Vector]) -> Vector {
    let mut rest = vector.to_vec();
    for known in basis {
        add_scaled(&mut rest, -(dot(vector, known) / dot(known, known)), known);
    }
    rest
}

/// A basis of the same space, by Gram and Schmidt. Lengths are left, since they need roots.
pub fn orthogonal(vectors: &[Vector]) -> Vec<Vector> {
    let mut basis = Vec::new();
    for vector in vectors {
        basis.push(rejection(vector, &basis));
    }
    basis
}

/// With a largest entry of ±1.
pub fn normalised(vector: &[Numeral]) -> Vec<f64> {
    let entries = all_shown(vector);
    let size = largest_magnitude(&entries);
    entries.into_iter().map(|entry| entry / size).collect()
}
