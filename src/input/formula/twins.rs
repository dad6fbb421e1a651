//! Finds variables whose names are so alike that one may be a slip for the other: `X` beside `x`.

use foldhash::HashMap;

use super::scope::Scope;
use super::slips::named;
use super::uses::{Use, Uses};
use crate::syntax::{Question, Symbol};

/// Shorter words differ by a letter on purpose.
const SHORTEST_MISSPELT: usize = 5;
/// Each name is compared with every other, so only in a model of at most this many.
const MOST_COMPARED: usize = 200;
/// Cyrillic and Greek letters, and the Latin ones that they look like.
const LOOKALIKES: [&str; 2] = ["асеорхуον", "aceopxyov"];

pub fn questions(scope: &Scope, uses: &Uses) -> impl Iterator<Item = Question> {
    let names: Vec<Symbol> = named(scope, uses).map(|found| found.0).collect();
    let (mut seen, mut pairs) = (HashMap::default(), Vec::new());
    // Names in plain lower case can only be the twins of others.
    let is_plain = |name: &Symbol| {
        scope
            .spelling(*name)
            .bytes()
            .all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase())
    };
    let are_plain = names.iter().all(is_plain);
    for &name in names.iter().filter(|_| !are_plain) {
        let first = *seen.entry(folded(scope.spelling(name))).or_insert(name);
        pairs.extend((first != name).then_some([first, name]));
    }
    let is_word = |name: &Symbol| scope.spelling(*name).len() >= SHORTEST_MISSPELT;
    let words: Vec<Symbol> = names.iter().copied().filter(is_word).collect();
    for (place, &name) in words
        .iter()
        .enumerate()
        .filter(|_| words.len() <= MOST_COMPARED)
    {
        let is_near =
            |other: &&Symbol| is_misspelling(scope.spelling(name), scope.spelling(**other));
        pairs.extend(
            words[..place]
                .iter()
                .find(is_near)
                .map(|&other| [other, name]),
        );
    }
    pairs
        .into_iter()
        .filter_map(|pair| question(scope, uses, pair))
}

fn folded(name: &str) -> String {
    let latin = |c: char| {
        LOOKALIKES[0]
            .chars()
            .position(|like| like == c)
            .and_then(|place| LOOKALIKES[1].chars().nth(place))
    };
    name.to_lowercase()
        .chars()
        .map(|c| {
            if c.is_ascii() {
                c
            } else {
                latin(c).unwrap_or(c)
            }
        })
        .collect()
}

/// `chairs` and `chair`, or `chiars`. Names that differ in one letter or digit, as `shipA` and `shipB` do, are two.
fn is_misspelling(name: &str, other: &str) -> bool {
    let is_swapped = name.len() == other.len() && strsim::hamming(name, other) == Ok(2);
    let is_plain = [name, other]
        .iter()
        .all(|word| word.chars().all(char::is_lowercase));
    is_plain && strsim::osa_distance(name, other) == 1 && (is_swapped || name.len() != other.len())
}

/// For two names that look alike, unless the text shows that it means both.
fn question(scope: &Scope, uses: &Uses, names: [Symbol; 2]) -> Option<Question> {
    let [first, second] = names.map(|name| &uses[name]);
    let is_declared = |own: &Use| own.declared > 0 && own.places.len() > own.declared;
    let meet = first
        .statements
        .iter()
        .any(|statement| second.statements.contains(statement));
    let are_frequent = first.statements.len() > 1 && second.statements.len() > 1;
    if (is_declared(first) && is_declared(second)) || (meet && are_frequent) {
        return None;
    }
    let standing = |own: &Use| (own.is_in_objective, own.places.len());
    let [kept, slip] = if standing(second) > standing(first) {
        [names[1], names[0]]
    } else {
        names
    };
    let [kept_name, slip_name] = [kept, slip].map(|name| scope.spelling(name));
    Some(Question {
        note: format!("{slip_name} and {kept_name} were taken for two variables."),
        label: format!("Read {slip_name} as {kept_name}"),
        edits: uses[slip].renamed(kept_name),
    })
}
