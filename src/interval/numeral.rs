//! A constant as it was meant: `0.1` is one tenth, not the double nearest to it.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::fraction::Fraction;
use super::{Interval, UNDERFLOWED};

/// A computed value that is off by more than this share has lost digits by cancelling, and the
/// known fraction takes its place.
const CANCELLED: f64 = 64.0 * f64::EPSILON;

/// The double that the methods compute with, and what is known of the true number.
/// Arithmetic is exact while the fractions fit, and goes on in intervals after that.
#[derive(Clone, Copy, Debug)]
pub struct Numeral {
    pub value: f64,
    truth: Truth,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Truth {
    Exactly(Fraction),
    Within(Interval),
}

impl Numeral {
    pub const ZERO: Self = Self::ratio(0, 1);
    pub const INFINITY: Self = Self {
        value: f64::INFINITY,
        truth: Truth::Within(Interval::point(f64::INFINITY)),
    };

    /// Of small terms that are the lowest already.
    pub const fn ratio(numerator: i64, denominator: i64) -> Self {
        Self {
            value: numerator as f64 / denominator as f64,
            truth: Truth::Exactly(Fraction::ratio(numerator, denominator)),
        }
    }

    /// The double itself.
    pub fn exactly(value: f64) -> Self {
        let truth = Fraction::of_double(value)
            .map_or(Truth::Within(Interval::point(value)), Truth::Exactly);
        Self { value, truth }
    }

    /// What a text means by digits such as `1.25e-3`. `None` if they are no number.
    pub fn written(text: &str) -> Option<Self> {
        if let Some(short) = Self::short_decimal(text) {
            return Some(short);
        }
        let value: f64 = text.parse().ok()?;
        if !value.is_finite() {
            return Some(Self::exactly(value));
        }
        Some(match Fraction::of_decimal(text) {
            Some(fraction) => Self {
                value,
                truth: Truth::Exactly(fraction),
            },
            // It is too small for a double, and its sign is all that is left.
            None if value == 0.0 => Self::rounded_to(0f64.next_up().copysign(value)),
            None => Self::rounded_to(value),
        })
    }

    /// Most numbers have no sign, no exponent and at most 15 digits. Such a one is the quotient of
    /// two doubles, which one division rounds correctly.
    fn short_decimal(text: &str) -> Option<Self> {
        const MOST_DIGITS: usize = 15;
        let (mut digits, mut scale, mut has_point) = (0, 1, false);
        if text.len() > MOST_DIGITS || matches!(text, "" | ".") {
            return None;
        }
        for byte in text.bytes() {
            match byte {
                b'0'..=b'9' => {
                    (digits, scale) = (
                        10 * digits + i64::from(byte - b'0'),
                        if has_point { 10 * scale } else { 1 },
                    )
                }
                b'.' if !has_point => has_point = true,
                _ => return None,
            }
        }
        Some(Self {
            value: digits as f64 / scale as f64,
            truth: Truth::Exactly(Fraction::over_power_of_ten(digits, scale)),
        })
    }

    /// The shortest decimal that rounds to `value`.
    pub fn shortest(value: f64) -> Self {
        Self::written(&format!("{value:e}")).expect("a double prints as a number")
    }

    /// The decimal that rounds to `value`, if it has so few digits that rounding cannot have made
    /// it.
    pub fn plain(value: f64) -> Option<Self> {
        Self::written(&format!("{value:.11e}")).filter(|short| short.value == value)
    }

    /// `computed` is what floating point has made of `fraction`.
    fn of_fraction(computed: f64, fraction: Fraction) -> Self {
        let nearest = fraction.approximation();
        let is_faithful = (computed - nearest).abs() <= CANCELLED * nearest.abs();
        Self {
            value: if is_faithful { computed } else { nearest },
            truth: Truth::Exactly(fraction),
        }
    }

    /// A number such as π, of which `value` is the nearest double.
    pub fn rounded_to(value: f64) -> Self {
        Self::within(value, Interval::rounded_to(value))
    }

    pub fn within(value: f64, range: Interval) -> Self {
        if range.low == range.high {
            return Self::exactly(range.low);
        }
        // Like 1e-400, exp(−800) must not pass for 0.
        let value = if value == 0.0 && range.magnitude() < UNDERFLOWED {
            0f64.next_up().copysign(value)
        } else {
            value
        };
        Self {
            value,
            truth: Truth::Within(range),
        }
    }

    pub fn enclosure(self) -> Interval {
        match self.truth {
            Truth::Exactly(fraction) => fraction.enclosure(),
            Truth::Within(range) => range,
        }
    }

    /// About how far `value` is from the true number.
    pub fn error(self) -> f64 {
        match self.truth {
            Truth::Exactly(fraction) if matches!(fraction.terms(), Some((_, 1))) => 0.0,
            Truth::Exactly(_) => f64::EPSILON * self.value.abs(),
            Truth::Within(range) if range.is_bounded() => range.width(),
            Truth::Within(_) => 0.0,
        }
    }

    /// Whether the true number is the double `value`.
    pub fn is_exactly(self, value: f64) -> bool {
        match self.as_fraction() {
            Some((small @ -2..=2, 1)) => small as f64 == value,
            _ => self.enclosure() == Interval::point(value),
        }
    }

    pub fn is_finite(self) -> bool {
        self.value.is_finite()
    }

    pub fn is_zero(self) -> bool {
        match self.truth {
            Truth::Exactly(fraction) => fraction.terms().is_some_and(|terms| terms.0 == 0),
            Truth::Within(range) => range.is_zero(),
        }
    }

    /// How the true number compares with 0, if that is known.
    pub fn sign(self) -> Option<Ordering> {
        match self.enclosure() {
            range if range.low > 0.0 => Some(Ordering::Greater),
            range if range.high < 0.0 => Some(Ordering::Less),
            range => range.is_zero().then_some(Ordering::Equal),
        }
    }

    /// How it compares with `other`, if that is known.
    pub fn order(self, other: Self) -> Option<Ordering> {
        match self.as_fraction().zip(other.as_fraction()) {
            Some(((own, below), (others, under))) if below == under => Some(own.cmp(&others)),
            _ => (self - other).sign(),
        }
    }

    /// A guess, where rounding hides the difference. Like sin(π) and 0, numbers that agree in every
    /// digit are nearly always equal; unless, as in 1 + 10⁻²⁰, a single rounding has lost a term.
    pub fn likely_order(self, other: Self) -> Ordering {
        let gap = self.enclosure() - other.enclosure();
        match gap {
            _ if gap.width() > f64::EPSILON * self.value.abs() + UNDERFLOWED => Ordering::Equal,
            Interval { low: 0.0, .. } => Ordering::Greater,
            Interval { high: 0.0, .. } => Ordering::Less,
            _ => Ordering::Equal,
        }
    }

    /// The number to the power `exponent`, if that is known to be a fraction. `value` is that power
    /// in floating point.
    pub fn exact_power(self, exponent: Self, value: f64) -> Option<Self> {
        let Truth::Exactly(base) = self.truth else {
            return None;
        };
        let power = match exponent.as_fraction()? {
            (whole, 1) => base.power(whole)?,
            (halves, 2) => base.square_root()?.power(halves)?,
            _ => return None,
        };
        Some(Self::of_fraction(value, power))
    }

    /// `None` unless both are whole numbers of which every digit is known, and `divisor` is
    /// positive.
    pub fn remainder(self, divisor: Self) -> Option<f64> {
        let whole = |number: Self| {
            Some(number.value)
                .filter(|value| value.fract() == 0.0 && number.enclosure().width() < 1.0)
        };
        Some(whole(self)?.rem_euclid(whole(divisor).filter(|&divisor| divisor > 0.0)?))
    }

    /// The numerator and the denominator, if it is known exactly and they fit.
    pub fn as_fraction(self) -> Option<(i64, i64)> {
        if let Truth::Exactly(fraction) = self.truth {
            fraction.terms()
        } else {
            None
        }
    }

    fn combined(self, other: Self, value: f64, operation: Operation) -> Self {
        let fraction = match (self.truth, other.truth) {
            (Truth::Exactly(a), Truth::Exactly(b)) => (operation.0)(a, b),
            _ => None,
        };
        match fraction {
            Some(fraction) => Self::of_fraction(value, fraction),
            None => Self::within(value, (operation.1)(self.enclosure(), other.enclosure())),
        }
    }

    /// The same for equal numerals, and seldom for others.
    pub fn fingerprint(&self) -> u64 {
        let truth = match self.truth {
            Truth::Exactly(fraction) => fraction.terms().map_or(0, |terms| terms.0 as u64),
            Truth::Within(range) => range.high.to_bits().wrapping_sub(range.low.to_bits()),
        };
        self.value.to_bits() ^ truth.rotate_left(16)
    }

    fn key(self) -> (u64, Option<Fraction>, [u64; 2]) {
        match self.truth {
            Truth::Exactly(fraction) => (self.value.to_bits(), Some(fraction), [0; 2]),
            Truth::Within(range) => (
                self.value.to_bits(),
                None,
                [range.low.to_bits(), range.high.to_bits()],
            ),
        }
    }
}

/// One operation on fractions and on intervals.
type Operation = (
    fn(Fraction, Fraction) -> Option<Fraction>,
    fn(Interval, Interval) -> Interval,
);

/// Bit for bit, so that equal constants can share a node.
impl PartialEq for Numeral {
    fn eq(&self, other: &Self) -> bool {
        self.value.to_bits() == other.value.to_bits() && self.key() == other.key()
    }
}

impl Eq for Numeral {}

impl Neg for Numeral {
    type Output = Self;

    fn neg(self) -> Self {
        let truth = match self.truth {
            Truth::Exactly(fraction) => Truth::Exactly(fraction.negated()),
            Truth::Within(range) => Truth::Within(-range),
        };
        Self {
            value: -self.value,
            truth,
        }
    }
}

impl Add for Numeral {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.combined(
            other,
            self.value + other.value,
            (Fraction::plus, Interval::add),
        )
    }
}

impl Sub for Numeral {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Numeral {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        self.combined(
            other,
            self.value * other.value,
            (Fraction::times, Interval::mul),
        )
    }
}

impl Div for Numeral {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        self.combined(
            other,
            self.value / other.value,
            (|a, b| a.times(b.inverse()?), Interval::div),
        )
    }
}
