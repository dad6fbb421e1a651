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
pub mod print;
mod regularity;
mod rounding;
mod tape;
mod uses;

use std::cmp::Ordering;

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

impl Node {
    /// Equal nodes have the same, and others hardly ever. Reading a large text is mostly hashing.
    #[inline(always)]
    fn key(&self) -> u64 {
        match *self {
            Self::Constant(ref numeral) => numeral.fingerprint(),
            Self::Variable(index) => index as u64,
            Self::Unary(operation, a) => (1 << 63) ^ ((operation as u64) << 56) ^ a as u64,
            Self::Binary(operation, a, b) => {
                ((operation as u64) << 56) ^ ((a as u64) << 28) ^ b as u64
            }
        }
    }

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
    /// By key. A node whose key is taken has the next one that is free.
    ids: HashMap<u64, NodeId>,
    /// Operations on constants, by key, with their results. Within loops most come again soon, and
    /// each takes fractions or intervals.
    recent_folds: Vec<Option<(u64, NodeId)>>,
    /// Indices and coefficients are mostly small whole numbers.
    small_wholes: Vec<Option<NodeId>>,
    /// Whether constants were compared whose difference is hidden by rounding.
    pub has_guessed: bool,
}

const SMALL_WHOLES: usize = 4096;
/// Folds are kept from this size of the graph on, and this many: 2 to the 14th.
const RECENT_FOLD_BITS: u32 = 14;
const RECENT_FOLDS: usize = 1 << RECENT_FOLD_BITS;

impl Graph {
    fn intern(&mut self, node: Node) -> NodeId {
        let fresh = self.nodes.len();
        let first_user = match node {
            Node::Unary(_, a) => Some(*self.first_users[a].get_or_insert(fresh)),
            Node::Binary(_, a, b) => Some(*self.first_users[a.max(b)].get_or_insert(fresh)),
            _ => None,
        };
        let mut key = node.key();
        let mut id = first_user.unwrap_or_else(|| *self.ids.entry(key).or_insert(fresh));
        while id != fresh && self.nodes[id] != node {
            key = key.wrapping_add(1);
            id = *self.ids.entry(key).or_insert(fresh);
        }
        if id == fresh {
            self.nodes.push(node);
            self.first_users.push(None);
        }
        id
    }

    /// The constant that the operation `node` comes to, which `fold` works out.
    fn folded(&mut self, node: Node, fold: impl FnOnce() -> Numeral) -> NodeId {
        if self.size() < RECENT_FOLDS {
            return self.numeral(fold());
        }
        self.recent_folds.resize(RECENT_FOLDS, None);
        // Fibonacci hashing.
        let place =
            (node.key().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - RECENT_FOLD_BITS)) as usize;
        if let Some((_, id)) = self.recent_folds[place].filter(|recent| recent.0 == node.key()) {
            return id;
        }
        let id = self.numeral(fold());
        self.recent_folds[place] = Some((node.key(), id));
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
        match numeral.as_fraction() {
            Some((whole, 1)) if numeral.value.to_bits() == (whole as f64).to_bits() => {
                self.whole(whole)
            }
            _ => self.intern(Node::Constant(numeral)),
        }
    }

    pub fn whole(&mut self, whole: i64) -> NodeId {
        let node = || Node::Constant(Numeral::ratio(whole, 1));
        let Some(place) = usize::try_from(whole)
            .ok()
            .filter(|&place| place < SMALL_WHOLES)
        else {
            return self.intern(node());
        };
        if place >= self.small_wholes.len() {
            self.small_wholes.resize(place + 1, None);
        }
        let id = self.small_wholes[place].unwrap_or_else(|| self.intern(node()));
        *self.small_wholes[place].insert(id)
    }

    pub fn variable(&mut self, index: usize) -> NodeId {
        self.intern(Node::Variable(index))
    }

    #[inline(always)]
    pub fn as_constant(&self, id: NodeId) -> Option<f64> {
        match &self.nodes[id] {
            Node::Constant(numeral) => Some(numeral.value),
            _ => None,
        }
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
            Some(numeral) => self.folded(Node::Unary(operation, a), || operation.fold(numeral)),
            None => self.intern(Node::Unary(operation, a)),
        }
    }

    pub fn binary(&mut self, operation: Binary, a: NodeId, b: NodeId) -> NodeId {
        let node = Node::Binary(operation, a, b);
        if let (&Node::Constant(left), &Node::Constant(right)) = (&self.nodes[a], &self.nodes[b]) {
            return self.folded(node, || operation.fold(left, right));
        }
        match operation {
            Binary::Add if self.is_exactly(a, 0.0) => b,
            Binary::Multiply if self.is_exactly(a, 1.0) => b,
            Binary::Add | Binary::Subtract if self.is_exactly(b, 0.0) => a,
            Binary::Multiply | Binary::Divide | Binary::Power if self.is_exactly(b, 1.0) => a,
            Binary::Power if self.is_exactly(b, 2.0) => self.unary(Unary::Square, a),
            _ => self.intern(node),
        }
    }

    /// Dropping a constant that only rounds to 0 or 1 would change the problem that is proved.
    #[inline(always)]
    fn is_exactly(&self, id: NodeId, value: f64) -> bool {
        matches!(&self.nodes[id], Node::Constant(numeral) if numeral.value == value && numeral.is_exactly(value))
    }
}
