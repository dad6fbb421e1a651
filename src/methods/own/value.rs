//! The values of a method: numbers, vectors and matrices.

use std::rc::Rc;

use crate::vector::are_equal;
use crate::words::{grouped, rounded};

/// Rows and columns.
pub type Shape = [usize; 2];
pub const SINGLE: Shape = [1, 1];

/// An array is shared until it is changed.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Number(f64),
    /// 1 or 0. As an index it is a mask.
    Truth(f64),
    /// Never 1 × 1.
    Array(Rc<Array>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Array {
    pub shape: Shape,
    /// By columns.
    pub entries: Vec<f64>,
    pub is_mask: bool,
}

impl Value {
    pub fn of(shape: Shape, entries: Vec<f64>) -> Self {
        if shape == SINGLE {
            return Self::Number(entries[0]);
        }
        Self::Array(Rc::new(Array {
            shape,
            entries,
            is_mask: false,
        }))
    }

    pub fn column(entries: Vec<f64>) -> Self {
        Self::of([entries.len(), 1], entries)
    }

    pub fn truth(holds: bool) -> Self {
        Self::Truth(f64::from(holds))
    }

    /// The same entries, as a mask or as numbers.
    pub fn masked(self, is_mask: bool) -> Self {
        match self {
            Self::Array(mut array) if array.is_mask != is_mask => {
                Rc::make_mut(&mut array).is_mask = is_mask;
                Self::Array(array)
            }
            Self::Number(value) if is_mask => Self::Truth(value),
            Self::Truth(value) if !is_mask => Self::Number(value),
            same => same,
        }
    }

    pub fn is_mask(&self) -> bool {
        match self {
            Self::Array(array) => array.is_mask,
            single => matches!(single, Self::Truth(_)),
        }
    }

    #[inline]
    pub fn shape(&self) -> Shape {
        match self {
            Self::Array(array) => array.shape,
            _ => SINGLE,
        }
    }

    #[inline]
    pub fn entries(&self) -> &[f64] {
        match self {
            Self::Number(value) | Self::Truth(value) => std::slice::from_ref(value),
            Self::Array(array) => &array.entries,
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.entries().len()
    }

    #[inline]
    pub fn number(&self) -> Option<f64> {
        match self {
            Self::Number(value) | Self::Truth(value) => Some(*value),
            Self::Array(_) => None,
        }
    }

    /// Whether it is a column or a row.
    pub fn is_vector(&self) -> bool {
        self.shape().contains(&1) || self.shape() == [0, 0]
    }

    /// Whether the two have the same entries.
    pub fn agrees_with(&self, other: &Self) -> bool {
        std::ptr::eq(self.entries(), other.entries()) || are_equal(self.entries(), other.entries())
    }

    pub fn glimpse(&self) -> Glimpse {
        // Every operation takes one. In wasm, copying a slice would be a call to the host.
        let first = match *self.entries() {
            [] => [0.0; Glimpse::MOST_SHOWN],
            [a] => [a, 0.0, 0.0, 0.0],
            [a, b] => [a, b, 0.0, 0.0],
            [a, b, c] => [a, b, c, 0.0],
            [a, b, c, d, ..] => [a, b, c, d],
        };
        Glimpse {
            shape: self.shape(),
            first,
            is_mask: self.is_mask(),
        }
    }
}

/// As much of a value as words can show. It keeps no array alive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Glimpse {
    pub shape: Shape,
    first: [f64; Self::MOST_SHOWN],
    is_mask: bool,
}

impl Glimpse {
    const MOST_SHOWN: usize = 4;

    /// "is 0.5", "has 3 entries" or "is 2 × 2".
    pub fn size_in_words(&self) -> String {
        match self.shape {
            SINGLE => format!("is {}", self.in_words(4)),
            [rows, 1] => format!("has {} entries", grouped(rows)),
            shape => format!("is {}", by(shape)),
        }
    }

    /// "(1, 2, 3, 4, …)", "[1, 2; 3, 4]" or "3 × 3".
    pub fn in_words(&self, digits: usize) -> String {
        let entry = |place: usize| match (self.is_mask, self.first[place]) {
            (true, truth) => (truth != 0.0).to_string(),
            (false, number) => rounded(number, digits),
        };
        let listed = |count: usize| {
            let shown: Vec<String> = (0..count.min(Self::MOST_SHOWN)).map(entry).collect();
            shown.join(", ") + if count > shown.len() { ", …" } else { "" }
        };
        match self.shape {
            SINGLE => entry(0),
            [0, _] | [_, 0] => "empty".into(),
            [rows, 1] => format!("({})", listed(rows)),
            [1, columns] => format!("[{}]", listed(columns)),
            [2, 2] => format!("[{}, {}; {}, {}]", entry(0), entry(2), entry(1), entry(3)),
            shape => by(shape),
        }
    }
}

/// "2 × 3"
pub fn by([rows, columns]: Shape) -> String {
    format!("{} × {}", grouped(rows), grouped(columns))
}
