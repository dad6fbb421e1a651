//! Takes the kinks out of formulas, by giving abs, min and max variables of their own.
//!
//! Where nothing gains by a larger max(a, b), it can become a variable t with t ≥ a and t ≥ b: an
//! optimum has no reason to leave t any higher. Likewise for abs and min (Grant and Boyd, 2008).

use super::linear::summands;
use super::{Binary, Graph, Node, NodeId, Tape, Unary};
use crate::interval::Interval;

/// The variable that stands for a term.
pub struct Helper {
    /// The term itself, in the original variables.
    pub term: NodeId,
    pub bounds: Interval,
    /// Each must be nonnegative.
    pub slacks: Vec<NodeId>,
}

/// Formulas in which the helpers are the variables that follow the original ones.
pub struct Lifted {
    pub graph: Graph,
    pub rows: Vec<NodeId>,
    pub helpers: Vec<Helper>,
}

/// The worst that lies between a node and the rows.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Path {
    /// Sums, multiples, and kinks that become linear constraints.
    Linear,
    Curved,
}

impl Node {
    /// 1 for a largest value, −1 for a least one, and `None` for a node that is no kink.
    fn kink_direction(self) -> Option<f64> {
        match self {
            Self::Unary(Unary::Abs, _) | Self::Binary(Binary::Max, ..) => Some(1.0),
            Self::Binary(Binary::Min, ..) => Some(-1.0),
            _ => None,
        }
    }
}

impl Graph {
    /// Copies the formulas of `tape`, and gives its rows.
    pub fn import(&mut self, tape: &Tape) -> Vec<NodeId> {
        let mut copies = Vec::with_capacity(tape.nodes.len());
        for &node in &tape.nodes {
            copies.push(self.copy(node, &copies));
        }
        tape.rows.iter().map(|&row| copies[row]).collect()
    }

    /// Some `rows` of `tape`, with `leaf` for each of their variables.
    pub fn import_rows(
        &mut self,
        tape: &Tape,
        rows: &[usize],
        leaf: &mut dyn FnMut(&mut Self, usize) -> NodeId,
    ) -> Vec<NodeId> {
        let variables = tape.nodes.iter().filter_map(|node| node.as_variable());
        let part = tape.restricted(rows, &Vec::from_iter(0..=variables.max().unwrap_or(0)));
        let mut copies = Vec::with_capacity(part.nodes.len());
        for &node in &part.nodes {
            copies.push(match node {
                Node::Variable(variable) => leaf(self, variable),
                _ => self.copy(node, &copies),
            });
        }
        part.rows.iter().map(|&row| copies[row]).collect()
    }

    /// `node`, with its operands replaced by their `copies`.
    pub(super) fn copy(&mut self, node: Node, copies: &[NodeId]) -> NodeId {
        match node {
            Node::Unary(operation, a) => self.unary(operation, copies[a]),
            Node::Binary(operation, a, b) => self.binary(operation, copies[a], copies[b]),
            leaf => self.intern(leaf),
        }
    }
}

impl Tape {
    pub fn has_kinks(&self) -> bool {
        self.nodes
            .iter()
            .any(|node| node.kink_direction().is_some())
    }

    /// These rows, whose variables lie within `bounds`, with every kink replaced that can be. The
    /// cost is the rows times `weights`; if it `is_convex` by the composition rules, they all can.
    pub fn lifted(&self, bounds: &[Interval], weights: &[Interval], is_convex: bool) -> Lifted {
        let ranges: Vec<Interval> = self
            .decorate_nodes(bounds)
            .iter()
            .map(|node| node.range)
            .collect();
        let slopes = self.slopes_in_nodes(&ranges, weights);
        // Within other formulas of a nonconvex model, a helper could rest above its term: at t = 7,
        // min(t, 1) is flat whatever the term does.
        let direction_on = |id: NodeId, path: Path| {
            let is_unrewarded = |&sign: &f64| {
                path == Path::Linear && (slopes[id] * Interval::point(sign)).low >= 0.0
            };
            self.nodes[id]
                .kink_direction()
                .filter(|sign| is_convex || is_unrewarded(sign))
        };
        let paths = self.paths(&|id, path| direction_on(id, path).is_some());
        let direction = |id: NodeId| direction_on(id, paths[id]);
        let is_merged = self.merged_nodes(&direction);
        let (mut graph, mut helpers) = (Graph::default(), Vec::new());
        let (mut originals, mut copies) = (Vec::new(), Vec::new());
        for (id, &node) in self.nodes.iter().enumerate() {
            originals.push(graph.copy(node, &originals));
            let Some(sign) = direction(id).filter(|_| !is_merged[id]) else {
                copies.push(graph.copy(node, &copies));
                continue;
            };
            let variable = graph.variable(bounds.len() + helpers.len());
            let slack = |(piece, is_negated): (NodeId, bool)| {
                let piece = if is_negated {
                    graph.unary(Unary::Negate, copies[piece])
                } else {
                    copies[piece]
                };
                let [larger, smaller] = if sign > 0.0 {
                    [variable, piece]
                } else {
                    [piece, variable]
                };
                graph.binary(Binary::Subtract, larger, smaller)
            };
            let pieces = self.pieces(id, &is_merged);
            let slacks = pieces.into_iter().map(slack).collect();
            // A function of the term may be defined, or monotone, only on its range.
            let is_free = paths[id] == Path::Linear;
            let bounds = if is_free || !ranges[id].is_defined() {
                Interval::ENTIRE
            } else {
                ranges[id]
            };
            helpers.push(Helper {
                term: originals[id],
                bounds,
                slacks,
            });
            copies.push(variable);
        }
        let rows = self.rows.iter().map(|&row| copies[row]).collect();
        Lifted {
            graph,
            rows,
            helpers,
        }
    }

    /// The slope of the rows times `weights` in each node, given the nodes' `ranges`.
    fn slopes_in_nodes(&self, ranges: &[Interval], weights: &[Interval]) -> Vec<Interval> {
        let mut slopes = vec![Interval::ZERO; self.nodes.len()];
        for (&row, &weight) in self.rows.iter().zip(weights) {
            slopes[row] = slopes[row] + weight;
        }
        for (id, &node) in self.nodes.iter().enumerate().rev() {
            let (first, second) = match node {
                Node::Unary(operation, a) => (
                    operation.enclose_slope(ranges[a], ranges[id]),
                    Interval::ZERO,
                ),
                Node::Binary(operation, a, b) => {
                    operation.enclose_slopes(ranges[a], ranges[b], ranges[id])
                }
                Node::Constant(_) | Node::Variable(_) => continue,
            };
            for (operand, slope) in node.operands().zip([first, second]) {
                slopes[operand] = slopes[operand] + slopes[id] * slope;
            }
        }
        slopes
    }

    /// The kinks whose only use is in another of their direction. max(a, b, c) needs one variable.
    fn merged_nodes(&self, direction: &dyn Fn(NodeId) -> Option<f64>) -> Vec<bool> {
        let mut uses = vec![0; self.nodes.len()];
        let operands = self.nodes.iter().flat_map(|node| node.operands());
        operands
            .chain(self.rows.iter().copied())
            .for_each(|id| uses[id] += 1);
        let mut is_merged = vec![false; self.nodes.len()];
        for (id, node) in self.nodes.iter().enumerate() {
            if matches!(node, Node::Binary(..)) && direction(id).is_some() {
                for operand in node.operands() {
                    is_merged[operand] = uses[operand] == 1 && direction(operand) == direction(id);
                }
            }
        }
        is_merged
    }

    fn paths(&self, is_replaced: &dyn Fn(NodeId, Path) -> bool) -> Vec<Path> {
        let mut paths = vec![Path::Linear; self.nodes.len()];
        for (id, node) in self.nodes.iter().enumerate().rev() {
            let is_linear = summands(&self.nodes, id).is_some() || is_replaced(id, paths[id]);
            let own = if is_linear {
                Path::Linear
            } else {
                Path::Curved
            };
            for operand in node.operands() {
                paths[operand] = paths[operand].max(paths[id]).max(own);
            }
        }
        paths
    }

    /// What the kink `root` is the largest or least of, each with whether it is negated.
    fn pieces(&self, root: NodeId, is_merged: &[bool]) -> Vec<(NodeId, bool)> {
        let (mut pieces, mut pending) = (Vec::new(), vec![root]);
        while let Some(id) = pending.pop() {
            match self.nodes[id] {
                _ if id != root && !is_merged[id] => pieces.push((id, false)),
                Node::Unary(_, a) => pieces.extend([(a, false), (a, true)]),
                node => pending.extend(node.operands()),
            }
        }
        pieces
    }
}
