//! Exact fractions, for as long as they fit in 64 bits.

use super::Interval;

/// Two decimals of this many digits never round to the same double.
pub const FAITHFUL_DIGITS: usize = 15;

/// In lowest terms, with a positive denominator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fraction {
    numerator: i64,
    denominator: i64,
}

impl Fraction {
    fn new(numerator: i64, denominator: i64) -> Option<Self> {
        let (mut common, mut rest) = (numerator.checked_abs()?, denominator.checked_abs()?);
        while rest != 0 {
            (common, rest) = (rest, common % rest);
        }
        let divisor = common * denominator.signum();
        Some(Self { numerator: numerator.checked_div(divisor)?, denominator: denominator / divisor })
    }

    /// The double itself.
    pub fn of_double(value: f64) -> Option<Self> {
        const LARGEST: f64 = (1u64 << 53) as f64;
        let (mut numerator, mut denominator) = (value, 1i64);
        while numerator.fract() != 0.0 {
            (numerator, denominator) = (2.0 * numerator, denominator.checked_mul(2)?);
        }
        (numerator.abs() <= LARGEST).then_some(Self { numerator: numerator as i64, denominator })
    }

    /// The one decimal of at most [`FAITHFUL_DIGITS`] digits that rounds to `value`.
    pub fn of_decimal(value: f64) -> Option<Self> {
        const LARGEST: f64 = 10u64.pow(FAITHFUL_DIGITS as u32) as f64;
        let mut denominator = 1i64;
        loop {
            let digits = (value * denominator as f64).round();
            if digits.abs() > LARGEST {
                return None;
            }
            if digits / denominator as f64 == value {
                return Self::new(digits as i64, denominator);
            }
            denominator = denominator.checked_mul(10)?;
        }
    }

    pub fn enclosure(self) -> Interval {
        let whole = |number: i64| match number.unsigned_abs() <= 1 << 53 {
            true => Interval::point(number as f64),
            false => Interval::rounded_to(number as f64),
        };
        if self.denominator == 1 { whole(self.numerator) } else { whole(self.numerator) / whole(self.denominator) }
    }

    pub fn negated(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }

    pub fn inverse(self) -> Option<Self> {
        Self::new(self.denominator, self.numerator)
    }

    pub fn plus(self, other: Self) -> Option<Self> {
        let ratio = Self::new(self.denominator, other.denominator)?;
        let own = self.numerator.checked_mul(ratio.denominator)?;
        let others = other.numerator.checked_mul(ratio.numerator)?;
        Self::new(own.checked_add(others)?, self.denominator.checked_mul(ratio.denominator)?)
    }

    /// Cancels crosswise first, so that only a result that is too large overflows.
    pub fn times(self, other: Self) -> Option<Self> {
        let left = Self::new(self.numerator, other.denominator)?;
        let right = Self::new(other.numerator, self.denominator)?;
        Self::new(left.numerator.checked_mul(right.numerator)?, left.denominator.checked_mul(right.denominator)?)
    }
}
