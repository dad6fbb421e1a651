//! Finds rows of numbers among the lines that a reader passes over, so that none is lost in silence.

use super::cells::is_number;
use crate::error::{Error, Result};
use crate::words::{listed, quoted};

/// How many of a line's words are numbers, and how many are other words, under any delimiter.
fn census(line: &str) -> (usize, usize) {
    let (mut numbers, mut words) = (0, 0);
    for word in line.split([' ', '\t', ',', ';', '|', '&', '\\', '"']) {
        if is_number(word) {
            numbers += 1;
        } else if word.contains(char::is_alphanumeric) {
            words += 1;
        }
    }
    (numbers, words)
}

/// Several numbers and no word.
pub fn is_row(line: &str) -> bool {
    matches!(census(line), (2.., 0))
}

/// For the text around a format's arrays.
pub fn refuse_rows(text: &str) -> Result<()> {
    let is_stray = |line: &&str| comment(line).is_none() && matches!(census(line), (1.., 0));
    match text.lines().find(is_stray) {
        Some(line) => Err(Error::problem(format!(
            "The numbers {} belong to no array. Put them in one, or remove them.",
            quoted(line.trim())
        ))),
        None => Ok(()),
    }
}

/// What follows the mark, if the whole line is a comment.
pub fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start();
    (line.starts_with(['#', '%']) || line.starts_with("//")).then(|| line.trim_start_matches(['#', '%', '/']).trim())
}

/// A note on the comments that are mostly numbers.
pub fn commented_rows(text: &str) -> Option<String> {
    let mut lines = Vec::new();
    for (index, line) in text.lines().enumerate() {
        if comment(line).map(census).is_some_and(|(numbers, words)| numbers > words) {
            lines.push(index + 1);
        }
    }
    let numbers = lines.iter().map(usize::to_string);
    (!lines.is_empty()).then(|| format!("Skipped as a comment, although it holds numbers: line {}.", listed(numbers)))
}
