//! Exact fractions. An overflow is a fault of the oracle, and panics.

use std::cmp::Ordering;
use std::fmt;
use std::iter::Sum;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// In lowest terms, with a positive denominator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rational {
    numerator: i128,
    denominator: i128,
}

pub const ZERO: Rational = whole(0);
pub const ONE: Rational = whole(1);
pub const TWO: Rational = whole(2);

pub const fn whole(numerator: i128) -> Rational {
    Rational {
        numerator,
        denominator: 1,
    }
}

pub fn ratio(numerator: i128, denominator: i128) -> Rational {
    assert_ne!(denominator, 0);
    let common = gcd(numerator, denominator) * denominator.signum();
    Rational {
        numerator: numerator / common,
        denominator: denominator / common,
    }
}

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

fn product(a: i128, b: i128) -> i128 {
    a.checked_mul(b).expect("the oracle's fractions overflow")
}

impl Rational {
    pub fn abs(self) -> Self {
        self * self.sign()
    }

    pub fn sign(self) -> Self {
        whole(self.numerator.signum())
    }

    pub fn to_f64(self) -> f64 {
        self.numerator as f64 / self.denominator as f64
    }

    /// x − self. The fused product keeps it accurate even where x is the nearest double.
    pub fn offset_of(self, x: f64) -> f64 {
        let denominator = self.denominator as f64;
        x.mul_add(denominator, -self.numerator as f64) / denominator
    }
}

impl Add for Rational {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let common = gcd(self.denominator, other.denominator);
        let left = product(self.numerator, other.denominator / common);
        let right = product(other.numerator, self.denominator / common);
        ratio(
            left.checked_add(right).unwrap(),
            product(self.denominator, other.denominator / common),
        )
    }
}

impl Neg for Rational {
    type Output = Self;
    fn neg(self) -> Self {
        ratio(-self.numerator, self.denominator)
    }
}

impl Sub for Rational {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Rational {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        ratio(
            product(self.numerator, other.numerator),
            product(self.denominator, other.denominator),
        )
    }
}

impl Div for Rational {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        ratio(
            product(self.numerator, other.denominator),
            product(self.denominator, other.numerator),
        )
    }
}

impl Sum for Rational {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(ZERO, Add::add)
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        (*self - *other).numerator.cmp(&0)
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The exact decimal, which must end.
impl fmt::Display for Rational {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut shifted, mut places) = (self.abs(), 0);
        while shifted.denominator != 1 {
            shifted = shifted * whole(10);
            places += 1;
        }
        let digits = format!("{:01$}", shifted.numerator, places + 1);
        let (units, decimals) = digits.split_at(digits.len() - places);
        let sign = if self.numerator < 0 { "-" } else { "" };
        let point = if places > 0 { "." } else { "" };
        write!(formatter, "{sign}{units}{point}{decimals}")
    }
}
