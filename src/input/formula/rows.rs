//! Plain rows: `F1 = …` belongs to x1, or with `G1 = …` to that.

use foldhash::HashMap;

use super::scope::Scope;
use super::set::Index;
use crate::error::{Error, Result};
use crate::problem::expression::NodeId;
use crate::syntax::{Expr, Span};

/// F and G by their index.
#[derive(Default)]
pub struct Rows([HashMap<usize, (NodeId, Span)>; 2]);

/// What an F is paired with.
pub enum Partner {
    Variable(usize),
    G(NodeId),
}

impl Rows {
    pub fn add<'t>(
        &mut self,
        scope: &mut Scope<'t>,
        is_g: bool,
        index: Option<&'t Expr>,
        value: &'t Expr,
        name: &Span,
    ) -> Result<()> {
        let letter = if is_g { 'G' } else { 'F' };
        let fault = |message: String| Err(Error::at(name.clone(), message));
        let first = match index.map(|index| scope.index(index)).transpose()? {
            None => 1,
            Some(Index::Whole(0)) => {
                return fault(format!("Rows are counted from 1. Did you mean {letter}1?"));
            }
            Some(Index::Whole(first @ 1..)) => usize::try_from(first).unwrap_or(usize::MAX - 1),
            Some(_) => {
                return fault(
                    "Rows are numbered 1, 2, …. With other indices, write x[i] >= 0 ⊥ …".into(),
                );
            }
        };
        let rows = scope.value(value)?;
        if index.is_some() {
            rows.scalar(&value.span)?;
        }
        for (&node, index) in rows.nodes().iter().zip(first..) {
            if self.0[usize::from(is_g)]
                .insert(index, (node, name.clone()))
                .is_some()
            {
                return fault(format!(
                    "{letter}{index} is given twice. Did you mean {letter}{}?",
                    index + 1
                ));
            }
        }
        Ok(())
    }

    /// Each F with its partner, in order.
    pub fn paired(self, scope: &mut Scope) -> Result<Vec<(Partner, NodeId, Span)>> {
        let [f_rows, g_rows] = self.0;
        let scalar = scope.names.find("x").and_then(|x| scope.variable(x));
        let scalar = scalar.filter(|_| f_rows.len() == 1 && !scope.knows_spelling("x1"));
        let mut paired = Vec::new();
        for index in 1..=f_rows.len() {
            let Some((f, span)) = f_rows.get(&index).cloned() else {
                let message =
                    format!("F{index} is missing. Rows are numbered F1, F2, … without gaps.");
                let next = first_after(&f_rows, index).map(|row| row.1);
                return Err(Error::at(next.unwrap_or_default(), message));
            };
            paired.push(match (g_rows.get(&index).cloned(), scalar) {
                (Some((g, span)), _) => (Partner::G(g), f, span),
                (None, Some(x)) => (Partner::Variable(x), f, span),
                (None, None) => (
                    Partner::Variable(variable_of(scope, index, &span)?),
                    f,
                    span,
                ),
            });
        }
        let unpaired = first_after(&g_rows, paired.len());
        unpaired.map_or(Ok(paired), |(index, span)| {
            let message = format!("G{index} has no partner. Add F{index} = …, or rename G{index} if it is a definition.");
            Err(Error::at(span, message))
        })
    }
}

fn first_after(rows: &HashMap<usize, (NodeId, Span)>, index: usize) -> Option<(usize, Span)> {
    let next = rows.keys().filter(|&&other| other > index).min()?;
    Some((*next, rows[next].1.clone()))
}

fn variable_of(scope: &mut Scope, row: usize, span: &Span) -> Result<usize> {
    let x = scope.names.find("x").expect("every text has this name");
    let node = scope.declare_entry(x, &[Index::Whole(row as i64)], span);
    scope.graph.as_variable(node).ok_or_else(|| {
        let message = format!(
            "F{row} belongs to the variable x{row}, but x{row} is defined as something else."
        );
        Error::at(span.clone(), message)
    })
}
