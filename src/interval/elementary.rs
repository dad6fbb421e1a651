//! The elementary functions on intervals.
//!
//! Values come from the crate `libm`, pinned so that they are the same on every platform.

use std::f64::consts::{FRAC_PI_2, PI};

use super::{Interval, rounding};

/// libm's functions err by at most 2 units in the last place. Twice that is allowed for.
const ULPS: usize = 4;
/// Up to this exponent a whole power is a chain of products, which keeps exact results exact.
const LARGEST_CHAINED_POWER: f64 = 64.0;
const UNIT: Interval = Interval {
    low: -1.0,
    high: 1.0,
};

fn widened(value: f64) -> Interval {
    (0..ULPS).fold(Interval::point(value), |range, _| {
        Interval::new(range.low.next_down(), range.high.next_up())
    })
}

impl Interval {
    pub fn pi() -> Self {
        Self::rounded_to(PI)
    }

    /// A function that is monotone on this interval, and known to pass exactly through the point
    /// `exact`.
    fn monotone(self, function: fn(f64) -> f64, exact: (f64, f64)) -> Self {
        let at = |end: f64| {
            if end == exact.0 {
                Self::point(exact.1)
            } else {
                widened(function(end))
            }
        };
        if self.low == self.high {
            at(self.low)
        } else {
            at(self.low).hull(at(self.high))
        }
    }

    fn defined_if(self, holds: bool) -> Self {
        if holds { self } else { Self::UNDEFINED }
    }

    pub fn sqrt(self) -> Self {
        let radicand = self.defined_if(self.low >= 0.0);
        Self::new(
            rounding::root(radicand.low).low,
            rounding::root(radicand.high).high,
        )
    }

    pub fn exp(self) -> Self {
        self.monotone(libm::exp, (0.0, 1.0))
            .intersection(Self::NONNEGATIVE)
    }

    pub fn ln(self) -> Self {
        self.defined_if(self.low > 0.0)
            .monotone(libm::log, (1.0, 0.0))
    }

    pub fn sinh(self) -> Self {
        self.monotone(libm::sinh, (0.0, 0.0))
    }

    pub fn cosh(self) -> Self {
        self.abs().monotone(libm::cosh, (0.0, 1.0)).max(Self::ONE)
    }

    pub fn tanh(self) -> Self {
        self.monotone(libm::tanh, (0.0, 0.0)).intersection(UNIT)
    }

    pub fn asin(self) -> Self {
        self.defined_if(self.magnitude() <= 1.0)
            .monotone(libm::asin, (0.0, 0.0))
    }

    pub fn acos(self) -> Self {
        self.defined_if(self.magnitude() <= 1.0)
            .monotone(libm::acos, (1.0, 0.0))
    }

    pub fn atan(self) -> Self {
        self.monotone(libm::atan, (0.0, 0.0))
    }

    pub fn sin(self) -> Self {
        self.wave(libm::sin, (0.0, 0.0), Self::rounded_to(FRAC_PI_2))
    }

    pub fn cos(self) -> Self {
        self.wave(libm::cos, (0.0, 1.0), Self::ZERO)
    }

    pub fn tan(self) -> Self {
        let has_pole = self.may_meet(Self::rounded_to(FRAC_PI_2), Self::pi());
        self.defined_if(!has_pole).monotone(libm::tan, (0.0, 0.0))
    }

    /// A sine with its maximum at `crest`. Between its extremes it is monotone.
    fn wave(self, function: fn(f64) -> f64, exact: (f64, f64), crest: Self) -> Self {
        if !self.is_bounded() {
            return UNIT.defined_if(self.is_defined());
        }
        let period = Self::point(2.0) * Self::pi();
        let mut range = self.monotone(function, exact);
        if self.may_meet(crest, period) {
            range.high = 1.0;
        }
        if self.may_meet(crest + Self::pi(), period) {
            range.low = -1.0;
        }
        range.intersection(UNIT)
    }

    /// False only if no point `phase + k·period` lies in the interval.
    fn may_meet(self, phase: Self, period: Self) -> bool {
        let turns = (self - phase) / period;
        !turns.is_bounded() || turns.low.ceil() <= turns.high
    }

    /// A negative base needs an exponent that is exactly a whole number.
    pub fn pow(self, exponent: Self) -> Self {
        if exponent.low == exponent.high && exponent.low.fract() == 0.0 {
            return self.whole_power(exponent.low);
        }
        let is_defined = self.low > 0.0 || (self.low == 0.0 && exponent.low > 0.0);
        let at = |base: f64, exponent: f64| match base {
            0.0 | 1.0 => Self::point(base),
            _ => widened(libm::pow(base, exponent)).intersection(Self::NONNEGATIVE),
        };
        self.defined_if(is_defined).over_corners(exponent, at)
    }

    fn whole_power(self, exponent: f64) -> Self {
        if exponent < 0.0 {
            return (Self::ONE / self).whole_power(-exponent);
        }
        let at = |base: f64| match exponent <= LARGEST_CHAINED_POWER {
            true => (0..exponent as usize).fold(Self::ONE, |power, _| power * Self::point(base)),
            false => widened(libm::pow(base, exponent)),
        };
        let base = if exponent % 2.0 == 0.0 {
            self.abs()
        } else {
            self
        };
        at(base.low)
            .hull(at(base.high))
            .defined_if(self.is_defined())
    }
}
