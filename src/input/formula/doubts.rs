//! Asks about the names of a model that could be slips, and could be meant.

use super::lengths::Axis;
use super::scope::{Scope, Variable};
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
    // A bound on `xi` may be all that the text has of it.
    let is_loose = |&(name, _, variable): &(Symbol, usize, &Variable)| {
        !has_bound(variable) || !uses[name].is_in_objective
    };
    let glued = named(scope, uses)
        .filter(is_loose)
        .filter_map(|found| glued(scope, uses, found.0));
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
    let places = if is_multiplied && own.as_word.len() < own.places.len() {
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

/// `lnx` or `xe^x` beside x, `sqrt2`, `πr`, `xi` or `xl` beside x1, and `cTx` beside data c.
fn glued(scope: &Scope, uses: &Uses, symbol: Symbol) -> Option<Question> {
    const WORDS: [&str; 6] = ["cost", "tank", "sink", "sins", "logs", "sine"];
    let (name, own) = (scope.spelling(symbol), &uses[symbol]);
    let is_letter = |name: &str| split_index(name).0.chars().count() == 1;
    let call = |function: &'static str| {
        let argument = name
            .strip_prefix(function)
            .filter(|_| !WORDS.contains(&name))?;
        let is_number = ["sqrt", "ln"].contains(&function) && argument.parse::<u32>().is_ok();
        (is_number || (is_letter(argument) && scope.knows_spelling(argument)))
            .then(|| format!("{function}({argument})"))
    };
    let multiple = || {
        Some(format!(
            "π*{}",
            name.strip_prefix('π')
                .filter(|rest| rest.starts_with(char::is_alphabetic) && rest.len() <= 2)?
        ))
    };
    let power = || {
        let factor = name
            .strip_suffix('e')
            .filter(|_| own.raised == own.places.len())?;
        (is_letter(factor) && scope.knows_spelling(factor)).then(|| format!("{factor}*e"))
    };
    let entry = || {
        let (stem, index) = name.split_at_checked(name.len() - 1)?;
        let is_bound = scope
            .names
            .find(index)
            .is_some_and(|index| uses[index].is_index);
        let is_index = ["i", "j", "k"].contains(&index) && (is_bound || !own.is_in_objective);
        (is_index && scope.has_entries(scope.names.find(stem)?)).then(|| format!("{stem}_{index}"))
    };
    let misprint = || {
        let meant = format!("{}1", name.strip_suffix('l')?);
        (is_letter(&meant) && scope.knows_spelling(&meant) && own.places.len() == 1)
            .then_some(meant)
    };
    let inner_product = || {
        let (left, unknown) = name.split_at_checked(name.len() - 1)?;
        let data = left.strip_suffix('T').unwrap_or(left);
        let symbol = scope
            .names
            .find(data)
            .filter(|&data| scope.meaning(data).is_closed)?;
        let is_unused = uses[symbol].places.is_empty() && !uses[symbol].is_stem;
        (UNKNOWNS.contains(&unknown) && (data != left || is_unused))
            .then(|| format!("{data}'*{unknown}"))
    };
    let functions = ["sqrt", "exp", "ln", "log", "sin", "cos", "tan", "abs"];
    let meant = functions
        .into_iter()
        .find_map(call)
        .or_else(multiple)
        .or_else(power)
        .or_else(entry)
        .or_else(misprint)
        .or_else(inner_product)?;
    Some(Question {
        note: format!("{name} was taken for a variable of its own, and not for {meant}."),
        label: format!("Read it as {meant}"),
        edits: own.renamed(&meant),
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
