//! The functions of arrays. Those of a formula apply to each entry.

use super::algebra::{Operator, identity, map, pairwise, product, transposed};
use super::indexing::pick;
use super::room::{Fallible, Fault, Room};
use super::systems::solve;
use super::value::{Shape, Value};
use crate::problem::expression::{Binary, FUNCTIONS, Unary};
use crate::problem::spectrum::eigenpairs;
use crate::vector::{all_finite, dot, largest_magnitude, sorted_by};

/// Eigenvalues cannot be interrupted, and at this size they take about a second.
const LARGEST_SPECTRUM: usize = 500;
/// Two entries that should mirror each other may differ by this share of the largest, from rounding.
const ASYMMETRY: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Function {
    Elementary(Unary),
    Floor,
    Ceil,
    Round,
    IsFinite,
    Pow,
    Mod,
    Hypot,
    Norm,
    Dot,
    /// Of the entries of one argument, or by entry of several.
    Fold(Binary),
    Mean,
    Any,
    All,
    Find,
    Sort,
    Length,
    Numel,
    Size,
    IsEmpty,
    Eye,
    Fill(f64),
    Diag,
    Tril,
    Triu,
    Transpose,
    Reverse,
    Inv,
    Eig,
}

/// Each with the fewest and the most arguments.
const OF_ARRAYS: [(&str, Function, [usize; 2]); 35] = [
    ("norm", Function::Norm, [1, 2]),
    ("dot", Function::Dot, [2, 2]),
    ("sum", Function::Fold(Binary::Add), [1, 2]),
    ("prod", Function::Fold(Binary::Multiply), [1, 2]),
    ("mean", Function::Mean, [1, 2]),
    ("min", Function::Fold(Binary::Min), [1, usize::MAX]),
    ("max", Function::Fold(Binary::Max), [1, usize::MAX]),
    ("minimum", Function::Fold(Binary::Min), [1, 1]),
    ("maximum", Function::Fold(Binary::Max), [1, 1]),
    ("any", Function::Any, [1, 1]),
    ("all", Function::All, [1, 1]),
    ("find", Function::Find, [1, 1]),
    ("sort", Function::Sort, [1, 1]),
    ("length", Function::Length, [1, 1]),
    ("numel", Function::Numel, [1, 1]),
    ("size", Function::Size, [1, 2]),
    ("isempty", Function::IsEmpty, [1, 1]),
    ("isfinite", Function::IsFinite, [1, 1]),
    ("eye", Function::Eye, [1, 2]),
    ("zeros", Function::Fill(0.0), [1, 2]),
    ("ones", Function::Fill(1.0), [1, 2]),
    ("diag", Function::Diag, [1, 1]),
    ("tril", Function::Tril, [1, 2]),
    ("triu", Function::Triu, [1, 2]),
    ("transpose", Function::Transpose, [1, 1]),
    ("reverse", Function::Reverse, [1, 1]),
    ("flip", Function::Reverse, [1, 1]),
    ("inv", Function::Inv, [1, 1]),
    ("eig", Function::Eig, [1, 1]),
    ("floor", Function::Floor, [1, 1]),
    ("ceil", Function::Ceil, [1, 1]),
    ("round", Function::Round, [1, 1]),
    ("pow", Function::Pow, [2, 2]),
    ("mod", Function::Mod, [2, 2]),
    ("hypot", Function::Hypot, [2, 2]),
];

impl Function {
    pub const NEGATE: Self = Self::Elementary(Unary::Negate);

    pub fn all() -> impl Iterator<Item = (&'static str, Self, [usize; 2])> {
        let formulas = FUNCTIONS.iter().chain(&[("sqr", Unary::Square)]);
        let formulas =
            formulas.map(|&(name, operation)| (name, Self::Elementary(operation), [1, 1]));
        OF_ARRAYS.iter().copied().chain(formulas)
    }

    /// Whether it has a second result, as in `[least, place] = min(v)`.
    pub fn has_two_results(self) -> bool {
        matches!(
            self,
            Self::Fold(Binary::Min | Binary::Max) | Self::Sort | Self::Size | Self::Eig
        )
    }

    /// Whether its arguments say how large something is.
    pub fn takes_sizes(self) -> bool {
        matches!(self, Self::Eye | Self::Fill(_) | Self::Mod)
    }

    /// There is at least one argument.
    pub fn apply(self, mut arguments: Vec<Value>, room: &Room) -> Fallible<Value> {
        let first = arguments.remove(0);
        let (shape, entries) = (first.shape(), first.entries());
        let option = match (self, arguments.first()) {
            (Self::Norm | Self::Size | Self::Mean | Self::Tril | Self::Triu, Some(option))
            | (Self::Fold(Binary::Add | Binary::Multiply), Some(option)) => Some(
                option
                    .number()
                    .ok_or(Fault::Unfit("which should be a single number"))?,
            ),
            _ => None,
        };
        let each = |value, operation: &dyn Fn(f64) -> f64| map(value, room, operation);
        let count = |count: usize| Ok(Value::Number(count as f64));
        room.budget.spend(entries.len() as f64)?;
        match self {
            Self::Elementary(operation) => each(first, &|a| operation.value(a)),
            Self::Floor => each(first, &f64::floor),
            Self::Ceil => each(first, &f64::ceil),
            Self::Round => each(first, &f64::round),
            Self::IsFinite => Ok(each(first, &|a| f64::from(a.is_finite()))?.masked(true)),
            Self::Pow => Operator::ByEntry(Binary::Power).apply(first, arguments.remove(0), room),
            Self::Mod => pairwise(first, arguments.remove(0), room, &|a, b| {
                a - b * (a / b).floor()
            }),
            Self::Hypot => pairwise(first, arguments.remove(0), room, &f64::hypot),
            Self::Norm => norm(&first, option.unwrap_or(2.0), room).map(Value::Number),
            Self::Dot if arguments[0].len() == entries.len() => {
                Ok(Value::Number(dot(entries, arguments[0].entries())))
            }
            Self::Dot => Err(Fault::Unfit("so they have no inner product")),
            Self::Fold(operation @ (Binary::Min | Binary::Max)) if !arguments.is_empty() => {
                let with = |extreme, next| Operator::ByEntry(operation).apply(extreme, next, room);
                arguments.into_iter().try_fold(first, with)
            }
            Self::Fold(operation) => fold(&first, operation, option, room),
            Self::Mean => {
                let sums = fold(&first, Binary::Add, option, room)?;
                let terms = entries.len() as f64 / sums.len() as f64;
                each(sums, &|sum| sum / terms)
            }
            Self::Any | Self::All if entries.iter().any(|entry| entry.is_nan()) => {
                Ok(Value::Truth(f64::NAN))
            }
            Self::Any => Ok(Value::truth(entries.iter().any(|&entry| entry != 0.0))),
            Self::All => Ok(Value::truth(!entries.contains(&0.0))),
            Self::Find => {
                let found = (0..entries.len()).filter(|&place| entries[place] != 0.0);
                Ok(Value::column(
                    found.map(|place| place as f64 + 1.0).collect(),
                ))
            }
            Self::Sort => Ok(self.both(&first, room)?[0].clone()),
            Self::Length => count(shape[0].max(shape[1]).min(entries.len())),
            Self::Numel => count(entries.len()),
            Self::Size => match option {
                None => Ok(Value::of([1, 2], shape.map(|side| side as f64).into())),
                Some(axis) => count(shape[axis_of(axis)?]),
            },
            Self::IsEmpty => Ok(Value::truth(entries.is_empty())),
            Self::Eye | Self::Fill(_) => self.constant(&first, arguments.first(), room),
            Self::Diag => diagonal(&first, room),
            Self::Tril | Self::Triu => {
                let side = if self == Self::Triu { 1.0 } else { -1.0 };
                let entry = |row: usize, column: usize| {
                    let height = column as f64 - row as f64 - option.unwrap_or(0.0);
                    if side * height >= 0.0 {
                        entries[column * shape[0] + row]
                    } else {
                        0.0
                    }
                };
                Ok(Value::of(shape, room.filled(shape, &entry)?))
            }
            Self::Transpose => transposed(&first, room),
            Self::Reverse if first.is_vector() => {
                let entry = |row, column| entries[entries.len() - 1 - row - column];
                Ok(Value::of(shape, room.filled(shape, &entry)?).masked(first.is_mask()))
            }
            Self::Reverse => Err(NO_VECTOR),
            Self::Inv if shape[0] == shape[1] => solve(&first, &identity(shape[0], room)?, room),
            Self::Inv => Err(NOT_SQUARE),
            Self::Eig => Ok(Value::column(spectrum(&first, room)?.0)),
        }
    }

    /// The two results of a function that has them.
    pub fn both(self, argument: &Value, room: &Room) -> Fallible<[Value; 2]> {
        let (shape, entries) = (argument.shape(), argument.entries());
        match self {
            Self::Size => Ok(shape.map(|side| Value::Number(side as f64))),
            Self::Eig => {
                let (values, vectors) = spectrum(argument, room)?;
                Ok([
                    Value::of(shape, vectors),
                    diagonal(&Value::column(values), room)?,
                ])
            }
            _ if !argument.is_vector() => Err(NO_VECTOR),
            Self::Fold(operation) => {
                let extreme = fold(argument, operation, None, room)?;
                let place = entries
                    .iter()
                    .position(|entry| [*entry] == extreme.entries());
                Ok([
                    extreme,
                    Value::Number(place.map_or(f64::NAN, |place| place as f64 + 1.0)),
                ])
            }
            _ => {
                let places = room.filled(shape, &|row, column| (row + column + 1) as f64)?;
                let order = Value::of(
                    shape,
                    sorted_by(&places, |&place| entries[place as usize - 1]),
                );
                Ok([pick(argument, &[Some(order.clone())], room)?, order])
            }
        }
    }

    /// `zeros(m)` is a vector and `eye(m)` a matrix. `zeros(size(x))` has the shape of x.
    fn constant(self, first: &Value, second: Option<&Value>, room: &Room) -> Fallible<Value> {
        let sides = [first.entries(), second.map_or(&[], Value::entries)].concat();
        let is_count = |side: &f64| *side >= 0.0 && side.fract() == 0.0;
        let shape: Shape = match sides[..] {
            _ if !sides.iter().all(is_count) => {
                return Err(Fault::Unfit("and a size is a whole number, 0 or more"));
            }
            [rows, columns] if first.shape()[0] == 1 => [rows as usize, columns as usize],
            [side] if self == Self::Eye => [side as usize; 2],
            [rows] => [rows as usize, 1],
            _ => {
                return Err(Fault::Unfit(
                    "and a size is one number or two, as in zeros(n) or zeros(n, m)",
                ));
            }
        };
        let entry = |row, column| match self {
            Self::Fill(value) => value,
            _ => f64::from(row == column),
        };
        Ok(Value::of(shape, room.filled(shape, &entry)?))
    }
}

const NO_VECTOR: Fault = Fault::Unfit("and a vector is needed");
const NOT_SQUARE: Fault = Fault::Unfit("and a square matrix is needed");

fn axis_of(number: f64) -> Fallible<usize> {
    match number {
        1.0 | 2.0 => Ok(number as usize - 1),
        _ => Err(Fault::Unfit("which should be 1 or 2")),
    }
}

/// Over a vector, or down each column of a matrix, unless an `axis` is given.
fn fold(array: &Value, operation: Binary, axis: Option<f64>, room: &Room) -> Fallible<Value> {
    let (entries, own) = (array.entries(), array.shape());
    let (shape, axis) = match axis {
        Some(axis) => (own, axis_of(axis)?),
        None if array.is_vector() => ([entries.len(), 1], 0),
        None => (own, 0),
    };
    let neutral = match operation {
        Binary::Add => 0.0,
        Binary::Multiply => 1.0,
        Binary::Min => f64::INFINITY,
        _ => f64::NEG_INFINITY,
    };
    let stride = [1, shape[0]][axis];
    let along = |row: usize, column: usize| {
        let line = (0..shape[axis]).map(|step| entries[column * shape[0] + row + step * stride]);
        line.fold(neutral, |total, entry| operation.value(total, entry))
    };
    let result = [[1, shape[1]], [shape[0], 1]][axis];
    Ok(Value::of(result, room.filled(result, &along)?))
}

fn diagonal(array: &Value, room: &Room) -> Fallible<Value> {
    let ([rows, columns], entries) = (array.shape(), array.entries());
    if !array.is_vector() {
        let shape = [rows.min(columns), 1];
        return Ok(Value::column(
            room.filled(shape, &|i, _| entries[i * rows + i])?,
        ));
    }
    let shape = [entries.len(); 2];
    let entry = |row: usize, column| if row == column { entries[row] } else { 0.0 };
    Ok(Value::of(shape, room.filled(shape, &entry)?))
}

fn norm(array: &Value, order: f64, room: &Room) -> Fallible<f64> {
    /// Between these, the squares have neither overflowed nor vanished.
    const SAFE: std::ops::Range<f64> = 1e-140..1e140;
    let entries = array.entries();
    let plain = dot(entries, entries).sqrt();
    if plain.is_nan() || (order == 2.0 && array.is_vector() && SAFE.contains(&plain)) {
        return Ok(plain);
    }
    let largest = largest_magnitude(entries);
    match (order, array.is_vector()) {
        (f64::INFINITY, true) => Ok(largest),
        (1.0.., _) if !largest.is_normal() => Ok(largest),
        (1.0, true) => Ok(entries.iter().map(|entry| entry.abs()).sum()),
        (1.0.., true) => {
            let powers = entries
                .iter()
                .map(|entry| (entry.abs() / largest).powf(order));
            Ok(largest * powers.sum::<f64>().powf(order.recip()))
        }
        (2.0, false) => {
            let square = product(&transposed(array, room)?, array, room)?;
            Ok(largest_magnitude(&spectrum(&square, room)?.0).sqrt())
        }
        (1.0 | f64::INFINITY, false) => {
            let sizes = Function::Elementary(Unary::Abs).apply(vec![array.clone()], room)?;
            let sums = fold(&sizes, Binary::Add, Some(order.min(2.0)), room)?;
            Ok(largest_magnitude(sums.entries()))
        }
        _ => Err(Fault::Unfit("and the norms are 1, 2 and inf")),
    }
}

/// The eigenvalues from the smallest up, and the eigenvectors one after another.
fn spectrum(matrix: &Value, room: &Room) -> Fallible<(Vec<f64>, Vec<f64>)> {
    let ([n, columns], entries) = (matrix.shape(), matrix.entries());
    let entry = |row: usize, column: usize| entries[column * n + row];
    let allowed = ASYMMETRY * largest_magnitude(entries);
    let is_skewed = |place: usize| (entries[place] - entry(place / n, place % n)).abs() > allowed;
    if n != columns {
        return Err(NOT_SQUARE);
    } else if n > LARGEST_SPECTRUM {
        return Err(Fault::Unfit("and eigenvalues are limited to 500 × 500"));
    } else if !all_finite(entries) {
        return Err(Fault::Unfit("and not all its entries are finite"));
    } else if (0..entries.len()).any(is_skewed) {
        return Err(Fault::Unfit(
            "and it is not symmetric, so its eigenvalues may be complex. Its symmetric part is (A + A')/2",
        ));
    }
    room.claim([n; 2])?;
    room.budget.spend(10.0 * (n * n * n) as f64)?;
    let pairs = eigenpairs(n, &entry);
    if pairs.len() != n {
        return Err(Fault::Unfit("and its eigenvalues were not found"));
    }
    let values = pairs.iter().map(|pair| pair.value).collect();
    Ok((
        values,
        pairs.into_iter().flat_map(|pair| pair.vector).collect(),
    ))
}
