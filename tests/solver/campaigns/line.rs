//! The real line, cut into points and open intervals on which a formula is one polynomial.

use fastrand::Rng;

use super::draw;
use super::formula::Formula::{self, Apply};
use super::formula::Operation::{Abs, If, Max, Min, Sign, Step};
use super::rational::{ONE, Rational, TWO, ZERO, whole};

/// `solved` promises seven digits. One is given up, since entries below 1 are measured against 1.
pub const SOLVED_WITHIN: f64 = 1e-6;

/// A point where its ends are equal, and otherwise an open interval. `None` is infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cell {
    pub low: Option<Rational>,
    pub high: Option<Rational>,
}

impl Cell {
    pub fn at(point: Rational) -> Self {
        Self {
            low: Some(point),
            high: Some(point),
        }
    }

    pub fn point(self) -> Option<Rational> {
        self.low.filter(|_| self.low == self.high)
    }

    pub fn surrounds(self, x: Rational) -> bool {
        self.low.is_none_or(|low| low < x) && self.high.is_none_or(|high| x < high)
    }

    /// Three evenly spaced points inside.
    pub fn samples(self) -> [Rational; 3] {
        let (origin, spacing) = match (self.low, self.high) {
            (Some(low), Some(high)) => (low, (high - low) / whole(4)),
            (Some(low), None) => (low, ONE),
            (None, Some(high)) => (high, -ONE),
            (None, None) => (ZERO, ONE),
        };
        [1, 2, 3].map(|i| origin + whole(i) * spacing)
    }

    pub fn distance(self, x: f64) -> f64 {
        let below = self.low.map_or(0.0, |low| -low.offset_of(x));
        let above = self.high.map_or(0.0, |high| high.offset_of(x));
        below.max(above).max(0.0)
    }

    /// Relative to x, or to 1 if that is larger.
    pub fn is_near(self, x: f64, tolerance: f64) -> bool {
        x.is_finite() && self.distance(x) <= tolerance * x.abs().max(1.0)
    }
}

/// From left to right: an interval, a point, an interval, and so on.
pub fn cells(mut cuts: Vec<Rational>) -> Vec<Cell> {
    cuts.sort();
    cuts.dedup();
    let (mut cells, mut low) = (Vec::new(), None);
    for cut in cuts {
        let high = Some(cut);
        cells.extend([Cell { low, high }, Cell::at(cut)]);
        low = high;
    }
    cells.push(Cell { low, high: None });
    cells
}

/// a·x² + b·x + c.
#[derive(Clone, Copy, Debug)]
pub struct Quadratic {
    pub a: Rational,
    pub b: Rational,
    pub c: Rational,
}

impl Quadratic {
    /// What `formula` is on an interval without a breakpoint, if it is defined there.
    pub fn of(formula: &Formula, interval: Cell) -> Option<Self> {
        let [x, y, z] = interval.samples();
        let slope = |p, q| Some((formula.value(&[q])? - formula.value(&[p])?) / (q - p));
        let a = (slope(y, z)? - slope(x, y)?) / (z - x);
        let b = slope(x, y)? - a * (x + y);
        let c = formula.value(&[x])? - (a * x + b) * x;
        Some(Self { a, b, c })
    }

    pub fn value(self, x: Rational) -> Rational {
        (self.a * x + self.b) * x + self.c
    }

    pub fn slope(self, x: Rational) -> Rational {
        TWO * self.a * x + self.b
    }
}

/// Where a formula of one variable may change from one polynomial to another.
pub fn breakpoints(formula: &Formula) -> Vec<Rational> {
    let Apply(operation, arguments) = formula else {
        return Vec::new();
    };
    let mut points: Vec<_> = arguments.iter().flat_map(breakpoints).collect();
    let first = arguments[0].clone();
    match operation {
        Abs | Step | Sign => points.extend(sign_changes(&first)),
        Min | Max | If(_) => points.extend(sign_changes(&(first + -arguments[1].clone()))),
        _ => {}
    }
    points
}

/// Where the sign of a piecewise linear formula may change.
pub fn sign_changes(formula: &Formula) -> Vec<Rational> {
    let mut points = breakpoints(formula);
    for interval in cells(points.clone()).into_iter().step_by(2) {
        let Some(Quadratic { a, b, c }) = Quadratic::of(formula, interval) else {
            continue;
        };
        assert_eq!(a, ZERO, "{formula} is not piecewise linear");
        if b != ZERO && interval.surrounds(-c / b) {
            points.push(-c / b);
        }
    }
    points
}

/// The closed range of a variable.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub lower: Option<Rational>,
    pub upper: Option<Rational>,
}

impl Bounds {
    pub fn random(rng: &mut Rng) -> Self {
        let lower = draw::number(rng) - ONE;
        let upper = lower + TWO * draw::positive(rng);
        let (lower, upper) = match rng.u32(0..6) {
            0 | 1 => (None, None),
            2 => (Some(ZERO), None),
            3 => (Some(lower), None),
            _ => (Some(lower), Some(upper)),
        };
        Self { lower, upper }
    }

    pub fn ends(self) -> impl Iterator<Item = Rational> {
        self.lower.into_iter().chain(self.upper)
    }

    pub fn contain(self, x: Rational) -> bool {
        self.lower.is_none_or(|lower| lower <= x) && self.upper.is_none_or(|upper| x <= upper)
    }

    pub fn text(self, name: &str) -> String {
        match (self.lower, self.upper) {
            (None, None) => format!("{name} free"),
            (Some(lower), None) => format!("{name} >= {lower}"),
            (None, Some(upper)) => format!("-inf <= {name} <= {upper}"),
            (Some(lower), Some(upper)) => format!("{lower} <= {name} <= {upper}"),
        }
    }
}
