//! Operations over the part of their operands on which they are defined. Here an undefined interval
//! is the empty set.

use super::Interval;

impl Interval {
    /// The hull of the two, of which either may be empty.
    pub fn union(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// The part of `within` that holds a quotient by a `divisor` other than 0.
    pub fn quotients_within(self, divisor: Self, within: Self) -> Self {
        if divisor.excludes_zero() {
            return (self / divisor).intersection(within);
        }
        let by_side = |end: f64, dividend: Self| match end > 0.0 {
            true => (dividend * Self::new((Self::ONE / Self::point(end)).low, f64::INFINITY))
                .intersection(within),
            false => Self::UNDEFINED,
        };
        by_side(divisor.high, self).union(by_side(-divisor.low, -self))
    }

    /// The part of `within` that, times some number of `factor`, can lie in `self`.
    pub fn cofactors_within(self, factor: Self, within: Self) -> Self {
        if self.contains(0.0) && factor.contains(0.0) {
            within
        } else {
            self.quotients_within(factor, within)
        }
    }

    /// The part of `within` whose absolute value lies in `self`.
    pub fn with_either_sign_within(self, within: Self) -> Self {
        let sizes = self.intersection(Self::NONNEGATIVE);
        sizes
            .intersection(within)
            .union((-sizes).intersection(within))
    }

    pub fn ln_where_defined(self) -> Self {
        match () {
            _ if self.low > 0.0 => self.ln(),
            _ if self.high > 0.0 => Self::new(f64::NEG_INFINITY, Self::point(self.high).ln().high),
            _ => Self::UNDEFINED,
        }
    }

    pub fn pow_where_defined(self, exponent: Self) -> Self {
        let power = self.pow(exponent);
        if power.is_defined() || !(self.is_defined() && exponent.is_defined()) {
            return power;
        }
        let is_whole = exponent.low == exponent.high && exponent.low.fract() == 0.0;
        let may_be_whole = exponent.low.ceil() <= exponent.high;
        let base = if is_whole {
            self
        } else {
            self.intersection(Self::NONNEGATIVE)
        };
        match () {
            _ if may_be_whole && !is_whole && self.low < 0.0 => Self::ENTIRE,
            _ if exponent.low > 0.0 => base.pow(exponent),
            _ if exponent.high < 0.0 => {
                Self::ONE.quotients_within(base.pow(-exponent), Self::ENTIRE)
            }
            _ if base.is_defined() => Self::NONNEGATIVE,
            _ => Self::UNDEFINED,
        }
    }
}
