//! The entries of one name, by their indices.

use foldhash::HashMap;

use super::set::Index;
use crate::problem::expression::NodeId;

#[derive(Default)]
pub struct Entries {
    /// A grid is looked up a million times, so its indices are packed into one word.
    short: HashMap<u64, NodeId>,
    long: HashMap<Box<[Index]>, NodeId>,
}

/// `None` unless there are at most three, each from 0 to about a million.
fn packed(indices: &[Index]) -> Option<u64> {
    const BITS: u32 = 20;
    let mut key = (indices.len() <= 3).then_some(1)?;
    for index in indices {
        match *index {
            Index::Whole(value) if (0..1 << BITS).contains(&value) => {
                key = key << BITS | value as u64
            }
            _ => return None,
        }
    }
    Some(key)
}

impl Entries {
    pub fn get(&self, indices: &[Index]) -> Option<NodeId> {
        match packed(indices) {
            Some(key) => self.short.get(&key).copied(),
            None => self.long.get(indices).copied(),
        }
    }

    pub fn insert(&mut self, indices: &[Index], node: NodeId) {
        match packed(indices) {
            Some(key) => self.short.insert(key, node),
            None => self.long.insert(indices.into(), node),
        };
    }

    pub fn is_empty(&self) -> bool {
        self.short.is_empty() && self.long.is_empty()
    }
}
