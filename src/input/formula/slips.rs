//! In a model every new name is a variable, so a slip would pass in silence. This stops the likely
//! ones, and asks about those that could be meant.

use foldhash::HashMap;

use super::expand::builtins;
use super::lengths::Axis;
use super::scope::{Scope, Variable};
use super::undeclared::UNKNOWNS;
use super::uses::{Use, Uses};
use crate::error::{Error, Result};
use crate::syntax::{Question, Span, Symbol};
use crate::words::{closest, did_you_mean, quoted, split_index, suggestion};

/// Shorter words differ by a letter on purpose.
const SHORTEST_MISSPELT: usize = 5;
/// Each name is compared with every other, so only in a model of at most this many.
const MOST_COMPARED: usize = 200;
/// Cyrillic and Greek letters, and the Latin ones that they look like.
const LOOKALIKES: [&str; 2] = ["асеорхуον", "aceopxyov"];

/// The variables that were written as plain names.
fn named<'a>(
    scope: &'a Scope,
    uses: &'a Uses,
) -> impl Iterator<Item = (Symbol, usize, &'a Variable)> {
    scope.names.symbols().filter_map(|name| {
        let index = scope
            .variable(name)
            .filter(|_| !uses[name].places.is_empty() && !uses[name].is_defined)?;
        Some((name, index, &scope.variables[index]))
    })
}

fn has_bound(variable: &Variable) -> bool {
    variable.lower.is_some() || variable.upper.is_some()
}

pub fn refuse(scope: &Scope, uses: &Uses) -> Result<()> {
    if let Some(e) = scope
        .names
        .find("e")
        .filter(|&e| scope.is_new(e) && !scope.meaning(e).is_label && !uses[e].is_index)
        && uses[e].places.len() > uses[e].raised
    {
        let is_lone = |place: &&Span| {
            !scope.source[place.end..]
                .trim_start()
                .starts_with(['^', '*'])
        };
        let place = uses[e]
            .places
            .iter()
            .find(is_lone)
            .unwrap_or(&uses[e].places[0]);
        let message = "e could be a variable or Euler's number. Add the line “e >= 0” for the variable, or write exp(1).";
        return Err(Error::at(place.clone(), message));
    }
    for (name, index, variable) in named(scope, uses) {
        let (own, spelling) = (&uses[name], scope.spelling(name));
        // A bound on all of x does not make x12 a variable of its own.
        let is_spread = scope.names.numbered(name).is_some_and(|(stem, _)| {
            scope.meaning(stem).array.is_some() && !scope.meaning(stem).is_closed
        });
        let is_declared = has_bound(variable) && !(is_spread && own.declared == 0);
        if is_declared || (variable.symbol.is_none() && !is_spread) {
            continue;
        }
        let fault = |message: String| Err(Error::at(own.places[0].clone(), message));
        if own.calls == own.places.len() && split_index(spelling).0.chars().count() > 1 {
            return Err(unknown_name(scope, uses, index, |_| false));
        }
        if own.spaced == own.places.len()
            && !own.is_in_objective
            && spelling.chars().filter(|c| c.is_alphabetic()).count() > 2
        {
            return fault(format!(
                "{spelling} reads like a remark, but would be a factor. Put # before a remark; if it is a variable, add the line “{spelling} >= 0”."
            ));
        }
        if let Some(meant) =
            as_product(scope, spelling).or_else(|| flattened_power(scope, spelling))
        {
            return fault(format!(
                "Did you mean {meant}? If {spelling} is a variable of its own, add the line “{spelling} >= 0”."
            ));
        }
    }
    Ok(())
}

pub fn questions(scope: &Scope, uses: &Uses) -> Vec<Question> {
    let mut questions = Vec::new();
    let variables: Vec<(Symbol, usize, &Variable)> = named(scope, uses).collect();
    for &(name, _, variable) in variables.iter().filter(|found| !has_bound(found.2)) {
        let found = stray_word(&variable.name, &uses[name])
            .or_else(|| glued_function(scope, &variable.name, &uses[name]));
        found
            .or_else(|| beside_entries(scope, uses, name))
            .into_iter()
            .for_each(|question| question.join(&mut questions));
    }
    let mut seen: HashMap<String, Symbol> = HashMap::default();
    for &(name, ..) in &variables {
        let first = *seen.entry(folded(scope.spelling(name))).or_insert(name);
        questions.extend(
            (first != name)
                .then(|| twins(scope, uses, [first, name]))
                .flatten(),
        );
    }
    let is_word = |name: &Symbol| {
        scope
            .spelling(*name)
            .chars()
            .filter(|c| c.is_alphabetic())
            .count()
            >= SHORTEST_MISSPELT
    };
    let words: Vec<Symbol> = variables
        .iter()
        .map(|found| found.0)
        .filter(is_word)
        .collect();
    for (place, &name) in words
        .iter()
        .enumerate()
        .filter(|_| words.len() <= MOST_COMPARED)
    {
        let is_near =
            |other: &&Symbol| is_misspelling(scope.spelling(name), scope.spelling(**other));
        let pairs = words[..place].iter().filter(is_near);
        questions.extend(
            pairs
                .filter_map(|&other| twins(scope, uses, [other, name]))
                .next(),
        );
    }
    questions.extend(
        scope
            .lengths
            .doubtful
            .iter()
            .filter_map(|(name, axis)| as_vector(scope, *name, axis)),
    );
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
        edits: renamed(own, &call),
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
    let first = scope.has_entries(name).then(|| entries().next())??;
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
fn twins(scope: &Scope, uses: &Uses, names: [Symbol; 2]) -> Option<Question> {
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
        edits: renamed(&uses[slip], kept_name),
    })
}

/// The edits that put `name` in each place of another.
fn renamed(own: &Use, name: &str) -> Vec<(Span, String)> {
    own.places
        .iter()
        .map(|place| (place.clone(), name.into()))
        .collect()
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

/// `xy` as `x*y`, where both halves are known names, and `Ax` where A is an array.
fn as_product(scope: &Scope, name: &str) -> Option<String> {
    const LONGEST: usize = 20;
    let is_array = |name: &str| {
        scope
            .names
            .find(name)
            .is_some_and(|name| scope.meaning(name).is_closed)
    };
    let is_known = |name: &str| scope.knows_spelling(name) || is_array(name);
    let is_product = |&(left, right): &(&str, &str)| {
        let is_matrix_vector =
            is_array(left) && left.starts_with(char::is_uppercase) && UNKNOWNS.contains(&right);
        is_matrix_vector || (is_known(left) && is_known(right))
    };
    let mut halves = name
        .char_indices()
        .skip(1)
        .take(LONGEST)
        .map(|(at, _)| name.split_at(at));
    halves
        .find(is_product)
        .map(|(left, right)| format!("{left}*{right}"))
}

/// Copied from a PDF, x₁² becomes `x12` or `x21`. Gives the power, where its base is known and the
/// index before is not.
fn flattened_power(scope: &Scope, name: &str) -> Option<String> {
    let (stem, digits) = split_index(name);
    let index: u32 = digits.parse().ok()?;
    let readings = [
        digits.split_at(digits.len() - 1),
        (&digits[1..], &digits[..1]),
    ];
    let (base, exponent) = readings.into_iter().find(|&(base, exponent)| {
        matches!(exponent, "2" | "3")
            && stem.chars().count() == 1
            && scope.knows_spelling(&format!("{stem}{base}"))
    })?;
    (!scope.knows_spelling(&format!("{stem}{}", index - 1)))
        .then(|| format!("{stem}{base}^{exponent}"))
}

/// The error for a name that was taken for a variable but has no condition.
pub fn unknown_name(
    scope: &Scope,
    uses: &Uses,
    index: usize,
    is_paired: impl Fn(usize) -> bool,
) -> Error {
    let Variable {
        name,
        first_use,
        symbol,
        ..
    } = &scope.variables[index];
    let is_called = symbol.is_some_and(|name| uses[name].calls == uses[name].places.len());
    let message = match name
        .strip_prefix('x')
        .and_then(|digits| digits.parse::<usize>().ok())
    {
        _ if is_called => {
            let meant = suggestion(name, builtins().functions);
            format!("{name} is not a known function.{meant} For a product write {name}*(…).")
        }
        Some(0) => "x0 is not a variable: they are counted from 1. Did you mean x1?".into(),
        Some(row) => {
            let meant = did_you_mean(flattened_power(scope, name).as_deref());
            format!("{name} has no condition: there is no row F{row}.{meant}")
        }
        None => {
            let is_sound = |&known: &Symbol| {
                scope.knows(known) && scope.variable(known).is_none_or(&is_paired)
            };
            let sound = scope
                .names
                .symbols()
                .filter(is_sound)
                .map(|known| scope.spelling(known));
            let meant = as_product(scope, name).or_else(|| closest(name, sound).map(String::from));
            let meant = did_you_mean(meant.as_deref());
            format!(
                "{name} is not defined.{meant} Give it a value ({name} = 1) or a condition ({name} >= 0 ⊥ …)."
            )
        }
    };
    Error::at(first_use.clone(), message)
}
