//! The few vector operations that every method needs.

/// Storage for a vector. Arrays let the compiler unroll the loops of small problems.
pub trait Vector: Clone + AsRef<[f64]> + AsMut<[f64]> {
    fn zeros(n: usize) -> Self;
}

impl Vector for Vec<f64> {
    fn zeros(n: usize) -> Self {
        vec![0.0; n]
    }
}

#[inline(always)]
pub fn dot(u: &[f64], v: &[f64]) -> f64 {
    u.iter().zip(v).map(|(a, b)| a * b).sum()
}

#[inline(always)]
pub fn norm(v: &[f64]) -> f64 {
    dot(v, v).sqrt()
}

pub fn largest_magnitude(v: &[f64]) -> f64 {
    v.iter().fold(0.0, |largest, entry| largest.max(entry.abs()))
}

pub fn all_finite(v: &[f64]) -> bool {
    v.iter().all(|entry| entry.is_finite())
}

/// `sum += factor · v`
#[inline(always)]
pub fn add_scaled(sum: &mut [f64], factor: f64, v: &[f64]) {
    for (entry, term) in sum.iter_mut().zip(v) {
        *entry += factor * term;
    }
}

/// `point = origin + step · direction`
#[inline(always)]
pub fn set_along(point: &mut [f64], origin: &[f64], step: f64, direction: &[f64]) {
    for ((entry, from), along) in point.iter_mut().zip(origin).zip(direction) {
        *entry = from + step * along;
    }
}
