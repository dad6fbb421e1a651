//! The rounding error of one operation, found exactly, so that a result is widened only on the side
//! where it erred.
//!
//! WebAssembly has no rounding modes and no fused multiply-add, so these are Knuth's and Dekker's
//! transformations.

use std::ops::Range;

use super::Interval;

/// Magnitudes for which Dekker's product neither overflows nor loses its error to underflow.
const SAFE: Range<f64> = 1e-140..1e140;
/// 2²⁷ + 1, which splits a double into halves whose products are exact.
const SPLITTER: f64 = 134_217_729.0;

/// a + b − `rounded`, exactly.
fn sum_error(a: f64, b: f64, rounded: f64) -> f64 {
    let absorbed = rounded - a;
    (a - (rounded - absorbed)) + (b - absorbed)
}

/// a·b − `rounded`, exactly; NaN where that cannot be found.
fn product_error(a: f64, b: f64, rounded: f64) -> f64 {
    if !(SAFE.contains(&a.abs()) && SAFE.contains(&b.abs())) {
        return f64::NAN;
    }
    let split = |value: f64| {
        let spread = SPLITTER * value;
        let head = spread - (spread - value);
        (head, value - head)
    };
    let ((a_head, a_tail), (b_head, b_tail)) = (split(a), split(b));
    ((a_head * b_head - rounded) + a_head * b_tail + a_tail * b_head) + a_tail * b_tail
}

/// Holds `rounded` plus an error of which only the sign is used. NaN stands for either sign.
fn corrected(rounded: f64, error: f64) -> Interval {
    match error {
        0.0 => Interval::point(rounded),
        _ if error > 0.0 && error.is_finite() => Interval::new(rounded, rounded.next_up()),
        _ if error < 0.0 && error.is_finite() => Interval::new(rounded.next_down(), rounded),
        _ => Interval::rounded_to(rounded),
    }
}

/// Underflow must not cost a product or quotient its sign.
fn with_sign_of(result: Interval, a: f64, b: f64) -> Interval {
    if (a > 0.0) == (b > 0.0) {
        Interval {
            low: result.low.max(0.0),
            ..result
        }
    } else {
        Interval {
            high: result.high.min(0.0),
            ..result
        }
    }
}

pub fn sum(a: f64, b: f64) -> Interval {
    corrected(a + b, sum_error(a, b, a + b))
}

/// An infinite end stands for large finite numbers, so 0·∞ is 0.
pub fn product(a: f64, b: f64) -> Interval {
    if a == 0.0 || b == 0.0 {
        return Interval::ZERO;
    }
    with_sign_of(corrected(a * b, product_error(a, b, a * b)), a, b)
}

/// `b` is not 0.
pub fn quotient(a: f64, b: f64) -> Interval {
    if a == 0.0 || b.is_infinite() {
        return Interval::ZERO;
    }
    let rounded = a / b;
    let back = rounded * b;
    let remainder = (a - back) - product_error(rounded, b, back);
    with_sign_of(corrected(rounded, remainder * b.signum()), a, b)
}

/// `a` is not negative.
pub fn root(a: f64) -> Interval {
    if a == 0.0 {
        return Interval::ZERO;
    }
    let rounded = a.sqrt();
    let back = rounded * rounded;
    corrected(rounded, (a - back) - product_error(rounded, rounded, back))
}

/// A sum of products in about twice the working precision (Ogita, Rump and Oishi's Dot2).
#[derive(Clone, Copy, Default)]
pub struct AccurateSum {
    rounded: f64,
    error: f64,
}

impl AccurateSum {
    pub fn add_product(&mut self, a: f64, b: f64) {
        let product = a * b;
        let sum = self.rounded + product;
        let error = product_error(a, b, product);
        self.error +=
            sum_error(self.rounded, product, sum) + if error.is_nan() { 0.0 } else { error };
        self.rounded = sum;
    }

    pub fn value(self) -> f64 {
        if self.rounded.is_finite() {
            self.rounded + self.error
        } else {
            self.rounded
        }
    }
}

/// An enclosure of a sum of products that stays narrow when they cancel, since their errors are
/// summed apart.
#[derive(Clone, Copy)]
pub struct EnclosedSum {
    rounded: f64,
    error: Interval,
}

impl EnclosedSum {
    pub const ZERO: Self = Self {
        rounded: 0.0,
        error: Interval::ZERO,
    };

    pub fn add_product(&mut self, a: f64, b: f64) {
        let rounded = a * b;
        let error = product_error(a, b, rounded);
        if error.is_nan() {
            self.error = self.error + product(a, b);
            return;
        }
        let total = self.rounded + rounded;
        self.error = self.error + sum(error, sum_error(self.rounded, rounded, total));
        self.rounded = total;
    }

    pub fn value(self) -> Interval {
        Interval::point(self.rounded) + self.error
    }
}
