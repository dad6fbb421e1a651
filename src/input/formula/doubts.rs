//! Asks about the names of a model that could be slips, and could be meant.

use super::lengths::Axis;
use super::scope::Scope;
use super::slips::{has_bound, named};
use super::twins;
use super::undeclared::UNKNOWNS;
use super::uses::{Use, Uses};
use crate::syntax::{Question, Symbol};
use crate::words::{quoted, split_index};

/// Of each kind. Once these are answered, the next are asked.
const MOST: usize = 4;
/// Each x is compared with every name, so only this many are.
const MOST_STEMS: usize = 200;

pub fn questions(scope: &Scope, uses: &Uses) -> Vec<Question> {
    let undeclared = || {
        named(scope, uses)
            .filter(|found| !has_bound(found.2))
            .map(|found| found.0)
    };
    let mut questions = Vec::new();
    for question in undeclared().filter_map(|name| stray_word(scope.spelling(name), &uses[name])) {
        question.join(&mut questions);
    }
    let glued =
        undeclared().filter_map(|name| glued_function(scope, scope.spelling(name), &uses[name]));
    let stems = undeclared()
        .filter(|&name| scope.has_entries(name))
        .take(MOST_STEMS);
    let phantoms = stems.filter_map(|name| beside_entries(scope, uses, name));
    let vectors = scope
        .lengths
        .doubtful
        .iter()
        .filter_map(|(name, axis)| as_vector(scope, *name, axis));
    questions.extend(
        glued
            .take(MOST)
            .chain(phantoms.take(MOST))
            .chain(vectors.take(MOST)),
    );
    questions.extend(twins::questions(scope, uses).take(MOST));
    questions
}

/// `6 kg`, or the `dollars` of `3x + 2y dollars`.
fn stray_word(name: &str, own: &Use) -> Option<Question> {
    let (stem, digits) = split_index(name);
    let is_short = stem.chars().count() == 1;
    let is_like_variable = is_short
        && (own.is_in_objective
            || !digits.is_empty() && !"23".contains(digits)
            || UNKNOWNS.contains(&stem));
    let is_multiplied =
        own.spaced == own.places.len() && !is_short && (!own.is_in_objective || own.spaced == 1);
    let places = if is_multiplied {
        &own.places
    } else {
        &own.as_word
    };
    (places.len() == own.places.len() && !is_like_variable).then(|| Question {
        note: format!(
            "{} was taken for a variable, and not for a unit or a remark.",
            quoted(name)
        ),
        label: "Leave out the words".into(),
        edits: places
            .iter()
            .map(|place| (place.clone(), String::new()))
            .collect(),
    })
}

/// `lnx` beside x, and `sqrt2`.
fn glued_function(scope: &Scope, name: &str, own: &Use) -> Option<Question> {
    const WORDS: [&str; 6] = ["cost", "tank", "sink", "sins", "logs", "sine"];
    let parts = |function: &'static str| {
        let argument = name
            .strip_prefix(function)
            .filter(|_| !WORDS.contains(&name))?;
        let is_number = ["sqrt", "ln"].contains(&function) && argument.parse::<u32>().is_ok();
        let is_letter =
            split_index(argument).0.chars().count() == 1 && scope.knows_spelling(argument);
        (is_number || is_letter).then(|| format!("{function}({argument})"))
    };
    let call = ["sqrt", "exp", "ln", "log", "sin", "cos", "tan", "abs"]
        .into_iter()
        .find_map(parts)?;
    Some(Question {
        note: format!("{name} was taken for a variable, and not for {call}."),
        label: format!("Read it as {call}"),
        edits: own.renamed(&call),
    })
}

/// An x beside x1 and x2 that no line ties to them, as `q = q1 + q2` would.
fn beside_entries(scope: &Scope, uses: &Uses, name: Symbol) -> Option<Question> {
    let is_entry = |&entry: &Symbol| {
        scope
            .names
            .numbered(entry)
            .is_some_and(|(stem, _)| stem == name)
            && scope.variable(entry).is_some()
    };
    let entries = || scope.names.symbols().filter(is_entry);
    let first = entries().next()?;
    let is_tied = |entry: Symbol| {
        uses[entry]
            .statements
            .iter()
            .any(|statement| uses[name].constraints.contains(statement))
    };
    let [name, first] = [name, first].map(|name| scope.spelling(name));
    (!entries().any(is_tied)).then(|| Question {
        note: format!("{name} was taken for a variable of its own beside {first}, and not for a vector. For the vector write sum({name}), norm({name}) or {name} in R^n."),
        label: format!("Keep {name} as a variable of its own"),
        edits: vec![(scope.source.len()..scope.source.len(), format!("\nbounds\n{name} >= 0\n"))],
    })
}

fn as_vector(scope: &Scope, name: Symbol, axis: &Axis) -> Option<Question> {
    let variable = &scope.variables[scope.variable(name)?];
    let count = match *axis {
        Axis::Counted(count) => count,
        Axis::Along { array, place } => scope
            .meaning(array)
            .array
            .as_ref()?
            .axes
            .get(place)?
            .count(),
        _ => return None,
    };
    let (name, plus) = (
        &variable.name,
        if variable.lower.is_none() { "+" } else { "" },
    );
    Some(Question {
        note: format!(
            "{name} was taken for one number, and not for a vector like the data beside it."
        ),
        label: format!("Make {name} a vector"),
        edits: vec![(
            scope.source.len()..scope.source.len(),
            format!("\nbounds\n{name} in R{plus}^{count}\n"),
        )],
    })
}
