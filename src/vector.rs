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
    let (fours, rest) = v.as_chunks::<4>();
    // Times 0, a finite number is 0 and any other is NaN.
    let mut zeros = f64x4::ZERO;
    for &four in fours {
        zeros += f64x4::new(four) * f64x4::ZERO;
    }
    zeros.to_array() == [0.0; 4] && rest.iter().all(|entry| entry.is_finite())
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

/// `u == v`, four entries at a time.
pub fn are_equal(u: &[f64], v: &[f64]) -> bool {
    let ((fours, rest), (others, last_others)) = (u.as_chunks::<4>(), v.as_chunks::<4>());
    for (&four, &other) in fours.iter().zip(others) {
        if f64x4::new(four) != f64x4::new(other) {
            return false;
        }
    }
    u.len() == v.len() && rest == last_others
}

pub fn scale(v: &mut [f64], factor: f64) {
    let (fours, rest) = v.as_chunks_mut::<4>();
    for four in fours {
        *four = (splat(factor) * f64x4::new(*four)).to_array();
    }
    rest.iter_mut().for_each(|entry| *entry *= factor);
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_place_counts_in_a_test_by_fours() {
        let plain = [f64::MAX, -1.0, 0.0, 1e-320, 2.0, 3.0, -f64::MAX, 4.0, 5.0];
        assert!(all_finite(&plain) && are_equal(&plain, &plain));
        assert!(!are_equal(&plain[..4], &plain[..8]));
        for place in 0..plain.len() {
            for odd in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
                let mut changed = plain;
                changed[place] = odd;
                assert!(!all_finite(&changed) && !are_equal(&plain, &changed));
            }
        }
    }
}
