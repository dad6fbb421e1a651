//! Reads the numbers of a format in which only their order matters.

use super::cells::number;
use crate::error::{Error, Result};
use crate::input::numbers::parse;
use crate::words::quoted;

pub struct Tokens<'a> {
    /// Each word with its line.
    words: Box<dyn Iterator<Item = (usize, &'a str)> + 'a>,
}

impl<'a> Tokens<'a> {
    /// Lines that begin with `%` or `#` are comments.
    pub fn new(text: &'a str) -> Self {
        Self::from_line(text, 1)
    }

    /// For a part of a file, which begins on `first_line`.
    pub fn from_line(text: &'a str, first_line: usize) -> Self {
        let lines = text
            .lines()
            .zip(first_line..)
            .filter(|(line, _)| !line.trim_start().starts_with(['%', '#']));
        Self {
            words: Box::new(lines.flat_map(|(line, number)| {
                line.split_whitespace().map(move |word| (number, word))
            })),
        }
    }

    fn read<T>(&mut self, what: &str, convert: impl Fn(&str) -> Option<T>) -> Result<T> {
        let (line, word) = self
            .words
            .next()
            .ok_or_else(|| Error::problem(format!("The file ends where {what} should follow.")))?;
        convert(word).ok_or_else(|| {
            Error::problem(format!(
                "Line {line}: expected {what}, but found {}.",
                quoted(word)
            ))
        })
    }

    pub fn number(&mut self, what: &str) -> Result<f64> {
        // Words are parted by blanks, so a comma can only be a decimal mark, or part thousands.
        self.read(what, |word| {
            number(word).or_else(|| {
                parse(&word.replacen(',', ".", 1))
                    .filter(|_| !crate::input::numbers::could_be_thousands(word, ','))
            })
        })
    }

    /// A whole number in `range`.
    pub fn count(&mut self, what: &str, range: impl std::ops::RangeBounds<usize>) -> Result<usize> {
        self.read(what, |word| {
            word.parse::<u64>()
                .ok()
                .map(|count| usize::try_from(count).unwrap_or(usize::MAX))
                .filter(|count| range.contains(count))
        })
    }

    /// Grows as it reads, so a false `count` allocates nothing.
    pub fn numbers(&mut self, what: &str, count: usize) -> Result<Vec<f64>> {
        (0..count).map(|_| self.number(what)).collect()
    }

    /// The next line that begins with a number, or whose rest does.
    pub fn next_row(&mut self) -> Option<usize> {
        let mut previous = 0;
        let is_row = |(line, word): &(usize, &str)| {
            std::mem::replace(&mut previous, *line) != *line && number(word).is_some()
        };
        self.words.find(is_row).map(|(line, _)| line)
    }
}
