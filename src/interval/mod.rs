//! Arithmetic that rounding cannot fool: intervals with outward rounding, and numbers as they were
//! written.

mod elementary;
mod fraction;
mod numeral;
mod partial;
pub mod rounding;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

use std::ops::{Add, Div, Mul, Neg, Sub};

pub use numeral::Numeral;

use crate::vector::{larger, smaller};

/// A size this small is at the very end of the range of doubles, where rounding is no longer
/// relative. It comes from underflow, and not from terms that cancel.
pub const UNDERFLOWED: f64 = 1e-300;

/// A closed range that holds a true value. An operation's result holds every value that it can take
/// on its operands.
///
/// If an operation is undefined anywhere on its operands, the result is [`Self::UNDEFINED`], of
/// which nothing is true: every test on it fails. Results that are exact stay exact.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    pub const ZERO: Self = Self::point(0.0);
    pub const ONE: Self = Self::point(1.0);
    pub const UNDEFINED: Self = Self::point(f64::NAN);
    pub const NONNEGATIVE: Self = Self {
        low: 0.0,
        high: f64::INFINITY,
    };
    pub const ENTIRE: Self = Self {
        low: f64::NEG_INFINITY,
        high: f64::INFINITY,
    };

    pub const fn point(value: f64) -> Self {
        Self {
            low: value,
            high: value,
        }
    }

    pub fn new(low: f64, high: f64) -> Self {
        if low <= high {
            Self { low, high }
        } else {
            Self::UNDEFINED
        }
    }

    /// Holds every number that rounds to `value`.
    pub fn rounded_to(value: f64) -> Self {
        Self::new(value.next_down(), value.next_up())
    }

    pub fn around(centre: f64, radius: f64) -> Self {
        Self::point(centre) + Self::new(-radius, radius)
    }

    pub fn is_defined(self) -> bool {
        self.low <= self.high
    }

    pub fn is_bounded(self) -> bool {
        self.low.is_finite() && self.high.is_finite()
    }

    pub fn is_zero(self) -> bool {
        self == Self::ZERO
    }

    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    pub fn excludes_zero(self) -> bool {
        self.low > 0.0 || self.high < 0.0
    }

    /// The largest absolute value.
    pub fn magnitude(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    /// The smallest absolute value.
    pub fn mignitude(self) -> f64 {
        if self.contains(0.0) {
            0.0
        } else {
            self.low.abs().min(self.high.abs())
        }
    }

    /// Only near the middle.
    pub fn midpoint(self) -> f64 {
        if self.low == self.high {
            self.low
        } else {
            0.5 * self.low + 0.5 * self.high
        }
    }

    /// No point of the interval is farther than this from `centre`.
    pub fn reach_from(self, centre: f64) -> f64 {
        (self - Self::point(centre)).magnitude()
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }

    pub fn meets(self, other: Self) -> bool {
        self.low <= other.high && other.low <= self.high
    }

    pub fn hull(self, other: Self) -> Self {
        self.joined(other, smaller, larger)
    }

    pub fn min(self, other: Self) -> Self {
        self.joined(other, smaller, smaller)
    }

    pub fn max(self, other: Self) -> Self {
        self.joined(other, larger, larger)
    }

    /// The part that lies in `other`; undefined if there is none.
    pub fn intersection(self, other: Self) -> Self {
        self.joined(other, larger, smaller)
    }

    #[inline(always)]
    fn joined(
        self,
        other: Self,
        low: impl Fn(f64, f64) -> f64,
        high: impl Fn(f64, f64) -> f64,
    ) -> Self {
        if self.is_defined() && other.is_defined() {
            Self::new(low(self.low, other.low), high(self.high, other.high))
        } else {
            Self::UNDEFINED
        }
    }

    pub fn abs(self) -> Self {
        Self::new(self.mignitude(), self.magnitude())
    }

    pub fn square(self) -> Self {
        let square = self.abs() * self.abs();
        square.max(Self::ZERO)
    }

    /// The hull of `operation` on the four pairs of ends.
    fn over_corners(self, other: Self, operation: impl Fn(f64, f64) -> Self) -> Self {
        if !(self.is_defined() && other.is_defined()) {
            return Self::UNDEFINED;
        }
        let along = |a: f64| match other.low == other.high {
            true => operation(a, other.low),
            false => operation(a, other.low).hull(operation(a, other.high)),
        };
        if self.low == self.high {
            along(self.low)
        } else {
            along(self.low).hull(along(self.high))
        }
    }
}

impl Neg for Interval {
    type Output = Self;

    fn neg(self) -> Self {
        Self {
            low: -self.high,
            high: -self.low,
        }
    }
}

impl Add for Interval {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(
            rounding::sum(self.low, other.low).low,
            rounding::sum(self.high, other.high).high,
        )
    }
}

impl Sub for Interval {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let is_negative = |range: Self| range.high <= 0.0 && range.low < 0.0;
        match () {
            _ if !(self.is_defined() && other.is_defined()) => Self::UNDEFINED,
            _ if self.low == self.high && other.low == other.high => {
                rounding::product(self.low, other.low)
            }
            _ if is_negative(self) => -(-self * other),
            _ if is_negative(other) => -(self * -other),
            _ if self.low < 0.0 && other.low < 0.0 => self.over_corners(other, rounding::product),
            // The signs show which two corners are the ends.
            _ => {
                let least_own = if other.low < 0.0 { self.high } else { self.low };
                let least_other = if self.low < 0.0 {
                    other.high
                } else {
                    other.low
                };
                Self::new(
                    rounding::product(least_own, least_other).low,
                    rounding::product(self.high, other.high).high,
                )
            }
        }
    }
}

impl Div for Interval {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        if other.excludes_zero() {
            self.over_corners(other, rounding::quotient)
        } else {
            Self::UNDEFINED
        }
    }
}
