//! The operators of a method, by MATLAB's rules.

use super::room::{Fallible, Fault, Room};
use super::systems::{SINGULAR, solve};
use super::value::{SINGLE, Value};
use crate::problem::expression::Binary;
use crate::syntax::{Comparator, Relation};
use crate::vector::{add_scaled, dot, scale};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    ByEntry(Binary),
    Times,
    Over,
    /// `A\b`
    Under,
    Power,
    Compare(Comparator),
    And,
    Or,
}

const UNEQUAL_SIZES: Fault = Fault::Unfit("so they do not fit entry by entry");

impl Operator {
    pub fn apply(self, left: Value, right: Value, room: &Room) -> Fallible<Value> {
        let [is_left_single, is_right_single] = [left.shape() == SINGLE, right.shape() == SINGLE];
        match self {
            // These are most of the work, so they go four entries at a time.
            Self::ByEntry(Binary::Add) => sum(left, 1.0, right, room),
            Self::ByEntry(Binary::Subtract) => sum(left, -1.0, right, room),
            Self::Times if is_left_single => scaled(right, left.entries()[0], room),
            Self::Times if is_right_single => scaled(left, right.entries()[0], room),
            Self::ByEntry(operation) => {
                let [left, right] = spread([left, right], room)?;
                pairwise(left, right, room, &|a, b| operation.value(a, b))
            }
            Self::Times => product(&left, &right, room),
            Self::Over if is_left_single && is_square(&right) => Err(Fault::Unfit(
                "so this has two meanings: write inv(…) for the inverse, or ./ for each entry",
            )),
            Self::Over if is_left_single || is_right_single => {
                Self::ByEntry(Binary::Divide).apply(left, right, room)
            }
            Self::Over if is_square(&right) && left.shape()[1] == 1 => Err(Fault::Unfit(
                "so / does not apply. To solve A*d = b, write A\\b",
            )),
            Self::Over if is_square(&right) => {
                let (matrix, sides) = (transposed(&right, room)?, transposed(&left, room)?);
                transposed(&solve(&matrix, &sides, room)?, room)
            }
            Self::Over => Err(Fault::Unfit(
                "so / does not apply. For each entry, write ./",
            )),
            Self::Under if left.number() == Some(0.0) => Err(SINGULAR),
            Self::Under if is_left_single => Self::Over.apply(right, left, room),
            Self::Under => solve(&left, &right, room),
            Self::Power if is_square(&left) => matrix_power(left, &right, room),
            Self::Power => Self::ByEntry(Binary::Power).apply(left, right, room),
            Self::Compare(comparator) => test(left, right, room, &|a, b| holds(comparator, a, b)),
            Self::And => test(left, right, room, &|a, b| a != 0.0 && b != 0.0),
            Self::Or => test(left, right, room, &|a, b| a != 0.0 || b != 0.0),
        }
    }
}

fn is_square(value: &Value) -> bool {
    matches!(value.shape(), [rows, columns] if rows == columns && rows > 1)
}

fn holds(comparator: Comparator, a: f64, b: f64) -> bool {
    match comparator {
        Comparator::Weak(Relation::AtMost) => a <= b,
        Comparator::Weak(Relation::AtLeast) => a >= b,
        Comparator::Weak(Relation::Equal) => a == b,
        Comparator::Below => a < b,
        Comparator::Above => a > b,
        Comparator::Unequal => a != b,
    }
}

/// A comparison with an undefined value is neither true nor false.
fn test(
    left: Value,
    right: Value,
    room: &Room,
    holds: &dyn Fn(f64, f64) -> bool,
) -> Fallible<Value> {
    let truth = |a: f64, b: f64| match a.is_nan() || b.is_nan() {
        true => f64::NAN,
        false => f64::from(holds(a, b)),
    };
    Ok(pairwise(left, right, room, &truth)?.masked(true))
}

/// `left` + `sign`·`right`
fn sum(left: Value, sign: f64, right: Value, room: &Room) -> Fallible<Value> {
    match (left, right) {
        (Value::Array(mut result), Value::Array(right)) if result.shape == right.shape => {
            let array = room.own(&mut result)?;
            array.is_mask = false;
            add_scaled(&mut array.entries, sign, &right.entries);
            Ok(Value::Array(result))
        }
        (left, right) => pairwise(left, right, room, &|a, b| a + sign * b),
    }
}

fn scaled(value: Value, factor: f64, room: &Room) -> Fallible<Value> {
    let Value::Array(mut result) = value else {
        return Ok(Value::Number(factor * value.entries()[0]));
    };
    let array = room.own(&mut result)?;
    array.is_mask = false;
    scale(&mut array.entries, factor);
    Ok(Value::Array(result))
}

/// A number beside an array applies to each entry.
pub fn pairwise(
    left: Value,
    right: Value,
    room: &Room,
    operation: &dyn Fn(f64, f64) -> f64,
) -> Fallible<Value> {
    match (left, right) {
        (Value::Array(mut result), Value::Array(right)) => {
            let are_empty = result.entries.is_empty() && right.entries.is_empty();
            if result.shape != right.shape && !are_empty {
                return Err(UNEQUAL_SIZES);
            }
            let array = room.own(&mut result)?;
            array.is_mask = false;
            for (entry, &other) in array.entries.iter_mut().zip(&right.entries) {
                *entry = operation(*entry, other);
            }
            Ok(Value::Array(result))
        }
        (left, Value::Number(b) | Value::Truth(b)) => map(left, room, |a| operation(a, b)),
        (Value::Number(a) | Value::Truth(a), right) => map(right, room, |b| operation(a, b)),
    }
}

pub fn map(value: Value, room: &Room, operation: impl Fn(f64) -> f64) -> Fallible<Value> {
    match value {
        Value::Number(a) | Value::Truth(a) => Ok(Value::Number(operation(a))),
        Value::Array(mut result) => {
            let array = room.own(&mut result)?;
            array.is_mask = false;
            for entry in &mut array.entries {
                *entry = operation(*entry);
            }
            Ok(Value::Array(result))
        }
    }
}

/// Beside a matrix, a column stands for each of its columns, and a row for each of its rows.
fn spread(mut pair: [Value; 2], room: &Room) -> Fallible<[Value; 2]> {
    for side in 0..2 {
        let (shape, vector) = (pair[1 - side].shape(), &pair[side]);
        let is_column = vector.shape() == [shape[0], 1];
        if !shape.contains(&1) && (is_column || vector.shape() == [1, shape[1]]) {
            let entry = |row, column| vector.entries()[if is_column { row } else { column }];
            pair[side] = Value::of(shape, room.filled(shape, &entry)?);
        }
    }
    Ok(pair)
}

pub fn product(left: &Value, right: &Value, room: &Room) -> Fallible<Value> {
    let ([rows, inner], [others, columns]) = (left.shape(), right.shape());
    if inner != others {
        return Err(Fault::Unfit(match left.shape() == right.shape() {
            true => {
                "so they cannot be multiplied. Write a'*b for the inner product, or a.*b for each entry"
            }
            false => "so they cannot be multiplied",
        }));
    }
    let (mut entries, left) = (room.zeros([rows, columns])?, left.entries());
    let sums = entries.chunks_mut(rows.max(1));
    for (sum, weights) in sums.zip(right.entries().chunks(inner.max(1))) {
        room.budget.spend(left.len() as f64)?;
        if rows == 1 {
            sum[0] = dot(left, weights);
            continue;
        }
        // Zeros cost nothing, so a product with a Jacobian is as cheap as that is sparse.
        for (column, &weight) in left.chunks(rows).zip(weights) {
            if weight != 0.0 {
                add_scaled(sum, weight, column);
            }
        }
    }
    Ok(Value::of([rows, columns], entries))
}

pub fn transposed(value: &Value, room: &Room) -> Fallible<Value> {
    let [rows, columns] = value.shape();
    let entries = room.filled([columns, rows], &|row, column| {
        value.entries()[row * rows + column]
    })?;
    Ok(Value::of([columns, rows], entries).masked(value.is_mask()))
}

pub fn identity(size: usize, room: &Room) -> Fallible<Value> {
    let entries = room.filled([size; 2], &|row, column| f64::from(row == column))?;
    Ok(Value::of([size; 2], entries))
}

fn matrix_power(mut base: Value, exponent: &Value, room: &Room) -> Fallible<Value> {
    let Some(exponent) = exponent.number().filter(|number| number.fract() == 0.0) else {
        return Err(Fault::Unfit(
            "and the power of a matrix needs a whole exponent. For each entry, write .^",
        ));
    };
    let mut power = identity(base.shape()[0], room)?;
    if exponent < 0.0 {
        base = solve(&base, &power, room)?;
    }
    let mut bits = exponent.abs() as u64;
    while bits > 0 {
        if bits % 2 == 1 {
            power = product(&power, &base, room)?;
        }
        bits /= 2;
        if bits > 0 {
            base = product(&base, &base, room)?;
        }
    }
    Ok(power)
}
