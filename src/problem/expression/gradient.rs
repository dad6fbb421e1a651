//! The gradient of a formula as new formulas, which a KKT system needs.

use std::collections::BTreeSet;
use std::f64::consts::{LN_2, LN_10};

use foldhash::HashMap;

use super::{Binary, Graph, Node, NodeId, Unary};
use crate::interval::Numeral;

impl Graph {
    /// The gradient of a model's Lagrangian in its variables, `0..count`. The multipliers of the
    /// `slacks` are the variables after those.
    pub fn lagrangian_gradient(
        &mut self,
        objective: NodeId,
        maximize: bool,
        slacks: &[NodeId],
        count: usize,
    ) -> Vec<NodeId> {
        let lagrangian =
            self.lagrangian(objective, maximize, (count..).zip(slacks.iter().copied()));
        self.gradient(lagrangian, count)
    }

    /// The cost, less each multiplier times its slack.
    pub fn lagrangian(
        &mut self,
        objective: NodeId,
        maximize: bool,
        terms: impl Iterator<Item = (usize, NodeId)>,
    ) -> NodeId {
        let mut lagrangian = if maximize {
            self.unary(Unary::Negate, objective)
        } else {
            objective
        };
        for (multiplier, slack) in terms {
            let multiplier = self.variable(multiplier);
            let term = self.binary(Binary::Multiply, multiplier, slack);
            lagrangian = self.binary(Binary::Subtract, lagrangian, term);
        }
        lagrangian
    }

    /// The derivatives of `root` in the variables `0..count`, by one reverse sweep.
    pub fn gradient(&mut self, root: NodeId, count: usize) -> Vec<NodeId> {
        let mut gradient = vec![self.constant(0.0); count];
        let mut adjoints: Vec<Option<NodeId>> = vec![None; root + 1];
        adjoints[root] = Some(self.constant(1.0));
        for id in (0..=root).rev() {
            let Some(adjoint) = adjoints[id] else {
                continue;
            };
            let node = self.nodes[id];
            if let Node::Variable(index) = node
                && index < count
            {
                gradient[index] = adjoint;
            }
            for (position, operand) in node.operands().enumerate() {
                if self.as_constant(operand).is_some() {
                    continue;
                }
                let share = match node {
                    Node::Unary(operation, a) => self.unary_share(operation, a, id, adjoint),
                    Node::Binary(operation, a, b) => {
                        self.binary_share(operation, [a, b], position, id, adjoint)
                    }
                    _ => continue,
                };
                adjoints[operand] = Some(
                    adjoints[operand].map_or(share, |sum| self.binary(Binary::Add, share, sum)),
                );
            }
        }
        gradient
    }

    /// The nodes from `variable` up that `root` depends on, in order. Earlier ones cannot depend on
    /// it.
    fn nodes_above(&self, variable: NodeId, root: NodeId) -> BTreeSet<NodeId> {
        let (mut found, mut pending) = (BTreeSet::new(), vec![root]);
        while let Some(id) = pending.pop() {
            if id > variable && found.insert(id) {
                pending.extend(self.nodes[id].operands());
            }
        }
        found
    }

    /// The derivative of `root` in the node `variable`, by one forward sweep; and how many nodes
    /// that visited.
    pub fn derivative(&mut self, root: NodeId, variable: NodeId) -> (NodeId, usize) {
        let (mut slopes, above) = (
            HashMap::from_iter([(variable, self.constant(1.0))]),
            self.nodes_above(variable, root),
        );
        for &id in &above {
            let node = self.nodes[id];
            for (position, operand) in node.operands().enumerate() {
                let share = match (node, slopes.get(&operand)) {
                    (Node::Unary(operation, a), Some(&slope)) => {
                        self.unary_share(operation, a, id, slope)
                    }
                    (Node::Binary(operation, a, b), Some(&slope)) => {
                        self.binary_share(operation, [a, b], position, id, slope)
                    }
                    _ => continue,
                };
                let sum = slopes
                    .get(&id)
                    .copied()
                    .map_or(share, |sum| self.binary(Binary::Add, sum, share));
                slopes.insert(id, sum);
            }
        }
        (
            slopes
                .get(&root)
                .copied()
                .unwrap_or_else(|| self.constant(0.0)),
            above.len(),
        )
    }

    /// `root`, with `value` in the place of the node `variable`.
    pub fn substituted(&mut self, root: NodeId, variable: NodeId, value: NodeId) -> NodeId {
        let mut moved = HashMap::from_iter([(variable, value)]);
        for id in self.nodes_above(variable, root) {
            let place = |operand: NodeId| moved.get(&operand).copied().unwrap_or(operand);
            let node = match self.nodes[id] {
                Node::Unary(operation, a) => self.unary(operation, place(a)),
                Node::Binary(operation, a, b) => self.binary(operation, place(a), place(b)),
                _ => id,
            };
            moved.insert(id, node);
        }
        moved.get(&root).copied().unwrap_or(root)
    }

    fn scaled(&mut self, factor: f64, a: NodeId) -> NodeId {
        let factor = self.constant(factor);
        self.binary(Binary::Multiply, factor, a)
    }

    /// 1 + sign·a²
    fn one_plus_square(&mut self, sign: f64, a: NodeId) -> NodeId {
        let (one, square) = (self.constant(1.0), self.unary(Unary::Square, a));
        let term = self.scaled(sign, square);
        self.binary(Binary::Add, one, term)
    }

    /// `adjoint` times the slope of `result = operation(a)`.
    fn unary_share(
        &mut self,
        operation: Unary,
        a: NodeId,
        result: NodeId,
        adjoint: NodeId,
    ) -> NodeId {
        use Binary::{Divide, Multiply};
        let (factor, combine, term) = match operation {
            Unary::Negate => return self.scaled(-1.0, adjoint),
            Unary::Sign | Unary::Step => return self.constant(0.0),
            Unary::Square => (2.0, Multiply, a),
            Unary::Exp => (1.0, Multiply, result),
            Unary::Ln => (1.0, Multiply, self.unary(Unary::LnSlope, a)),
            Unary::LnSlope => (-1.0, Multiply, self.unary(Unary::Square, result)),
            Unary::Log10 | Unary::Log2 => {
                let ln_base = Numeral::rounded_to(if operation == Unary::Log10 {
                    LN_10
                } else {
                    LN_2
                });
                let (factor, slope) = (
                    self.numeral(Numeral::exactly(1.0) / ln_base),
                    self.unary(Unary::LnSlope, a),
                );
                (1.0, Multiply, self.binary(Multiply, factor, slope))
            }
            Unary::Sqrt => (0.5, Divide, result),
            Unary::Sin => (1.0, Multiply, self.unary(Unary::Cos, a)),
            Unary::Cos => (-1.0, Multiply, self.unary(Unary::Sin, a)),
            Unary::Tan => (1.0, Multiply, self.one_plus_square(1.0, result)),
            Unary::Asin | Unary::Acos => {
                let radicand = self.one_plus_square(-1.0, a);
                (
                    if operation == Unary::Asin { 1.0 } else { -1.0 },
                    Divide,
                    self.unary(Unary::Sqrt, radicand),
                )
            }
            Unary::Atan => (1.0, Divide, self.one_plus_square(1.0, a)),
            Unary::Sinh => (1.0, Multiply, self.unary(Unary::Cosh, a)),
            Unary::Cosh => (1.0, Multiply, self.unary(Unary::Sinh, a)),
            // 1 − tanh² would cancel to 0 beyond 19.
            Unary::Tanh => {
                let cosh = self.unary(Unary::Cosh, a);
                (1.0, Divide, self.unary(Unary::Square, cosh))
            }
            Unary::Abs => (1.0, Multiply, self.unary(Unary::Sign, a)),
        };
        let weight = self.scaled(factor, adjoint);
        self.binary(combine, weight, term)
    }

    /// `adjoint` times the slope of `result = operation(a, b)` in the operand at `position`.
    fn binary_share(
        &mut self,
        operation: Binary,
        [a, b]: [NodeId; 2],
        position: usize,
        result: NodeId,
        adjoint: NodeId,
    ) -> NodeId {
        let one = self.whole(1);
        let slope = match (operation, position) {
            (Binary::Add, _) | (Binary::Subtract, 0) => return adjoint,
            (Binary::Subtract, _) => self.whole(-1),
            // A closed gate lets nothing pass, even where the formula behind it is undefined.
            (Binary::Gate, 0) => return self.binary(Binary::Gate, adjoint, b),
            // What opens a gate is made of steps, which have no slope.
            (Binary::Gate, _) => return self.constant(0.0),
            (Binary::Multiply, 0) => b,
            (Binary::Multiply, _) => a,
            (Binary::Divide, 0) => return self.binary(Binary::Divide, adjoint, b),
            (Binary::Divide, _) => {
                let square = self.unary(Unary::Square, b);
                let quotient = self.binary(Binary::Divide, a, square);
                self.scaled(-1.0, quotient)
            }
            (Binary::Power, 0) if self.as_constant(b) == Some(0.0) => self.constant(0.0),
            (Binary::Power, 0) => {
                let exponent = self.binary(Binary::Subtract, b, one);
                let power = self.binary(Binary::Power, a, exponent);
                self.binary(Binary::Multiply, b, power)
            }
            (Binary::Power, _) => {
                let logarithm = self.unary(Unary::Ln, a);
                self.binary(Binary::Multiply, logarithm, result)
            }
            (Binary::Min | Binary::Max, _) => {
                let (high, low) = if operation == Binary::Max {
                    (a, b)
                } else {
                    (b, a)
                };
                let lead = self.binary(Binary::Subtract, high, low);
                let first_is_chosen = self.unary(Unary::Step, lead);
                let is_chosen = if position == 0 {
                    first_is_chosen
                } else {
                    self.binary(Binary::Subtract, one, first_is_chosen)
                };
                return self.binary(Binary::Gate, adjoint, is_chosen);
            }
        };
        self.binary(Binary::Multiply, adjoint, slope)
    }
}
