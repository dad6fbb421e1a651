//! In a model every new name is a variable, so a slip would pass in silence. This stops the likely
//! ones.

use super::expand::builtins;
use super::scope::{Scope, Variable};
use super::undeclared::UNKNOWNS;
use super::uses::Uses;
use crate::error::{Error, Result};
use crate::syntax::{Span, Symbol};
use crate::words::{closest, did_you_mean, split_index, suggestion};

/// The variables that were written as plain names.
pub fn named<'a>(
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

pub fn has_bound(variable: &Variable) -> bool {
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
    // In `x'*Qx`, the name Qx would become a vector.
    let is_vector = |&name: &Symbol| {
        let own = &uses[name];
        scope.meaning(name).array.is_some() && !(own.is_defined || own.is_stem || own.declared > 0)
    };
    for name in scope.names.symbols().filter(is_vector) {
        if let (Some(place), Some(meant)) = (
            uses[name].places.first(),
            as_product(scope, scope.spelling(name)),
        ) {
            return Err(Error::at(
                place.clone(),
                glued(scope.spelling(name), &meant),
            ));
        }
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
        if own.spaced == own.places.len() && ["for", "forall"].contains(&spelling) {
            return fault("An index needs its range, as in “for i in 1..n”.".into());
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
            return fault(glued(spelling, &meant));
        }
    }
    Ok(())
}

fn glued(name: &str, meant: &str) -> String {
    format!("Did you mean {meant}? If {name} is a variable of its own, add the line “{name} >= 0”.")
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
