//! The values of indices, sets of them, and the names of entries.

use std::rc::Rc;

use crate::syntax::{Names, Symbol};
use crate::words::listed;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Index {
    Whole(i64),
    Label(Symbol),
}

impl Index {
    pub fn spelt(self, names: &Names) -> String {
        let mut spelling = String::new();
        self.append_to(&mut spelling, names);
        spelling
    }

    /// The formatter would take a tenth of the time of reading a grid.
    fn append_to(self, name: &mut String, names: &Names) {
        match self {
            Self::Label(label) => name.push_str(names.spelling(label)),
            Self::Whole(negative @ ..0) => name.push_str(&negative.to_string()),
            Self::Whole(value) => {
                if value >= 10 {
                    Self::Whole(value / 10).append_to(name, names);
                }
                name.push(char::from(b'0' + (value % 10) as u8));
            }
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Set {
    /// From the first to the last. It is empty if that is lower.
    Range(i64, i64),
    Listed(Rc<[Index]>),
}

impl Set {
    pub fn first(count: usize) -> Self {
        Self::Range(1, count as i64)
    }

    pub fn count(&self) -> usize {
        match self {
            Self::Range(first, last) if last < first => 0,
            Self::Range(first, last) => (last - first + 1).try_into().unwrap_or(usize::MAX),
            Self::Listed(members) => members.len(),
        }
    }

    pub fn get(&self, place: usize) -> Index {
        match self {
            Self::Range(first, _) => Index::Whole(first + place as i64),
            Self::Listed(members) => members[place],
        }
    }

    pub fn place_of(&self, index: Index) -> Option<usize> {
        match (self, index) {
            (&Self::Range(first, last), Index::Whole(value)) => (first..=last)
                .contains(&value)
                .then(|| (value - first) as usize),
            (Self::Range(..), _) => None,
            (Self::Listed(members), _) => members.iter().position(|&member| member == index),
        }
    }

    pub fn in_words(&self, names: &Names) -> String {
        match self {
            Self::Range(first, last) => format!("{first} to {last}"),
            Self::Listed(members) => listed(members.iter().map(|member| member.spelt(names))),
        }
    }
}

/// `x3` for one whole index, as the name would be typed, and otherwise `x[a,3]`.
pub fn entry_name(stem: &str, indices: &[Index], names: &Names) -> String {
    let mut name = String::with_capacity(stem.len() + 10);
    name.push_str(stem);
    match indices {
        [] => {}
        [index @ Index::Whole(0..)] if !stem.ends_with(|c: char| c.is_ascii_digit()) => {
            index.append_to(&mut name, names)
        }
        _ => {
            for (place, index) in indices.iter().enumerate() {
                name.push(if place == 0 { '[' } else { ',' });
                index.append_to(&mut name, names);
            }
            name.push(']');
        }
    }
    name
}

/// As a user would type it.
pub fn written_entry(stem: Symbol, indices: &[Index], names: &Names) -> String {
    let indices: Vec<String> = indices.iter().map(|index| index.spelt(names)).collect();
    format!("{}[{}]", names.spelling(stem), indices.join(", "))
}
