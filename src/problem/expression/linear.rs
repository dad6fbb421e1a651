//! Reads a formula as a weighted sum, with the weights as they were written.

use std::collections::BTreeMap;

use super::tape::Dependencies;
use super::{Binary, Node, NodeId, Tape, Unary};
use crate::interval::Numeral;

/// Σ coefficient·xⱼ + constant
#[derive(Clone)]
pub struct LinearForm {
    pub coefficients: Vec<(usize, Numeral)>,
    pub constant: Numeral,
}

impl LinearForm {
    pub fn is_zero(&self) -> bool {
        self.constant.is_zero() && self.coefficients.iter().all(|term| term.1.is_zero())
    }
}

/// Σ weight·node + constant, where no node is itself a sum or a multiple.
pub(super) struct WeightedSum {
    pub terms: Vec<(Numeral, NodeId)>,
    pub constant: Numeral,
}

/// The operands of a sum, a difference or a multiple, with their weights.
pub(super) fn summands(nodes: &[Node], id: NodeId) -> Option<[Option<(Numeral, NodeId)>; 2]> {
    let (one, constant) = (Numeral::ratio(1, 1), |id: NodeId| nodes[id].as_numeral());
    Some(match nodes[id] {
        Node::Unary(Unary::Negate, a) => [Some((-one, a)), None],
        Node::Binary(Binary::Add, a, b) => [Some((one, a)), Some((one, b))],
        Node::Binary(Binary::Subtract, a, b) => [Some((one, a)), Some((-one, b))],
        Node::Binary(Binary::Multiply, a, b) if constant(a).is_some() => {
            [Some((constant(a)?, b)), None]
        }
        Node::Binary(Binary::Multiply, a, b) => [Some((constant(b)?, a)), None],
        Node::Binary(Binary::Divide, a, b) => [Some((one / constant(b)?, a)), None],
        _ => return None,
    })
}

pub(super) fn as_sum(nodes: &[Node], root: NodeId) -> WeightedSum {
    let mut sum = WeightedSum {
        terms: Vec::new(),
        constant: Numeral::ZERO,
    };
    // Taking the latest node first visits a shared one once, with its whole weight.
    let mut pending = BTreeMap::new();
    pending.insert(root, Numeral::exactly(1.0));
    while let Some((id, weight)) = pending.pop_last() {
        match (nodes[id].as_numeral(), summands(nodes, id)) {
            (Some(numeral), _) => sum.constant = sum.constant + weight * numeral,
            (None, None) => sum.terms.push((weight, id)),
            (None, Some(summands)) => {
                for (factor, operand) in summands.into_iter().flatten() {
                    let total = pending.entry(operand).or_insert(Numeral::ZERO);
                    *total = *total + weight * factor;
                }
            }
        }
    }
    sum
}

impl Tape {
    pub(super) fn as_linear(&self, root: NodeId) -> Option<LinearForm> {
        let WeightedSum { terms, constant } = as_sum(&self.nodes, root);
        let coefficient =
            |(weight, id): (Numeral, NodeId)| Some((self.nodes[id].as_variable()?, weight));
        Some(LinearForm {
            coefficients: terms.into_iter().map(coefficient).collect::<Option<_>>()?,
            constant,
        })
    }

    pub fn linear_row(&self, row: usize) -> Option<LinearForm> {
        self.as_linear(self.rows[row])
    }

    /// For each row: its variables, each with the row's slope in it if that is a constant.
    pub fn mentions_by_row(&self) -> Vec<Vec<(usize, Option<f64>)>> {
        let variable = |id: NodeId| self.nodes[id].as_variable();
        let mut dependencies = Dependencies::new(self);
        let of_row = |(row, &root): (usize, &NodeId)| {
            let (terms, mut slopes) = (as_sum(&self.nodes, root).terms, BTreeMap::new());
            slopes.extend(
                terms
                    .iter()
                    .filter_map(|&(weight, id)| Some((variable(id)?, Some(weight.value)))),
            );
            let nonlinear = terms
                .iter()
                .map(|term| term.1)
                .filter(|&id| variable(id).is_none());
            let beneath = dependencies.within_row(row, nonlinear);
            slopes.extend(beneath.iter().filter_map(|&id| Some((variable(id)?, None))));
            slopes.into_iter().collect()
        };
        self.rows.iter().enumerate().map(of_row).collect()
    }

    /// The constant term of a row.
    pub fn offset(&self, row: usize) -> f64 {
        as_sum(&self.nodes, self.rows[row]).constant.value
    }
}
