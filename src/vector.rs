//! The few vector operations that every method needs.

use wide::f64x4;

/// A build for size compiles `f64x4::splat`, and so any product with a scalar, to a loop through
/// memory.
#[inline(always)]
pub fn splat(value: f64) -> f64x4 {
    f64x4::new([value, value, value, value])
}

#[inline(always)]
pub fn dot(u: &[f64], v: &[f64]) -> f64 {
    u.iter().zip(v).map(|(a, b)| a * b).sum()
}

/// [`dot`] in four partial sums, which need not wait for each other. It rounds differently.
pub fn long_dot(u: &[f64], v: &[f64]) -> f64 {
    let ((fours, rest), (others, last_others)) =
        (u.as_chunks::<4>(), v[..u.len()].as_chunks::<4>());
    let mut sums = f64x4::ZERO;
    for (&four, &other) in fours.iter().zip(others) {
        sums += f64x4::new(four) * f64x4::new(other);
    }
    let [first, second, third, fourth] = sums.to_array();
    (first + second) + (third + fourth) + dot(rest, last_others)
}

pub fn norm(v: &[f64]) -> f64 {
    dot(v, v).sqrt()
}

/// `f64::max` for a `known` that is no NaN. In wasm, that one is a call.
#[inline(always)]
pub fn larger(known: f64, other: f64) -> f64 {
    if other > known { other } else { known }
}

#[inline(always)]
pub fn smaller(known: f64, other: f64) -> f64 {
    if other < known { other } else { known }
}

pub fn largest_magnitude(v: &[f64]) -> f64 {
    v.iter()
        .fold(0.0, |largest, entry| larger(largest, entry.abs()))
}

pub fn all_finite(v: &[f64]) -> bool {
    v.iter().all(|entry| entry.is_finite())
}

/// `sum += factor · v`. It is the inner loop of a dense factorisation, and a build for size would
/// not vectorise it.
#[inline(always)]
pub fn add_scaled(sum: &mut [f64], factor: f64, v: &[f64]) {
    let ((fours, rest), (terms, last_terms)) = (sum.as_chunks_mut::<4>(), v.as_chunks::<4>());
    for (four, terms) in fours.iter_mut().zip(terms) {
        *four = (f64x4::new(*four) + splat(factor) * f64x4::new(*terms)).to_array();
    }
    rest.iter_mut()
        .zip(last_terms)
        .for_each(|(entry, term)| *entry += factor * term);
}

/// `point = origin + step · direction`
#[inline(always)]
pub fn set_along(point: &mut [f64], origin: &[f64], step: f64, direction: &[f64]) {
    for ((entry, from), along) in point.iter_mut().zip(origin).zip(direction) {
        *entry = from + step * along;
    }
}

/// The indices `0..count` in order of `key`, equal keys staying in order. Every sort of its own
/// would add several kilobytes to the download.
#[inline(never)]
fn ranking(count: usize, key: &dyn Fn(usize) -> f64) -> Vec<usize> {
    let mut keyed: Vec<(f64, usize)> = (0..count).map(|i| (key(i), i)).collect();
    keyed.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    keyed.into_iter().map(|entry| entry.1).collect()
}

/// `items` in order of `key`, by [`ranking`].
pub fn sorted_by<T: Clone>(items: &[T], key: impl Fn(&T) -> f64) -> Vec<T> {
    ranking(items.len(), &|i| key(&items[i]))
        .into_iter()
        .map(|i| items[i].clone())
        .collect()
}
