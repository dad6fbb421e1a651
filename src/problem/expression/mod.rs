//! Formulas as a graph of operations.
//!
//! A node's operands always come before it, so every pass is a loop and no formula can overflow the
//! stack.

mod branches;
mod convexity;
mod enclosure;
mod folding;
mod gradient;
mod infinity;
mod kinks;
mod linear;
mod magnitudes;
mod narrowing;
mod operation;
mod piece;
#[cfg(any(feature = "web", test))]
pub mod print;
mod regularity;
mod rounding;
mod tape;
mod uses;

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use foldhash::HashMap;

pub use branches::Sides;
pub use convexity::Curvature;
pub use kinks::{Helper, Lifted};
pub use linear::LinearForm;
pub use operation::{Binary, FUNCTIONS, Unary};
pub use regularity::{Decorated, Regularity};
pub use tape::Tape;

use crate::interval::Numeral;

pub type NodeId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    Constant(Numeral),
    Variable(usize),
    Unary(Unary, NodeId),
    Binary(Binary, NodeId, NodeId),
}

/// As one word, since reading a large text is mostly hashing.
impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(match *self {
            Self::Constant(numeral) => numeral.value.to_bits(),
            Self::Variable(index) => index as u64,
            Self::Unary(operation, a) => (1 << 63) ^ ((operation as u64) << 56) ^ a as u64,
            Self::Binary(operation, a, b) => {
                ((operation as u64) << 56) ^ ((a as u64) << 28) ^ b as u64
            }
        });
    }
}

impl Node {
    fn as_numeral(self) -> Option<Numeral> {
        if let Self::Constant(numeral) = self {
            Some(numeral)
        } else {
            None
        }
    }

    fn as_variable(self) -> Option<usize> {
        if let Self::Variable(index) = self {
            Some(index)
        } else {
            None
        }
    }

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
    /// For each node: the first one that had it as its latest operand. Most nodes are found here,
    /// which keeps `ids` small.
    first_users: Vec<Option<NodeId>>,
    ids: HashMap<Node, NodeId>,
    /// Indices and coefficients are mostly small whole numbers.
    small_wholes: Vec<Option<NodeId>>,
    /// Whether constants were compared whose difference is hidden by rounding.
    pub has_guessed: bool,
}

const SMALL_WHOLES: usize = 4096;

impl Graph {
    fn intern(&mut self, node: Node) -> NodeId {
        let fresh = self.nodes.len();
        let first_user = node
            .operands()
            .max()
            .map(|latest| *self.first_users[latest].get_or_insert(fresh));
        let id = match first_user {
            Some(id) if id == fresh || self.nodes[id] == node => id,
            _ => *self.ids.entry(node).or_insert(fresh),
        };
        if id == fresh {
            self.nodes.push(node);
            self.first_users.push(None);
        }
        id
    }

    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// A constant that is exactly this double.
    pub fn constant(&mut self, value: f64) -> NodeId {
        self.numeral(Numeral::exactly(value))
    }

    pub fn numeral(&mut self, numeral: Numeral) -> NodeId {
        let node = Node::Constant(numeral);
        let whole = numeral.value as usize;
        if whole >= SMALL_WHOLES || numeral != Numeral::ratio(whole as i64, 1) {
            return self.intern(node);
        }
        self.small_wholes
            .resize(self.small_wholes.len().max(whole + 1), None);
        let id = self.small_wholes[whole].unwrap_or_else(|| self.intern(node));
        *self.small_wholes[whole].insert(id)
    }

    pub fn variable(&mut self, index: usize) -> NodeId {
        self.intern(Node::Variable(index))
    }

    pub fn as_constant(&self, id: NodeId) -> Option<f64> {
        self.as_numeral(id).map(|numeral| numeral.value)
    }

    pub fn as_numeral(&self, id: NodeId) -> Option<Numeral> {
        self.nodes[id].as_numeral()
    }

    pub fn as_variable(&self, id: NodeId) -> Option<usize> {
        self.nodes[id].as_variable()
    }

    /// How `a` compares with `b` as they were written, if both are constants. Undefined ones have
    /// no order.
    pub fn compare(&mut self, a: NodeId, b: NodeId) -> Option<Option<Ordering>> {
        let (left, right) = (self.as_numeral(a)?, self.as_numeral(b)?);
        if !(left.value - right.value).is_finite() {
            return Some(left.value.partial_cmp(&right.value));
        }
        let order = left.order(right);
        self.has_guessed |= order.is_none();
        Some(order.or_else(|| Some(left.likely_order(right))))
    }

    pub fn unary(&mut self, operation: Unary, a: NodeId) -> NodeId {
        match self.as_numeral(a) {
            Some(_) if matches!(operation, Unary::Sign | Unary::Step) => {
                let zero = self.constant(0.0);
                let sign = self.compare(a, zero).flatten();
                self.constant(operation.value(sign.map_or(f64::NAN, |sign| (sign as i8).into())))
            }
            Some(numeral) => self.numeral(operation.fold(numeral)),
            None => self.intern(Node::Unary(operation, a)),
        }
    }

    pub fn binary(&mut self, operation: Binary, a: NodeId, b: NodeId) -> NodeId {
        let [left, right] = [a, b].map(|id| self.as_numeral(id));
        if let (Some(left), Some(right)) = (left, right) {
            return self.numeral(operation.fold(left, right));
        }
        // Dropping a constant that only rounds to 0 or 1 would change the problem that is proved.
        let exact = |numeral: Numeral| {
            [0.0, 1.0, 2.0]
                .into_iter()
                .find(|&value| numeral.value == value && numeral.is_exactly(value))
        };
        match (operation, left.and_then(exact), right.and_then(exact)) {
            (Binary::Add, Some(0.0), _) | (Binary::Multiply, Some(1.0), _) => b,
            (Binary::Add | Binary::Subtract, _, Some(0.0)) => a,
            (Binary::Multiply | Binary::Divide | Binary::Power, _, Some(1.0)) => a,
            (Binary::Power, _, Some(2.0)) => self.unary(Unary::Square, a),
            _ => self.intern(Node::Binary(operation, a, b)),
        }
    }
}
