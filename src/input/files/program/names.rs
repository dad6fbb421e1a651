//! Gives each variable and constraint a name of its own that the formula language takes for nothing
//! else.

use foldhash::{HashMap, HashSet};

use crate::problem::expression::FUNCTIONS;
use crate::words::split_index;

/// Beside the functions' names, and in any case.
const RESERVED: &str = "all and arccos arcsin arctan binary bounds complements constraints diag \
    diff dot e each else end every for forall free if ifelse in inf infinity integer integers let \
    max maximise maximize min minimise minimize mod norm not or otherwise over param parameter \
    parameters perp pi pow prod set sqr st start subject such sum that the then to unrestricted \
    var where with";
/// From α to ω. The second σ is the final ς.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
    omicron pi rho sigma sigma tau upsilon phi chi psi omega";
/// `x_i` beside x1 would stand for each of x1, x2, ….
const INDEX_ENDINGS: [&str; 3] = ["_i", "_j", "_k"];

/// What is put before a name that begins with no letter, and after one that is taken.
pub struct Affixes {
    prefix: &'static str,
    suffix: &'static str,
}

pub const VARIABLES: Affixes = Affixes {
    prefix: "x",
    suffix: "_var",
};
pub const LABELS: Affixes = Affixes {
    prefix: "c",
    suffix: "_row",
};

/// The names in the text, in the order of `given`. An empty one is numbered by its place.
pub fn usable(given: &[&str], affixes: &Affixes) -> Vec<String> {
    let mut names: Vec<String> = (given.iter().zip(1..))
        .map(|(name, place)| cleaned(name, place, affixes.prefix))
        .collect();
    let keys: Vec<String> = names.iter().map(|name| key(name)).collect();
    let mut taken: HashSet<String> = RESERVED
        .split(' ')
        .chain(FUNCTIONS.iter().map(|function| function.0))
        .map(key)
        .collect();
    // A name that needs no cleaning has the first claim.
    let (intact, changed): (Vec<usize>, Vec<usize>) =
        (0..names.len()).partition(|&at| names[at] == given[at]);
    let stems: HashSet<&str> = keys
        .iter()
        .map(|key| split_index(key))
        .filter(|(_, index)| !index.is_empty())
        .map(|(stem, _)| stem)
        .collect();
    let names_family = |key: &str| {
        let stem = INDEX_ENDINGS.iter().find_map(|end| key.strip_suffix(end));
        stems.contains(stem.unwrap_or(key))
    };
    let displaced: Vec<usize> = (intact.into_iter().chain(changed))
        .filter(|&at| names_family(&keys[at]) || !taken.insert(keys[at].clone()))
        .collect();
    let mut attempts = HashMap::<&str, usize>::default();
    for at in displaced {
        let attempt = attempts.entry(&keys[at]).or_default();
        names[at] = loop {
            *attempt += 1;
            // Numbered from the first, lest x_var should stand for x_var2.
            let name = format!("{}{}{attempt}", names[at], affixes.suffix);
            if taken.insert(key(&name)) {
                break name;
            }
        };
    }
    names
}

/// Letters of living scripts, without the raised and mathematical ones, Σ and Π.
fn is_letter(c: char) -> bool {
    c.is_alphabetic()
        && matches!(c, 'A'..='z' | 'À'..='ɏ' | 'Α'..='ω' | 'Ѐ'..='ӿ' | 'ぁ'..='힣')
        && !matches!(c, 'Σ' | 'Π')
}

/// `x(1,2)` as `x1_2`, and `ship[a, b]` as `ship_a_b`.
fn cleaned(name: &str, place: usize, prefix: &str) -> String {
    let is_digit = |c: char| c.is_ascii_digit();
    let mut clean = String::new();
    let pieces = name.split(|c| !(is_letter(c) || is_digit(c)));
    for piece in pieces.filter(|piece| !piece.is_empty()) {
        // The language reads x_1 as x1.
        let is_index = piece.starts_with(is_digit) && !clean.ends_with(is_digit);
        if is_index && clean.is_empty() {
            clean += prefix;
        } else if !(is_index || clean.is_empty()) {
            clean.push('_');
        }
        clean += piece;
    }
    if clean.is_empty() {
        format!("{prefix}{place}")
    } else {
        clean
    }
}

/// The same for names that are one, or would be asked about: `α` and `alpha`, `X` and `x`, `x01`
/// and `x1`.
fn key(name: &str) -> String {
    let (stem, index) = split_index(name);
    let mut key = String::new();
    for c in stem.chars().flat_map(char::to_lowercase) {
        let offset = (c as usize).checked_sub('α' as usize);
        match offset.and_then(|offset| GREEK.split(' ').nth(offset)) {
            Some(spelt) => key += spelt,
            None => key.push(c),
        }
    }
    let last_digit = index.len().saturating_sub(1);
    key + index[..last_digit].trim_start_matches('0') + &index[last_digit..]
}
