//! The operations of the formula language, with their values and slopes.

use std::f64::consts::{LN_2, LN_10};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Negate,
    Square,
    Exp,
    Ln,
    /// The slope of ln: 1/x, but undefined for x < 0, so that a KKT system keeps its model's
    /// domain.
    LnSlope,
    Log10,
    Log2,
    Sqrt,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Abs,
    Sign,
    /// 1 for x ≥ 0, else 0.
    Step,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    /// A product that is 0 wherever its second factor is, whatever the first. It switches branches
    /// of a gradient off.
    Gate,
    Divide,
    Power,
    Min,
    Max,
}

/// The functions of one argument by name. The first name of each is the one printed.
pub const FUNCTIONS: [(&str, Unary); 21] = [
    ("exp", Unary::Exp),
    ("ln", Unary::Ln),
    ("log", Unary::Ln),
    ("log10", Unary::Log10),
    ("log2", Unary::Log2),
    ("sqrt", Unary::Sqrt),
    ("sin", Unary::Sin),
    ("cos", Unary::Cos),
    ("tan", Unary::Tan),
    ("asin", Unary::Asin),
    ("arcsin", Unary::Asin),
    ("acos", Unary::Acos),
    ("arccos", Unary::Acos),
    ("atan", Unary::Atan),
    ("arctan", Unary::Atan),
    ("sinh", Unary::Sinh),
    ("cosh", Unary::Cosh),
    ("tanh", Unary::Tanh),
    ("abs", Unary::Abs),
    ("sign", Unary::Sign),
    ("step", Unary::Step),
];

impl Unary {
    #[inline]
    pub fn value(self, a: f64) -> f64 {
        match self {
            Self::Negate => -a,
            Self::Square => a * a,
            Self::Exp => a.exp(),
            Self::Ln => a.ln(),
            Self::LnSlope if a < 0.0 => f64::NAN,
            Self::LnSlope => 1.0 / a,
            Self::Log10 => a.log10(),
            Self::Log2 => a.log2(),
            Self::Sqrt => a.sqrt(),
            Self::Sin => a.sin(),
            Self::Cos => a.cos(),
            Self::Tan => a.tan(),
            Self::Asin => a.asin(),
            Self::Acos => a.acos(),
            Self::Atan => a.atan(),
            Self::Sinh => a.sinh(),
            Self::Cosh => a.cosh(),
            Self::Tanh => a.tanh(),
            Self::Abs => a.abs(),
            Self::Sign if a == 0.0 => 0.0,
            Self::Sign => a.signum(),
            Self::Step if a.is_nan() => a,
            Self::Step => f64::from(a >= 0.0),
        }
    }

    /// The derivative at `a`, where the operation gives `value`. At a kink it is a subgradient.
    #[inline]
    pub fn slope(self, a: f64, value: f64) -> f64 {
        match self {
            Self::Negate => -1.0,
            Self::Square => 2.0 * a,
            Self::Exp => value,
            Self::Ln => 1.0 / a,
            Self::LnSlope => -value * value,
            Self::Log10 => 1.0 / (a * LN_10),
            Self::Log2 => 1.0 / (a * LN_2),
            Self::Sqrt => 0.5 / value,
            Self::Sin => a.cos(),
            Self::Cos => -a.sin(),
            Self::Tan => 1.0 + value * value,
            Self::Asin => 1.0 / (1.0 - a * a).sqrt(),
            Self::Acos => -1.0 / (1.0 - a * a).sqrt(),
            Self::Atan => 1.0 / (1.0 + a * a),
            Self::Sinh => a.cosh(),
            Self::Cosh => a.sinh(),
            Self::Tanh => a.cosh().powi(-2),
            Self::Abs => Self::Sign.value(a),
            Self::Sign | Self::Step => 0.0,
        }
    }
}

impl Binary {
    // A call costs more than most of these, and a build for size would make one.
    #[inline(always)]
    pub fn value(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Gate if b == 0.0 => 0.0,
            Self::Multiply | Self::Gate => a * b,
            Self::Divide => a / b,
            // `powf`, `min` and `max` would all hide an undefined argument.
            _ if a.is_nan() || b.is_nan() => f64::NAN,
            Self::Power => a.powf(b),
            Self::Min => a.min(b),
            Self::Max => a.max(b),
        }
    }

    /// The derivatives in `a` and in `b`, where the operation gives `value`.
    #[inline(always)]
    pub fn slopes(self, a: f64, b: f64, value: f64) -> (f64, f64) {
        match self {
            Self::Add => (1.0, 1.0),
            Self::Subtract => (1.0, -1.0),
            Self::Multiply | Self::Gate => (b, a),
            Self::Divide => (1.0 / b, -value / b),
            Self::Power => (
                if b == 0.0 { 0.0 } else { b * a.powf(b - 1.0) },
                if value == 0.0 { 0.0 } else { value * a.ln() },
            ),
            Self::Min => (f64::from(a <= b), f64::from(a > b)),
            Self::Max => (f64::from(a >= b), f64::from(a < b)),
        }
    }
}
