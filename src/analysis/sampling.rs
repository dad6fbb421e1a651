//! Sets of starts.

use fastrand::Rng;

/// A start in [0, 20]ⁿ with one decimal, so that it is easy to read.
pub fn tidy_start(n: usize, seed: u64) -> Vec<f64> {
    let mut rng = Rng::with_seed(seed);
    (0..n).map(|_| f64::from(rng.u32(0..=200)) / 10.0).collect()
}
