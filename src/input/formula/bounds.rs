//! Reads limits such as `0 <= q <= 4`, `x, y >= 0` and `p free`.

use super::scope::Scope;
use super::value;
use crate::error::{Error, Result};
use crate::interval::Numeral;
use crate::problem::check_bounds;
use crate::problem::expression::{Binary, Graph, NodeId};
use crate::syntax::{Claim, Form, Relation, Span};

/// A claim about single values: there is one relation fewer than there are terms.
#[derive(Clone)]
pub struct Chain<'t> {
    pub terms: Vec<NodeId>,
    pub relations: &'t [Relation],
    pub span: Span,
}

impl Chain<'_> {
    /// The sides of the relation at `place`: the smaller and the larger, or for an equation the left
    /// and the right.
    pub fn ordered(&self, place: usize) -> [NodeId; 2] {
        let [left, right] = [self.terms[place], self.terms[place + 1]];
        if self.relations[place] == Relation::AtLeast {
            [right, left]
        } else {
            [left, right]
        }
    }

    /// What is nonnegative where that relation holds, or zero for an equation.
    pub fn slack(&self, graph: &mut Graph, place: usize) -> NodeId {
        let [smaller, larger] = self.ordered(place);
        graph.binary(Binary::Subtract, larger, smaller)
    }
}

/// One chain for each name of a list, and for each entry where it compares vectors.
pub fn chains<'t>(scope: &mut Scope<'t>, claim: &'t Claim) -> Result<Vec<Chain<'t>>> {
    let list = claim
        .terms
        .iter()
        .position(|term| matches!(term.form, Form::List(_)));
    let mut chains = Vec::new();
    for member in claim.terms[list.unwrap_or(0)].listed() {
        let term = |(place, term)| scope.value(if Some(place) == list { member } else { term });
        let terms = claim
            .terms
            .iter()
            .enumerate()
            .map(term)
            .collect::<Result<Vec<_>>>()?;
        let count = value::common(&terms, &claim.span)?.map_or(1, |array| array.nodes.len());
        scope.spend(count * terms.len(), &claim.span)?;
        chains.extend((0..count).map(|place| Chain {
            terms: terms.iter().map(|term| term.get(place)).collect(),
            relations: &claim.relations,
            span: claim.span.clone(),
        }));
    }
    Ok(chains)
}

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
    let mut varying =
        (0..chain.terms.len()).filter(|&i| scope.graph.as_constant(chain.terms[i]).is_none());
    let (Some(at), None) = (varying.next(), varying.next()) else {
        return None;
    };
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

/// Reads a statement of bounds.
pub fn read<'t>(scope: &mut Scope<'t>, claim: &'t Claim, is_model: bool) -> Result<()> {
    for chain in chains(scope, claim)? {
        let found = limited(scope, &chain).filter(|_| chain.relations.is_empty() == claim.is_free);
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
                    "This is not a bound on one variable. Pair a condition with its variable, as in x >= 0 ⊥ 2x - 1 >= 0. A bound that moves stands before its ⊥, and a set for rows F under “subject to”."
                }
            };
            return Err(Error::at(chain.span, hint));
        };
        if claim.is_free {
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
