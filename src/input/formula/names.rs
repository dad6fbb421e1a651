//! What the names of a whole text are taken for, and in what order its variables come.

use foldhash::{HashMap, HashMapExt, HashSet, HashSetExt};

use super::lexer::{Kind, Token, span_of};
use super::scope::{self, Scope};
use super::statement::Statement;
use super::{clause, definition, parser, textbook};
use crate::error::{Error, Result};
use crate::problem::expression::FUNCTIONS;
use crate::vector::sorted_by;
use crate::words::{did_you_mean, split_index, suggestion};

/// The stem of `c[i] = … for i in 1..n`. A boundary such as `v[0, j] = 0 for j in …` leaves other
/// entries to be variables.
pub fn tabulated_stem(
    name: &Token,
    body: &[Token],
    clause: Option<&clause::Clause>,
) -> Option<String> {
    let ((stem, indices), clause) = (name.entry()?, clause?);
    let is_plain = indices.iter().all(|index| {
        index.len() == 1
            && clause
                .loops
                .iter()
                .any(|each| index[0].name() == Some(&each.0))
    });
    let has_ranges = clause
        .loops
        .iter()
        .all(|each| each.1[0].kind != Kind::Open('{'));
    let is_number = body
        .iter()
        .all(|token| token.stem().is_none() && !matches!(token.kind, Kind::Form(_)));
    (is_plain && has_ranges && clause.condition.is_empty() && !is_number).then(|| stem.into())
}

/// Settles, before any expression is read, the names whose meaning depends on a later line.
pub fn declare_names(scope: &mut Scope, statements: &[(Statement, &[Token])]) -> Result<()> {
    let mut row_variables = HashSet::new();
    for (statement, _) in statements {
        let sides = match *statement {
            Statement::Row {
                is_g: false, index, ..
            } => {
                row_variables.insert(format!("x{index}"));
                continue;
            }
            Statement::Pair { left, right, .. } => [
                left,
                if right.iter().any(Token::is_relation) {
                    right
                } else {
                    &[]
                },
            ],
            Statement::Bounds(tokens) | Statement::Constraint { body: tokens, .. } => [tokens, &[]],
            _ => continue,
        };
        for side in sides {
            // `pi >= 0 ⊥ …` makes pi a variable, and `step >= 0` makes step one.
            let mut names = side
                .iter()
                .filter(|token| token.name().is_some() && !token.is_word(&["free"]));
            if let (
                Some(
                    token @ Token {
                        kind: Kind::Name(name),
                        ..
                    },
                ),
                None,
            ) = (names.next(), names.next())
                && !side.iter().any(|token| matches!(token.kind, Kind::Form(_)))
                && (scope::constant(name).is_some()
                    || ["Σ", "Π"].contains(&&name[..])
                    || FUNCTIONS
                        .iter()
                        .any(|function| token.is_word(&[function.0])))
                && !side.iter().any(|token| matches!(token.kind, Kind::Open(_)))
            {
                scope.declare(name, span_of(side));
            }
        }
    }
    for (statement, tokens) in statements {
        // A name that is ever used without a bracket after it is no function.
        let is_bare = |&(at, _): &(usize, &Token)| {
            !tokens
                .get(at + 1)
                .is_some_and(|next| matches!(next.kind, Kind::Open(_)))
        };
        let words = tokens
            .iter()
            .enumerate()
            .filter(is_bare)
            .filter_map(|(_, token)| token.name());
        scope.stated_names.extend(
            words
                .filter(|word| parser::WORDS.contains(word))
                .map(String::from),
        );
        if let Statement::Definition {
            name:
                Token {
                    kind: Kind::Name(name),
                    span,
                },
            ..
        } = statement
        {
            // Beside a row F2, `x2 = 3` fixes the variable.
            if !row_variables.contains(&**name)
                && scope.variable(name).is_none()
                && !scope.pending.insert(name.to_string())
            {
                return Err(Error::at(
                    span.clone(),
                    format!(
                        "{name} is defined twice. An equation belongs to a free variable, as in p free ⊥ {name} = …"
                    ),
                ));
            }
        }
    }
    statements
        .iter()
        .try_for_each(|(statement, _)| match *statement {
            Statement::Function {
                name,
                parameters,
                body,
            } => definition::read_function(scope, name, parameters, body),
            _ => Ok(()),
        })
}

/// In order of first use, except that names which differ only in their index go by index.
pub fn natural_order(scope: &Scope, variables: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut ranks = HashMap::new();
    let keyed: Vec<(usize, Option<f64>, usize)> = variables
        .map(|variable| {
            let name = &scope.variables[variable].name;
            let (stem, digits) = name.split_once('[').unwrap_or(split_index(name));
            (
                *ranks.entry(stem).or_insert(variable),
                digits.parse().ok(),
                variable,
            )
        })
        .collect();
    sorted_by(&sorted_by(&keyed, |key| key.1.unwrap_or(-1.0)), |key| {
        key.0 as f64
    })
    .into_iter()
    .map(|key| key.2)
    .collect()
}

/// The error for a name that was taken for a variable but has no condition.
pub fn unknown_name(scope: &Scope, index: usize, is_paired: impl Fn(usize) -> bool) -> Error {
    let variable = &scope.variables[index];
    let name = &variable.name;
    if let Some(span) = variable.called_at.clone().filter(|_| variable.uses == 0) {
        let meant = suggestion(
            name,
            FUNCTIONS
                .iter()
                .map(|function| function.0)
                .chain(["min", "max"]),
        );
        return Error::at(
            span,
            format!("{name} is not a known function.{meant} For a product write {name}*(…)."),
        );
    }
    let message = match name
        .strip_prefix('x')
        .and_then(|digits| digits.parse::<usize>().ok())
    {
        Some(0) => "x0 is not a variable: they are counted from 1. Did you mean x1?".into(),
        Some(row) => {
            let meant = textbook::flattened_power(name, |name| scope.knows(name));
            let meant = did_you_mean(meant.as_deref());
            format!("{name} has no condition: there is no row F{row}.{meant}")
        }
        None => {
            let meant = scope.guess(name, |known| scope.variable(known).is_none_or(&is_paired));
            let meant = did_you_mean(meant.as_deref());
            format!(
                "{name} is not defined.{meant} Give it a value ({name} = 1) or a condition ({name} >= 0 ⊥ …)."
            )
        }
    };
    Error::at(variable.first_use.clone(), message)
}
