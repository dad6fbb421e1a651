//! Exact fractions, for as long as they fit in 64 bits.

use super::Interval;

/// Beyond this power of ten, a number is near the end of the range of doubles.
const LARGEST_EXPONENT: u32 = 280;
/// The largest power of ten that is a double.
const EXACT_EXPONENT: i32 = 22;

/// In lowest terms, with a positive denominator, times 10 to the `exponent`. That is 0 unless the
/// terms would not fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fraction {
    numerator: i64,
    denominator: i64,
    exponent: i32,
}

impl Fraction {
    fn new(numerator: i64, denominator: i64) -> Option<Self> {
        let (mut common, mut rest) = (numerator.checked_abs()?, denominator.checked_abs()?);
        // Most numbers are indices, and division is slow.
        if denominator == 1 {
            return Some(Self::ratio(numerator, 1));
        }
        while rest != 0 {
            (common, rest) = (rest, common % rest);
        }
        let divisor = common * denominator.signum();
        Some(Self::ratio(
            numerator.checked_div(divisor)?,
            denominator / divisor,
        ))
    }

    /// Of terms that are the lowest already.
    pub const fn ratio(numerator: i64, denominator: i64) -> Self {
        Self {
            numerator,
            denominator,
            exponent: 0,
        }
    }

    /// Only 2 and 5 can cancel, which takes no slow division.
    pub fn over_power_of_ten(mut numerator: i64, mut power: i64) -> Self {
        while numerator % 5 == 0 && power % 5 == 0 {
            (numerator, power) = (numerator / 5, power / 5);
        }
        let twos = (numerator | power).trailing_zeros();
        Self::ratio(numerator >> twos, power >> twos)
    }

    /// The double itself.
    pub fn of_double(value: f64) -> Option<Self> {
        const LARGEST: f64 = (1u64 << 53) as f64;
        let (mut numerator, mut denominator) = (value, 1i64);
        while numerator.fract() != 0.0 {
            (numerator, denominator) = (2.0 * numerator, denominator.checked_mul(2)?);
        }
        (numerator.abs() <= LARGEST).then_some(Self::ratio(numerator as i64, denominator))
    }

    /// A number such as `-1.25e-3`, of up to 18 significant digits.
    pub fn of_decimal(text: &str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let decimals = mantissa.split_once('.').map_or(0, |parts| parts.1.len());
        let significant = mantissa.trim_end_matches(['0', '.']);
        let zeros = mantissa[significant.len()..].matches('0').count();
        let mut digits = significant.chars().filter_map(|c| c.to_digit(10));
        let size = digits.try_fold(0i64, |size, digit| {
            size.checked_mul(10)?.checked_add(digit.into())
        })?;
        let shift = i32::try_from(zeros).ok()? - i32::try_from(decimals).ok()?;
        let whole = Self::ratio(if text.starts_with('-') { -size } else { size }, 1);
        whole.shifted(exponent.parse::<i32>().ok()?.checked_add(shift)?)
    }

    pub fn enclosure(self) -> Interval {
        let whole = |number: i64| match number.unsigned_abs() <= 1 << 53 {
            true => Interval::point(number as f64),
            false => Interval::rounded_to(number as f64),
        };
        let mut range = whole(self.numerator);
        if self.denominator != 1 {
            range = range / whole(self.denominator);
        }
        let mut left = self.exponent.abs();
        while left > 0 {
            let power = Interval::point((0..left.min(EXACT_EXPONENT)).map(|_| 10.0).product());
            range = if self.exponent > 0 {
                range * power
            } else {
                range / power
            };
            left -= EXACT_EXPONENT;
        }
        range
    }

    /// A double within a few roundings of it.
    pub fn approximation(self) -> f64 {
        match self.exponent {
            0 => self.numerator as f64 / self.denominator as f64,
            _ => self.enclosure().midpoint(),
        }
    }

    pub fn terms(self) -> Option<(i64, i64)> {
        (self.exponent == 0 || self.numerator == 0).then_some((self.numerator, self.denominator))
    }

    pub fn negated(self) -> Self {
        Self {
            numerator: -self.numerator,
            ..self
        }
    }

    pub fn inverse(self) -> Option<Self> {
        Some(Self {
            exponent: -self.exponent,
            ..Self::new(self.denominator, self.numerator)?
        })
    }

    pub fn plus(self, other: Self) -> Option<Self> {
        if self.numerator == 0 || other.numerator == 0 {
            return Some(if self.numerator == 0 { other } else { self });
        }
        if self.exponent == 0 && other.exponent == 0 {
            return self.terms_plus(other);
        }
        let terms = [self, other].map(Self::without_tens);
        let exponent = terms[0].exponent.min(terms[1].exponent);
        let [own, others] =
            terms.map(|term| term.terms_times(power_of_ten(term.exponent - exponent)?));
        own?.terms_plus(others?)?.shifted(exponent)
    }

    pub fn times(self, other: Self) -> Option<Self> {
        let product = |a: Self, b: Self| a.terms_times(b)?.shifted(a.exponent + b.exponent);
        product(self, other).or_else(|| product(self.without_tens(), other.without_tens()))
    }

    pub fn power(self, exponent: i64) -> Option<Self> {
        let base = if exponent < 0 { self.inverse()? } else { self };
        let (numerator, denominator) = base.terms()?;
        let exponent = u32::try_from(exponent.unsigned_abs()).ok()?;
        Self::new(
            numerator.checked_pow(exponent)?,
            denominator.checked_pow(exponent)?,
        )
    }

    /// `None` unless it is the square of a fraction.
    pub fn square_root(self) -> Option<Self> {
        let root = |square: i64| square.checked_isqrt().filter(|root| root * root == square);
        let (numerator, denominator) = self.terms()?;
        Self::new(root(numerator)?, root(denominator)?)
    }

    /// These terms times 10 to the `exponent`, which goes into them if they have room.
    fn shifted(self, exponent: i32) -> Option<Self> {
        if exponent == 0 || self.numerator == 0 {
            return Some(self);
        }
        let folded = power_of_ten(exponent).and_then(|power| self.terms_times(power));
        folded
            .or((exponent.unsigned_abs() <= LARGEST_EXPONENT).then_some(Self { exponent, ..self }))
    }

    /// The same number, with as short terms as the exponent can make them.
    fn without_tens(mut self) -> Self {
        while self.numerator != 0 && self.numerator % 10 == 0 {
            (self.numerator, self.exponent) = (self.numerator / 10, self.exponent + 1);
        }
        while self.denominator % 10 == 0 {
            (self.denominator, self.exponent) = (self.denominator / 10, self.exponent - 1);
        }
        self
    }

    /// This and the next leave out the exponents.
    fn terms_plus(self, other: Self) -> Option<Self> {
        let ratio = Self::new(self.denominator, other.denominator)?;
        let own = self.numerator.checked_mul(ratio.denominator)?;
        let others = other.numerator.checked_mul(ratio.numerator)?;
        Self::new(
            own.checked_add(others)?,
            self.denominator.checked_mul(ratio.denominator)?,
        )
    }

    /// Cancels crosswise first, so that only a result that is too large overflows. That leaves
    /// nothing more to cancel.
    fn terms_times(self, other: Self) -> Option<Self> {
        let left = Self::new(self.numerator, other.denominator)?;
        let right = Self::new(other.numerator, self.denominator)?;
        let numerator = left.numerator.checked_mul(right.numerator)?;
        let denominator = left.denominator.checked_mul(right.denominator)?;
        // The least i64 could not be negated.
        (numerator != i64::MIN).then_some(Self::ratio(numerator, denominator))
    }
}

fn power_of_ten(exponent: i32) -> Option<Fraction> {
    let power = 10i64.checked_pow(exponent.unsigned_abs())?;
    if exponent < 0 {
        Fraction::new(1, power)
    } else {
        Fraction::new(power, 1)
    }
}
