//! Chooses among the ways to read the files together. Exactly one must make a problem.

use super::assemble::assemble;
use super::block::Block;
use super::candidate::{Candidate, MOST_VARIABLES};
use super::program::arrays;
use super::{Contents, MOST_ARRAYS, order, too_many_arrays};
use crate::error::{Error, Result};

/// More would bury the message that they explain.
const SHOWN_OMISSIONS: usize = 3;
/// Each is tried. Four files that can be read in four ways each have this many.
const MOST_COMBINATIONS: usize = 256;

/// One reading of each file or sheet.
type Combination<'a> = Vec<&'a Candidate>;

pub fn choose(readings: &[Vec<Candidate>]) -> Result<Contents> {
    let mut combinations = combinations(readings)?;
    // Whatever else its numbers could be, what is named as a program is one.
    let is_program = |chosen: &Combination| arrays::are_present(&blocks(chosen));
    let has_program = combinations.iter().any(is_program);
    combinations.retain(|chosen| is_program(chosen) == has_program);

    let (mut found, mut first_error) = (None, None);
    for chosen in combinations {
        let reading = if has_program {
            program(&chosen)
        } else {
            assemble(&blocks(&chosen), readings.len() == 1)
                .map(|assembled| Contents::Linear(Box::new(assembled)))
        };
        if reading.is_ok() {
            order::check(chosen.iter().flat_map(|each| &each.orders))?;
        }
        match (reading, &found) {
            (Ok(other), Some(first)) => check_same(first, &other)?,
            (Ok(contents), None) => found = Some(with_notes(contents, &chosen)),
            (Err(error), _) => {
                first_error.get_or_insert_with(|| with_omissions(&error, &chosen));
            }
        }
    }
    found.ok_or_else(|| first_error.unwrap_or_else(|| Error::problem("No numbers were found.")))
}

fn combinations(readings: &[Vec<Candidate>]) -> Result<Vec<Combination<'_>>> {
    let mut combinations = vec![Vec::new()];
    for candidates in readings {
        if readings.len() > MOST_ARRAYS || combinations.len() * candidates.len() > MOST_COMBINATIONS
        {
            return Err(too_many_arrays());
        }
        if candidates
            .iter()
            .any(|each| each.blocks.len() > MOST_VARIABLES)
        {
            return Err(too_many_arrays());
        }
        combinations = combinations
            .iter()
            .flat_map(|chosen| {
                candidates
                    .iter()
                    .map(|next| [&chosen[..], &[next]].concat())
            })
            .collect();
    }
    Ok(combinations)
}

fn blocks<'a>(chosen: &Combination<'a>) -> Vec<&'a Block> {
    chosen.iter().flat_map(|each| &each.blocks).collect()
}

fn program(chosen: &Combination) -> Result<Contents> {
    let unreadable = chosen.iter().flat_map(|each| &each.unreadable);
    let unreadable: Vec<&str> = unreadable.map(String::as_str).collect();
    let program = arrays::read(&blocks(chosen), &unreadable)?;
    if chosen.iter().any(|each| each.says_maximize) {
        return Err(arrays::refusal(
            "A title speaks of maximising, but arrays with these names are minimised. \
             Negate the objective and remove the word, or write the program as formulas.",
        ));
    }
    Ok(Contents::Formulas(program.into_formulas()?))
}

fn check_same(first: &Contents, other: &Contents) -> Result<()> {
    let fault = match (first, other) {
        (Contents::Linear(first), Contents::Linear(other))
            if first.problem.function.affine() != other.problem.function.affine() =>
        {
            format!(
                "This can be read in two ways, with {} or with {} variables: it is unclear what the commas or empty lines part. \
                 Save it as CSV with decimal points and q as the last column.",
                first.problem.n(),
                other.problem.n()
            )
        }
        (Contents::Formulas(first), Contents::Formulas(other)) if first.text != other.text => {
            "This program can be read in two ways: it is unclear what the commas or empty lines part. \
             Save its arrays with decimal points."
                .into()
        }
        _ => return Ok(()),
    };
    Err(Error::problem(fault))
}

fn with_notes(mut contents: Contents, chosen: &Combination) -> Contents {
    let notes = match &mut contents {
        Contents::Linear(assembled) => &mut assembled.notes,
        Contents::Formulas(formulas) => &mut formulas.notes,
        Contents::Json(_) => return contents,
    };
    for candidate in chosen {
        notes.extend_from_slice(&candidate.notes);
        notes.extend_from_slice(&candidate.omissions);
    }
    notes.dedup();
    contents
}

fn with_omissions(error: &Error, chosen: &Combination) -> Error {
    let omissions = chosen.iter().flat_map(|candidate| &candidate.omissions);
    let shown = omissions.take(SHOWN_OMISSIONS);
    Error::problem(shown.fold(error.to_string(), |message, next| message + " " + next))
}
