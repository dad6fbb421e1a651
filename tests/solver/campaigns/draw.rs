//! Random numbers and formulas of one variable. They are coarse, so that kinks, jumps, roots and
//! bounds often coincide.

use std::ops::RangeInclusive;

use fastrand::Rng;

use super::formula::Formula::{self, Number, Variable};
use super::formula::Operation::{Abs, If, Ln, Max, Min, Sign, Sqrt, Step};
use super::rational::{ONE, Rational, ZERO, ratio, whole};

pub const RELATIONS: [&str; 4] = ["<", "<=", ">=", ">"];

/// Drawn in 32 bits, so that a browser gets the same cases.
pub fn count(rng: &mut Rng, range: RangeInclusive<u32>) -> usize {
    rng.u32(range) as usize
}

pub fn one_of<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[count(rng, 0..=choices.len() as u32 - 1)].clone()
}

pub fn integer(rng: &mut Rng, range: RangeInclusive<i32>) -> Rational {
    whole(rng.i32(range).into())
}

pub fn tenths(rng: &mut Rng, range: RangeInclusive<i32>) -> Rational {
    ratio(rng.i32(range).into(), 10)
}

pub fn sign(rng: &mut Rng) -> Rational {
    one_of(rng, &[ONE, -ONE])
}

/// A whole number, which a double holds, or a decimal, which it seldom does.
pub fn number(rng: &mut Rng) -> Rational {
    if rng.bool() {
        integer(rng, -2..=4)
    } else {
        tenths(rng, -20..=40)
    }
}

pub fn positive(rng: &mut Rng) -> Rational {
    if rng.bool() {
        integer(rng, 1..=3)
    } else {
        tenths(rng, 1..=30)
    }
}

pub fn nonzero(rng: &mut Rng) -> Rational {
    sign(rng) * positive(rng)
}

pub fn affine(rng: &mut Rng) -> Formula {
    nonzero(rng) * (Variable(0) - number(rng))
}

/// Continuous and piecewise linear.
pub fn kink(rng: &mut Rng) -> Formula {
    let term = match rng.u32(0..7) {
        0 | 1 => Abs.of([Variable(0) - number(rng)]),
        2 => Min.of([affine(rng), Number(number(rng))]),
        3 => Max.of([affine(rng), affine(rng)]),
        4 | 5 => {
            let inner = sign(rng) * Abs.of([Variable(0) - number(rng)]);
            one_of(rng, &[Min, Max]).of([inner, Number(number(rng))])
        }
        _ => Abs.of([Abs.of([Variable(0) - number(rng)]) - positive(rng)]),
    };
    nonzero(rng) * term
}

pub fn jump(rng: &mut Rng, at: Rational) -> Formula {
    let cases = match rng.u32(0..4) {
        0 => return nonzero(rng) * Step.of([sign(rng) * (Variable(0) - at)]),
        1 => return nonzero(rng) * Sign.of([Variable(0) - at]),
        2 => [Number(nonzero(rng)), Number(ZERO)],
        _ => [affine(rng), affine(rng)],
    };
    let condition = [Variable(0), Number(at)];
    If(one_of(rng, &RELATIONS)).of(condition.into_iter().chain(cases))
}

/// Defined on a half-line only, with no slope there that would warn of its end.
pub fn level_domain(rng: &mut Rng) -> Formula {
    let inside = sign(rng) * (Variable(0) - number(rng));
    match rng.u32(0..3) {
        0 => Sqrt.of([Sign.of([inside])]),
        1 => Sqrt.of([Min.of([inside, Number(ZERO)])]),
        _ => Ln.of([Step.of([inside])]),
    }
}

/// `base` and one or two kinks or jumps. Many of the jumps are at `critical`.
pub fn broken(rng: &mut Rng, base: Formula, critical: Rational) -> Formula {
    (0..rng.u32(1..=2)).fold(base, |sum, _| {
        let elsewhere = number(rng);
        sum + match rng.u32(0..5) {
            0 | 1 => kink(rng),
            2 => jump(rng, critical),
            _ => jump(rng, elsewhere),
        }
    })
}
