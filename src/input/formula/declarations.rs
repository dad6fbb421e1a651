//! What comes before any condition: the names whose meaning depends on a later line, and then the
//! definitions in their order.

use foldhash::HashSet;

use super::bounds::{self, Limited};
use super::definition::{self, Definitions};
use super::expand::is_function;
use super::scope::{Scope, constant};
use super::uses::Uses;
use crate::error::{Error, Result};
use crate::syntax::{Claim, Clause, Definition, Expr, Form, Kind, Symbol, Text};

pub fn read<'t>(
    scope: &mut Scope<'t>,
    text: &'t Text,
    definitions: &mut Definitions,
    is_model: bool,
) -> Result<()> {
    declare(scope, text)?;
    for statement in &text.statements {
        let clause = statement.clause.as_deref();
        match &statement.kind {
            Kind::Set { name, members } => {
                definition::read_set(scope, *name, members, &statement.span)?
            }
            Kind::Definition(definition)
                if definition
                    .target
                    .name()
                    .is_some_and(|name| !scope.meaning(name).is_pending) =>
            {
                fix(scope, definition)?;
            }
            Kind::Definition(definition) => {
                scope.each(clause, &statement.parts(), &mut |scope| {
                    definitions.read(scope, definition)
                })?;
                if let Some(stem) = clause.and_then(|clause| tabulated_stem(definition, clause)) {
                    scope.meaning_mut(stem).is_tabulated |= is_model;
                }
            }
            _ => {}
        }
    }
    Ok(())
}

fn declare<'t>(scope: &mut Scope<'t>, text: &'t Text) -> Result<()> {
    let mut rows = HashSet::default();
    for statement in &text.statements {
        let claims = match &statement.kind {
            Kind::Row {
                is_g: false, index, ..
            } => {
                rows.insert(
                    index
                        .as_ref()
                        .map_or(Some(1), |index| Some(index.literal()?.value as i64)),
                );
                continue;
            }
            Kind::Pair { sides, .. } if sides[1].relations.is_empty() => &sides[..1],
            _ => statement.claims(),
        };
        for claim in claims {
            shadowed_constant(scope, claim)
                .into_iter()
                .for_each(|name| _ = scope.declare(name, &claim.span));
        }
    }
    // Beside a row F2, `x2 = 3` fixes the variable.
    let has_row = |name| {
        text.names.numbered(name).is_some_and(|(stem, row)| {
            text.names.spelling(stem) == "x" && rows.contains(&Some(row))
        })
    };
    for statement in &text.statements {
        if let Kind::Definition(Definition { target, .. }) = &statement.kind
            && let Some(name) = target
                .name()
                .filter(|&name| !has_row(name) && scope.variable(name).is_none())
            && std::mem::replace(&mut scope.meaning_mut(name).is_pending, true)
        {
            let name = scope.spelling(name);
            let message = format!(
                "{name} is defined twice. An equation belongs to a free variable, as in p free ⊥ {name} = …"
            );
            return Err(Error::at(target.span.clone(), message));
        }
    }
    text.statements
        .iter()
        .try_for_each(|statement| match &statement.kind {
            Kind::Function(function) => definition::read_function(scope, function, &statement.span),
            _ => Ok(()),
        })
}

/// `pi >= 0 ⊥ …` makes pi a variable, and `step >= 0` makes step one.
fn shadowed_constant(scope: &Scope, claim: &Claim) -> Option<Symbol> {
    let is_builtin =
        |name| constant(scope.spelling(name)).is_some() || is_function(scope.spelling(name));
    let (mut first, mut count) = (None, 0);
    let mut note = |part: &Expr| {
        count += usize::from(part.stem().is_some() || matches!(part.form, Form::Call(..)));
        first = first.or(part.name());
    };
    claim.terms.iter().for_each(|term| term.walk(&mut note));
    first.filter(|&name| count == 1 && is_builtin(name))
}

/// A definition of a name that is a variable.
fn fix<'t>(scope: &mut Scope<'t>, Definition { target, value, .. }: &'t Definition) -> Result<()> {
    let (subject, limit) = (scope.scalar(target)?, scope.scalar(value)?);
    let span = target.span.start..value.span.end.max(target.span.end);
    match (
        scope.graph.as_variable(subject),
        scope.graph.as_numeral(limit),
    ) {
        (Some(variable), lower @ Some(_)) => bounds::apply(
            scope,
            variable,
            &Limited {
                subject,
                lower,
                upper: lower,
                span,
            },
        ),
        _ => Err(Error::at(
            span,
            "This name is a variable, so it can be fixed only to a number.",
        )),
    }
}

/// The stem of `c[i] = … for i in 1..n`. A boundary such as `v[0, j] = 0 for j in …` leaves other
/// entries to be variables.
fn tabulated_stem(definition: &Definition, clause: &Clause) -> Option<Symbol> {
    let Form::Entry(stem, indices) = &definition.target.form else {
        return None;
    };
    let is_plain = indices
        .iter()
        .all(|index| index.name().is_some_and(|name| clause.binds(name)));
    let has_ranges = clause
        .loops
        .iter()
        .all(|each| !matches!(each.1.form, Form::Members(_)));
    let is_number = !definition.value.mentions(&|_| true);
    (is_plain && has_ranges && clause.condition.is_none() && !is_number).then_some(*stem)
}

/// The numbers and tables that the text defines and never uses.
pub fn unused_data(text: &Text, uses: &Uses) -> Vec<String> {
    let mut is_used = vec![false; text.names.count()];
    for name in text
        .names
        .symbols()
        .filter(|&name| !uses[name].places.is_empty() || uses[name].is_stem)
    {
        let stem = text
            .names
            .numbered(name)
            .map(|parts| parts.0)
            .or(text.names.every_entry_of(name));
        [name]
            .into_iter()
            .chain(stem)
            .for_each(|name| is_used[name.place()] = true);
    }
    let is_entry_of_used = |name| {
        let stem = text.names.numbered(name).map(|parts| parts.0);
        stem.is_some_and(|stem| {
            uses[stem].is_stem || !uses[stem].places.is_empty() || text.names.spelling(stem) == "x"
        })
    };
    let is_data = |value: &Expr| !value.mentions(&|_| true);
    let unused = |statement: &crate::syntax::Statement| match &statement.kind {
        Kind::Definition(definition) if is_data(&definition.value) => {
            definition.target.stem().filter(|&name| {
                // The x0 of `x0 = [1, 2]` is no entry of x.
                let is_table = matches!(definition.value.form, Form::Table(_));
                !is_used[name.place()] && (is_table || !is_entry_of_used(name))
            })
        }
        _ => None,
    };
    let mut names: Vec<Symbol> = text.statements.iter().filter_map(unused).collect();
    names.dedup();
    names
        .into_iter()
        .map(|name| text.names.spelling(name).into())
        .collect()
}
