//! Reads limits such as `0 <= q <= 4`, `x, y >= 0` and `p free`.

use super::lexer::{Relation, Span, Token, span_of};
use super::parser::{self, Chain};
use super::scope::Scope;
use crate::error::{Error, Result};
use crate::interval::Numeral;
use crate::problem::check_bounds;
use crate::problem::expression::{Binary, NodeId};

/// One expression between constants.
#[derive(Clone)]
pub struct Limited {
    pub subject: NodeId,
    pub lower: Option<Numeral>,
    pub upper: Option<Numeral>,
    pub span: Span,
}

/// `None` unless exactly one term varies, and it is compared with constants only.
pub fn limited(scope: &Scope, chain: &Chain) -> Option<Limited> {
    let varying: Vec<usize> = (0..chain.terms.len())
        .filter(|&i| scope.graph.as_constant(chain.terms[i]).is_none())
        .collect();
    let &[at] = &varying[..] else { return None };
    let mut limited = Limited {
        subject: chain.terms[at],
        lower: None,
        upper: None,
        span: chain.span.clone(),
    };
    for (i, &relation) in chain.relations.iter().enumerate() {
        let (limit, is_left) = match i {
            _ if i + 1 == at => (chain.terms[i], true),
            _ if i == at => (chain.terms[i + 1], false),
            _ => return None,
        };
        let limit = scope.graph.as_numeral(limit)?;
        let is_lower = (relation == Relation::AtMost) == is_left;
        for (applies, side) in [
            (is_lower, &mut limited.lower),
            (!is_lower, &mut limited.upper),
        ] {
            if (applies || relation == Relation::Equal) && side.replace(limit).is_some() {
                return None;
            }
        }
    }
    Some(limited)
}

/// Splits off the word `free`, from either end.
pub fn without_free(tokens: &[Token]) -> Option<&[Token]> {
    match tokens {
        [word, rest @ ..] | [rest @ .., word] if word.is_word(&["free"]) => Some(rest),
        _ => None,
    }
}

/// `0 <= x, y <= 1` as one statement for each name. Anything else comes back as it is.
fn for_each_name(tokens: &[Token]) -> Vec<Vec<Token>> {
    let is_list = |part: &[Token]| {
        part.len() >= 3
            && part.len() % 2 == 1
            && part.iter().enumerate().all(|(i, token)| {
                if i % 2 == 0 {
                    token.stem().is_some()
                } else {
                    token.is(',')
                }
            })
    };
    let mut from = 0;
    for part in tokens.split(Token::is_relation) {
        let (before, after) = (&tokens[..from], &tokens[from + part.len()..]);
        // Short limits only, since they are repeated for every name.
        if is_list(part) && before.len() + after.len() <= 16 {
            return part
                .chunks(2)
                .map(|name| [before, &name[..1], after].concat())
                .collect();
        }
        from += part.len() + 1;
    }
    vec![tokens.to_vec()]
}

/// The chains of a statement that may list several names.
pub fn chains_of_each(scope: &mut Scope, tokens: &[Token], span: &Span) -> Result<Vec<Chain>> {
    let mut chains = Vec::new();
    for single in for_each_name(tokens) {
        chains.append(&mut parser::chains(scope, &single, span)?);
    }
    Ok(chains)
}

/// Reads a statement of bounds.
pub fn read(scope: &mut Scope, tokens: &[Token], is_model: bool) -> Result<()> {
    let (span, free) = (span_of(tokens), without_free(tokens));
    for chain in chains_of_each(scope, free.unwrap_or(tokens), &span)? {
        let found = limited(scope, &chain).filter(|_| chain.relations.is_empty() == free.is_some());
        let Some((variable, mut limited)) =
            found.and_then(|limited| Some((scope.graph.as_variable(limited.subject)?, limited)))
        else {
            let hint = match (chain.relations.is_empty(), is_model) {
                (true, true) => "This line is only an expression. A constraint needs ≤, ≥ or =.",
                (true, false) => {
                    "This line is only an expression. Did you mean F1 = …, or minimize …?"
                }
                (false, true) => {
                    "This is not a bound on one variable. Constraints belong under “subject to”."
                }
                (false, false) => {
                    "This is not a bound on one variable. Pair a condition with its variable, as in x >= 0 ⊥ 2x - 1 >= 0."
                }
            };
            return Err(Error::at(span, hint));
        };
        if free.is_some() {
            (limited.lower, limited.upper) = (Some(-Numeral::INFINITY), Some(Numeral::INFINITY));
        }
        apply(scope, variable, &limited)?;
    }
    Ok(())
}

/// Bounds stated twice must both hold.
pub fn apply(scope: &mut Scope, variable: usize, limited: &Limited) -> Result<()> {
    let variable = &mut scope.variables[variable];
    variable.lower = variable
        .lower
        .into_iter()
        .chain(limited.lower)
        .reduce(|a, b| Binary::Max.fold(a, b));
    variable.upper = variable
        .upper
        .into_iter()
        .chain(limited.upper)
        .reduce(|a, b| Binary::Min.fold(a, b));
    let (lower, upper) = (
        variable.lower.map_or(f64::MIN, |bound| bound.value),
        variable.upper.map_or(f64::MAX, |bound| bound.value),
    );
    check_bounds(|| variable.name.clone(), lower, upper)
        .map_err(|message| Error::at(limited.span.clone(), message))
}
