//! Formulas as a graph of operations.
//!
//! A node's operands always come before it, so every pass is a loop and no formula can overflow the stack.

mod gradient;
mod operation;
pub mod print;
mod tape;

use std::collections::HashMap;

pub use operation::{Binary, FUNCTIONS, Unary};
pub use tape::{Scalar, compile};

pub type NodeId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// The bits of an `f64`, so that nodes can be hashed.
    Constant(u64),
    Variable(usize),
    Unary(Unary, NodeId),
    Binary(Binary, NodeId, NodeId),
}

impl Node {
    fn operands(self) -> impl Iterator<Item = NodeId> {
        let operands = match self {
            Self::Constant(_) | Self::Variable(_) => [None, None],
            Self::Unary(_, a) => [Some(a), None],
            Self::Binary(_, a, b) => [Some(a), Some(b)],
        };
        operands.into_iter().flatten()
    }
}

/// Equal subexpressions share one node, and constants are folded as they are built.
#[derive(Default)]
pub struct Graph {
    nodes: Vec<Node>,
    ids: HashMap<Node, NodeId>,
}

impl Graph {
    fn intern(&mut self, node: Node) -> NodeId {
        *self.ids.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len() - 1
        })
    }

    pub fn constant(&mut self, value: f64) -> NodeId {
        self.intern(Node::Constant(value.to_bits()))
    }

    pub fn variable(&mut self, index: usize) -> NodeId {
        self.intern(Node::Variable(index))
    }

    pub fn as_constant(&self, id: NodeId) -> Option<f64> {
        match self.nodes[id] {
            Node::Constant(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    pub fn as_variable(&self, id: NodeId) -> Option<usize> {
        match self.nodes[id] {
            Node::Variable(index) => Some(index),
            _ => None,
        }
    }

    pub fn unary(&mut self, operation: Unary, a: NodeId) -> NodeId {
        match self.as_constant(a) {
            Some(value) => self.constant(operation.value(value)),
            None => self.intern(Node::Unary(operation, a)),
        }
    }

    pub fn binary(&mut self, operation: Binary, a: NodeId, b: NodeId) -> NodeId {
        match (operation, self.as_constant(a), self.as_constant(b)) {
            (_, Some(left), Some(right)) => self.constant(operation.value(left, right)),
            (Binary::Add, Some(0.0), _) | (Binary::Multiply, Some(1.0), _) => b,
            (Binary::Add | Binary::Subtract, _, Some(0.0)) => a,
            (Binary::Multiply | Binary::Divide | Binary::Power, _, Some(1.0)) => a,
            (Binary::Power, _, Some(2.0)) => self.unary(Unary::Square, a),
            _ => self.intern(Node::Binary(operation, a, b)),
        }
    }
}
