//! Formulas that print themselves as text, and know their exact value.

use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use super::rational::{ONE, Rational, ZERO, whole};

#[derive(Clone, Debug)]
pub enum Formula {
    Number(Rational),
    /// Counted from 0, and printed from x1.
    Variable(usize),
    Apply(Operation, Vec<Formula>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operation {
    Sum,
    Product,
    Square,
    Abs,
    Min,
    Max,
    Step,
    Sign,
    /// Only of 1 or of what is not positive, where it is rational or undefined.
    Sqrt,
    /// Likewise.
    Ln,
    /// Of the two sides of the relation, and then the two cases.
    If(&'static str),
}

use Formula::{Apply, Number, Variable};
use Operation::{Abs, If, Ln, Max, Min, Product, Sign, Sqrt, Square, Step, Sum};

impl Operation {
    pub fn of(self, arguments: impl IntoIterator<Item = Formula>) -> Formula {
        Apply(self, arguments.into_iter().collect())
    }

    fn value(self, arguments: &[Rational]) -> Option<Rational> {
        let first = arguments[0];
        match self {
            Sum => Some(arguments.iter().copied().sum()),
            Product => Some(first * arguments[1]),
            Square => Some(first * first),
            Abs => Some(first.abs()),
            Min => arguments.iter().copied().min(),
            Max => arguments.iter().copied().max(),
            Step => Some(whole((first >= ZERO).into())),
            Sign => Some(first.sign()),
            Sqrt | Ln if first > ZERO && first != ONE => panic!("{self:?} is not exact here"),
            Sqrt => (first >= ZERO).then_some(first),
            Ln => (first == ONE).then_some(ZERO),
            If(relation) if holds(first, relation, arguments[1]) => Some(arguments[2]),
            If(_) => Some(arguments[3]),
        }
    }
}

pub fn holds<T: PartialOrd>(left: T, relation: &str, right: T) -> bool {
    match relation {
        "<" => left < right,
        "<=" => left <= right,
        ">=" => left >= right,
        ">" => left > right,
        "=" => left == right,
        _ => panic!("{relation} is no relation"),
    }
}

/// Σ slopes[i]·x[i].
pub fn linear(slopes: &[Rational]) -> Formula {
    Sum.of((0..slopes.len()).map(|i| slopes[i] * Variable(i)))
}

impl Formula {
    /// `None` outside the domain.
    pub fn value(&self, x: &[Rational]) -> Option<Rational> {
        match self {
            Number(number) => Some(*number),
            Variable(i) => Some(x[*i]),
            Apply(operation, arguments) => {
                let values: Option<Vec<_>> = arguments.iter().map(|part| part.value(x)).collect();
                operation.value(&values?)
            }
        }
    }

    /// With `inner` in the place of every variable.
    pub fn after(&self, inner: &Formula) -> Formula {
        match self {
            Number(_) => self.clone(),
            Variable(_) => inner.clone(),
            Apply(operation, arguments) => {
                operation.of(arguments.iter().map(|part| part.after(inner)))
            }
        }
    }
}

impl Add for Formula {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Sum.of([self, other])
    }
}

impl Add<Rational> for Formula {
    type Output = Self;
    fn add(self, number: Rational) -> Self {
        match number {
            ZERO => self,
            _ => self + Number(number),
        }
    }
}

impl Sub<Rational> for Formula {
    type Output = Self;
    fn sub(self, number: Rational) -> Self {
        self + -number
    }
}

impl Mul<Formula> for Rational {
    type Output = Formula;
    fn mul(self, formula: Formula) -> Formula {
        match self {
            ONE => formula,
            _ => Product.of([Number(self), formula]),
        }
    }
}

/// The sign moves inward, so that a maximum becomes a minimum.
impl Neg for Formula {
    type Output = Self;
    fn neg(self) -> Self {
        match self {
            Number(number) => Number(-number),
            Apply(Sum, terms) => Sum.of(terms.into_iter().map(Neg::neg)),
            Apply(Max, terms) => Min.of(terms.into_iter().map(Neg::neg)),
            Apply(Min, terms) => Max.of(terms.into_iter().map(Neg::neg)),
            Apply(Product, factors) => Product.of([-factors[0].clone(), factors[1].clone()]),
            other => -ONE * other,
        }
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (operation, arguments) = match self {
            Number(number) => return write!(formatter, "{number}"),
            Variable(i) => return write!(formatter, "x{}", i + 1),
            Apply(operation, arguments) => (operation, arguments),
        };
        let parts: Vec<String> = arguments.iter().map(Formula::to_string).collect();
        let text = match operation {
            Sum => parts.join(" + ").replace("+ -", "- "),
            Product if matches!(arguments[1], Apply(Sum | Product, _)) => {
                format!("{}*({})", parts[0], parts[1])
            }
            Product => parts.join("*"),
            Square => format!("({})^2", parts[0]),
            If(relation) => format!("if({} {relation} {})", parts[0], parts[1..].join(", ")),
            function => format!("{function:?}({})", parts.join(", ")).to_lowercase(),
        };
        formatter.write_str(&text)
    }
}
