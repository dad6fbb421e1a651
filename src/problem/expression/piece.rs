//! Formulas as they are within a box, where an abs, min or max that keeps to one branch is that
//! branch.
//!
//! Like terms can then be collected exactly. In floating point, |u| + u for a negative u is only
//! nearly 0, and so is its range.

use super::linear::{WeightedSum, as_sum, summands};
use super::{Binary, Graph, Node, NodeId, Regularity, Tape, Unary};
use crate::interval::Interval;

impl Tape {
    /// Rows that equal these throughout `region`.
    pub fn piece_on(&self, region: &[Interval]) -> Self {
        let decorated = self.decorate_nodes(region);
        let range = |id: NodeId| decorated[id].range;
        // A branch that is dropped might have been the one without a value.
        let is_defined = |id: NodeId| decorated[id].regularity == Regularity::Smooth;
        let (mut graph, mut copies) = (Graph::default(), Vec::with_capacity(self.nodes.len()));
        for (id, &node) in self.nodes.iter().enumerate() {
            let copy = match node {
                Node::Unary(Unary::Abs, a) if range(a).low > 0.0 => copies[a],
                Node::Unary(Unary::Abs, a) if range(a).high < 0.0 => {
                    graph.unary(Unary::Negate, copies[a])
                }
                Node::Unary(Unary::Sign | Unary::Step, _) if is_defined(id) => {
                    graph.constant(range(id).low)
                }
                Node::Binary(operation @ (Binary::Min | Binary::Max), a, b) if is_defined(id) => {
                    let is_first = (range(a).low > range(b).high) == (operation == Binary::Max);
                    copies[if is_first { a } else { b }]
                }
                _ if summands(&self.nodes, id).is_some() => graph.copy(node, &copies),
                _ => {
                    node.operands()
                        .for_each(|operand| copies[operand] = graph.collected(copies[operand]));
                    graph.copy(node, &copies)
                }
            };
            copies.push(copy);
        }
        let rows: Vec<NodeId> = self
            .rows
            .iter()
            .map(|&row| graph.collected(copies[row]))
            .collect();
        Self::new(&graph, &rows, &Vec::from_iter(0..region.len()))
    }
}

impl Graph {
    /// The sum `root`, with each of its terms once.
    fn collected(&mut self, root: NodeId) -> NodeId {
        let WeightedSum { terms, constant } = as_sum(&self.nodes, root);
        let mut sum = self.numeral(constant);
        for (weight, term) in terms {
            // Any other term that cancels still has its domain.
            if !(weight.is_zero() && self.as_variable(term).is_some()) {
                let weight = self.numeral(weight);
                let multiple = self.binary(Binary::Multiply, weight, term);
                sum = self.binary(Binary::Add, sum, multiple);
            }
        }
        sum
    }
}
