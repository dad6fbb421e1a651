//! Says how to write here what a text has in the spelling of another language.
//!
//! It is asked only about a text that has been refused, so it cannot change a meaning.

use crate::error::Error;

/// The pieces that follow each other in a line, with spaces left out, and the advice.
const SPELLINGS: [(&[&str], &str); 26] = [
    (
        &["inrange("],
        "Write a range as 1..n. Both ends belong to it.",
    ),
    (&["length("], LENGTH),
    (&["len("], LENGTH),
    (&["numel("], LENGTH),
    (&["card("], LENGTH),
    (&["if", "then"], CASES),
    (&["?", ":"], CASES),
    (
        &["^set", "/", "/"],
        "Write a set with braces: set I = {a, b, c}, or set T = 1..12.",
    ),
    (&["^set", "{", "\""], LABELS),
    (&["^set", "{", "'"], LABELS),
    (
        &["^var", "{"],
        "Variables need no declaration. Give their bounds, as in x[i] >= 0 for i in 1..n.",
    ),
    (
        &["^param", "{"],
        "Write data as c = [1, 2, 3], or over a set as c[I] = [1, 2, 3].",
    ),
    (
        &["{", "in", "}:"],
        "Indices go at the end of the line: limit[i]: x[i] <= 2 for i in 1..n.",
    ),
    (&["sum(i,"], SUMS),
    (&["sum(j,"], SUMS),
    (&["sum((i,"], SUMS),
    (&["sum(t,"], SUMS),
    (&["_+"], POSITIVE_PART),
    (&["_{+}"], POSITIVE_PART),
    (&["₊"], POSITIVE_PART),
    (&["->m"], ARROW),
    (&["→m"], ARROW),
    (&["w.r.t"], "Name a player's variables after “over”."),
    (
        &["^player", ":"],
        "A player has no label. Begin its line with maximize or minimize.",
    ),
    (&["\\langle"], INNER_PRODUCT),
    (&["⟨"], INNER_PRODUCT),
];
const POSITIVE_PART: &str = "Write the positive part (…)₊ as max(0, …).";
const ARROW: &str = "An objective begins with its word, as in maximize 3x + 2y.";
const INNER_PRODUCT: &str = "Write an inner product as dot(a, x).";
const LENGTH: &str = "Give the size a name, as in n = 3, and write 1..n.";
const CASES: &str = "Write cases as if(x <= 1, the value if so, the value if not).";
const LABELS: &str = "Labels are plain names without quotes, as in set I = {new_york, chicago}.";
const SUMS: &str = "The index of a sum comes last, with its set: sum(x[i] for i in I).";

fn advice_for(line: &str) -> Option<&'static str> {
    let code = line.split(['#', '%']).next()?;
    let packed: String = "^"
        .chars()
        .chain(code.chars().filter(|c| !c.is_whitespace()))
        .collect::<String>()
        .to_lowercase();
    let has_all = |pieces: &[&str]| {
        pieces
            .iter()
            .try_fold(&packed[..], |rest, piece| Some(rest.split_once(piece)?.1))
            .is_some()
    };
    let listed = SPELLINGS
        .iter()
        .find(|spelling| has_all(spelling.0))
        .map(|spelling| spelling.1);
    let has_clause = |word: &str| {
        code.split_once(word).is_some_and(|(_, rest)| {
            rest.split(')')
                .next()
                .is_some_and(|inside| inside.contains(" for "))
        })
    };
    let has_dash = || {
        packed.starts_with("^set")
            && packed.contains('{')
            && packed.contains('-')
            && !packed.contains("..")
    };
    let has_index = || {
        ["[i]", "[j]", "[t]", "[i,j]"]
            .iter()
            .any(|index| packed.contains(index))
            && !packed.contains("in")
    };
    let is_misspelt = |word: &str| {
        let objectives = ["minimize", "maximize", "minimise", "maximise"];
        !objectives.contains(&word)
            && objectives
                .iter()
                .any(|meant| strsim::osa_distance(word, meant) == 1)
    };
    let first_word = code.split_whitespace().next().unwrap_or("").to_lowercase();
    match () {
        _ if is_misspelt(&first_word) => {
            Some("Its first word is close to minimize or maximize, but is neither.")
        }
        _ if listed.is_some() => listed,
        _ if has_clause("max(") || has_clause("min(") => {
            Some("min and max take no range. List their arguments, or give them a vector: max(x).")
        }
        _ if has_dash() => Some("A label has only letters, digits and _, as in new_york."),
        _ if has_index() => Some("An index needs its range: end the line with “for i in 1..n”."),
        _ => None,
    }
}

/// Adds advice to an error, if its line is in a spelling that is known.
pub fn advised(error: Error, text: &str) -> Error {
    const LONGEST_LINE: usize = 2000;
    let Some(span) = error.span() else {
        return error;
    };
    let first = text[..span.start]
        .rfind(['\n', '\r'])
        .map_or(0, |end| end + 1);
    let line = text[first..]
        .split(['\n', '\r'])
        .next()
        .filter(|line| line.len() <= LONGEST_LINE);
    match line.and_then(advice_for) {
        Some(advice) => Error::at(span, format!("{error} {advice}")).of_kind(error.kind()),
        None => error,
    }
}
