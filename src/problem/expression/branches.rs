//! Formulas that are held to one side of each of their kinks and jumps, where they are smooth.

use super::{Binary, Graph, Node, NodeId, Regularity, Tape, Unary};
use crate::interval::Interval;

#[derive(Clone, Copy)]
pub struct Side {
    /// Whether it is that of the first or nonnegative rival.
    pub is_first: bool,
    /// How far it keeps from a jump, which rounding would otherwise take it over.
    clearance: f64,
}

/// For each kink or jump in turn. `None` leaves it as it is, as it must be where it has no value.
pub type Sides = Vec<Option<Side>>;

impl Node {
    /// The nodes whose order decides the side. One alone is compared with 0.
    fn rivals(self) -> Option<(NodeId, Option<NodeId>)> {
        match self {
            Self::Unary(Unary::Abs | Unary::Sign | Unary::Step, a) => Some((a, None)),
            Self::Binary(Binary::Max, a, b) => Some((a, Some(b))),
            Self::Binary(Binary::Min, a, b) => Some((b, Some(a))),
            _ => None,
        }
    }
}

impl Tape {
    pub fn has_branches(&self) -> bool {
        self.nodes.iter().any(|node| node.rivals().is_some())
    }

    /// Those of `x`, which keep from each jump by the width of `around`.
    pub fn sides_at(&self, x: &[f64], around: &[Interval]) -> Sides {
        let (mut values, nearby) = (Vec::new(), self.decorate_nodes(around));
        self.forward(x, &mut values);
        let side = |&node: &Node| {
            let (first, second) = node.rivals()?;
            let lead = values[first] - second.map_or(0.0, |id| values[id]);
            let is_jump = matches!(node, Node::Unary(Unary::Sign | Unary::Step, _));
            let clearance = if is_jump && nearby[first].regularity >= Regularity::Continuous {
                nearby[first].range.width()
            } else {
                0.0
            };
            Some(lead.is_finite().then_some(Side {
                is_first: lead >= 0.0,
                clearance,
            }))
        };
        self.nodes.iter().filter_map(side).collect()
    }

    /// These rows on `sides`; and after them, a row for each side that is nonnegative on it.
    pub fn on_sides(&self, sides: &Sides) -> (Graph, Vec<NodeId>) {
        let (mut graph, mut copies, mut guards) = (Graph::default(), Vec::new(), Vec::new());
        for &node in &self.nodes {
            let Some((first, second)) = node.rivals() else {
                copies.push(graph.copy(node, &copies));
                continue;
            };
            let Some(Side {
                is_first,
                clearance,
            }) = sides[guards.len()]
            else {
                guards.push(graph.constant(1.0));
                copies.push(graph.copy(node, &copies));
                continue;
            };
            let second = second.map_or_else(|| graph.constant(0.0), |id| copies[id]);
            let (larger, smaller) = if is_first {
                (copies[first], second)
            } else {
                (second, copies[first])
            };
            let lead = graph.binary(Binary::Subtract, larger, smaller);
            let clearance = graph.constant(clearance);
            guards.push(graph.binary(Binary::Subtract, lead, clearance));
            copies.push(match node {
                Node::Unary(Unary::Abs, _) => lead,
                Node::Unary(jump, _) => {
                    graph.constant(jump.value(if is_first { 1.0 } else { -1.0 }))
                }
                Node::Binary(Binary::Max, ..) => larger,
                _ => smaller,
            });
        }
        let rows = self.rows.iter().map(|&row| copies[row]);
        (graph, rows.chain(guards).collect())
    }
}
