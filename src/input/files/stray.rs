//! Finds rows of numbers among the lines that a reader passes over, so that none is lost in
//! silence.

use super::assemble::role_of;
use super::cells::{is_number, number};
use crate::error::{Error, Result};
use crate::words::{listed, quoted};

/// LaTeX's commands for ≤ and ≥.
pub const RELATIONS: [&str; 6] = ["le", "leq", "leqslant", "ge", "geq", "geqslant"];
/// More notes would bury the others.
const MOST_NOTES: usize = 5;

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
pub fn is_only_numbers(line: &str) -> bool {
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

/// For a statement beside a format's arrays. Refuses what looks like a bound, and notes other
/// numbers.
pub fn pass_over(statement: &str, notes: &mut Vec<String>) -> Result<()> {
    let plain = statement.replace(['{', '}'], "");
    let words = || {
        plain
            .split(|c: char| !(c.is_alphanumeric() || "._^".contains(c)))
            .map(|word| word.trim_end_matches('.'))
    };
    // x ≥ 0 holds anyway.
    if !words().any(|word| number(word).is_some_and(|value| value != 0.0)) {
        return Ok(());
    }
    let is_about_x =
        words().any(|word| matches!(word.split(['_', '1', '2', '3']).next(), Some("x" | "z")));
    let has_relation =
        plain.contains(['<', '>', '≤', '≥']) || words().any(|word| RELATIONS.contains(&word));
    let names_bound = words()
        .find(|word| !word.is_empty())
        .and_then(role_of)
        .is_some_and(|role| role.is_bound());
    if names_bound || is_about_x && has_relation {
        return Err(Error::problem(format!(
            "{} looks like a bound, and cannot be read. Give it as an array named lower or upper.",
            quoted(statement.trim())
        )));
    }
    if notes.len() < MOST_NOTES {
        notes.push(format!(
            "Skipped, although it holds numbers: {}.",
            quoted(statement.trim())
        ));
    }
    Ok(())
}

/// What follows the mark, if the whole line is a comment.
pub fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start();
    (line.starts_with(['#', '%']) || line.starts_with("//"))
        .then(|| line.trim_start_matches(['#', '%', '/']).trim())
}

/// A note on the comments that are mostly numbers.
pub fn commented_rows(text: &str) -> Option<String> {
    let mut lines = Vec::new();
    for (index, line) in text.lines().enumerate() {
        if comment(line)
            .map(census)
            .is_some_and(|(numbers, words)| numbers > words)
        {
            lines.push(index + 1);
        }
    }
    let numbers = lines.iter().map(usize::to_string);
    (!lines.is_empty()).then(|| {
        format!(
            "Skipped as a comment, although it holds numbers: line {}.",
            listed(numbers)
        )
    })
}
