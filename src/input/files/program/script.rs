//! A MATLAB or Python script that sets a program's arrays and calls its solver. Such a call can
//! negate the objective or free the variables, so nothing that mentions an array is passed over.

use super::arrays;
use crate::error::{Error, Result};
use crate::input::files::candidate::Candidate;
use crate::input::files::labels::names_array;
use crate::input::files::{cells, literal};
use crate::words::quoted;

/// The solvers' arguments in their order.
const CALLS: [(&str, &str); 3] = [
    ("quadprog(", "H f A b Aeq beq lb ub x0 options"),
    ("linprog(", "f A b Aeq beq lb ub options"),
    ("linprog(", "c A_ub b_ub A_eq b_eq bounds"),
];

/// These may be one number. Any other name for one, as in c = 0.5, is no part of a program.
const LIMITS: [&str; 9] = ["b", "h", "beq", "b_eq", "b_ub", "lb", "ub", "l", "u"];

/// The arrays of `text`, if they are a program's.
pub fn read(text: &str) -> Option<Result<Candidate>> {
    let code = literal::code_lines(text).collect::<Vec<&str>>().join("\n");
    let mut depth = 0;
    let statements: Vec<&str> = code
        .split_inclusive(|c| {
            depth += i32::from("[(".contains(c)) - i32::from("])".contains(c));
            depth <= 0 && ";\n".contains(c)
        })
        .collect();
    let is_set = |&(name, value): &(&str, &str)| {
        let is_parameter = cells::number(value).is_some() && !LIMITS.contains(&name);
        let is_function = value.starts_with('@') || value.starts_with("lambda");
        names_array(name) && value != "[]" && !is_parameter && !is_function
    };
    let assignments = statements.iter().filter_map(|each| assignment(each));
    let mut names: Vec<&str> = assignments.filter(is_set).map(|each| each.0).collect();
    names.sort_unstable();
    names.dedup();
    arrays::are_named(&|name| names.contains(&name)).then(|| {
        let plain = statements.iter().map(|each| only_array(each, &names));
        (plain.collect::<Result<String>>())
            .and_then(|plain| literal::read(&plain))
            .map_err(arrays::refusal)
    })
}

fn assignment(statement: &str) -> Option<(&str, &str)> {
    let (name, value) = statement.split_once('=')?;
    let name = name.trim_start_matches(['>', ' ', '\t']).trim();
    let is_name = name.chars().all(|c| c.is_alphanumeric() || c == '_');
    is_name.then(|| (name, value.trim().trim_end_matches([';', ' '])))
}

/// `statement` if it sets an array, and otherwise its line breaks. `names` are the arrays.
fn only_array(statement: &str, names: &[&str]) -> Result<String> {
    let breaks = "\n".repeat(statement.matches('\n').count());
    let mut words = statement.split(|c: char| !(c.is_alphanumeric() || c == '_'));
    if is_plain_call(statement, names) {
        return Ok(breaks);
    }
    let assigned = assignment(statement);
    if let Some((name, value)) = assigned.filter(|(name, _)| names.contains(name))
        && let Some(entries) = unbracketed_entries(value)
    {
        return Ok(format!("{name} = [{entries}];{breaks}"));
    }
    match assigned {
        Some((name, "[]")) if !names.contains(&name) => Ok(breaks),
        Some(("bounds", pairs)) if pairs.starts_with(['(', '[']) => {
            Ok(format!("bounds = {};{breaks}", as_array(pairs)))
        }
        Some((_, value))
            if value.contains('[') && !CALLS.iter().any(|call| value.contains(call.0)) =>
        {
            Ok(statement.into())
        }
        _ if words.any(|word| names.contains(&word)) => Err(Error::problem(format!(
            "{} cannot be read, and may change it. Give only its arrays, as plain numbers in [ ].",
            quoted(statement.trim())
        ))),
        _ => Ok(breaks),
    }
}

/// The entries of a lone number, or of `zeros(3, 1)` or `zeros(1, 3)`, the usual way to write x ≥ 0.
fn unbracketed_entries(value: &str) -> Option<String> {
    if cells::number(value).is_some() {
        return Some(value.into());
    }
    let (rows, columns) = value
        .strip_prefix("zeros(")?
        .strip_suffix(')')?
        .split_once(',')?;
    let [rows, columns] = [rows, columns].map(|count| count.trim().parse::<u16>().ok());
    match (rows?, columns?) {
        (count, 1) | (1, count) => Some("0 ".repeat(count.into())),
        _ => None,
    }
}

/// SciPy's `[(0, None), (None, 4)]` as `[[0,inf],[-inf,4]]`.
fn as_array(pairs: &str) -> String {
    let packed = pairs
        .replace([' ', '\n'], "")
        .replace('(', "[")
        .replace(')', "]");
    packed.replace("[None", "[-inf").replace("None]", "inf]")
}

/// Whether a solver gets all the arrays, each in the place that its name stands for.
fn is_plain_call(statement: &str, names: &[&str]) -> bool {
    CALLS.iter().any(|(call, parameters)| {
        let Some((arguments, _)) =
            (statement.split_once(call)).and_then(|parts| parts.1.split_once(')'))
        else {
            return false;
        };
        let arguments = || arguments.split(',').map(str::trim);
        let mut places = parameters.split(' ');
        let is_in_place = |argument: &str| match (places.next(), argument.split_once('=')) {
            (_, Some((key, value))) => [value.trim(), "method"].contains(&key.trim()),
            (place, None) => argument == "[]" || place == Some(argument),
        };
        let is_given = |name: &&str| {
            arguments().any(|argument| argument.split('=').next().map(str::trim) == Some(name))
        };
        arguments().all(is_in_place) && names.iter().all(is_given)
    })
}
