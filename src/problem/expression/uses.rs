//! How formulas use their variables.

use foldhash::HashSet;

use super::{Binary, Graph, Node, NodeId};

#[derive(Default)]
pub struct Uses {
    pub all: HashSet<usize>,
    /// Those that stand before something that varies, as p does in p·x.
    pub coefficients: HashSet<usize>,
    /// Those that stand anywhere else.
    others: HashSet<usize>,
}

impl Uses {
    pub fn is_only_coefficient(&self, variable: usize) -> bool {
        self.coefficients.contains(&variable) && !self.others.contains(&variable)
    }
}

impl Graph {
    /// The variables of one formula, in time proportional to its size.
    pub fn variables_of(&self, root: NodeId) -> Vec<usize> {
        let (mut seen, mut pending, mut variables) = (HashSet::default(), vec![root], Vec::new());
        while let Some(id) = pending.pop() {
            if seen.insert(id) {
                variables.extend(self.as_variable(id));
                pending.extend(self.nodes[id].operands());
            }
        }
        variables
    }

    pub fn uses(&self, roots: &[NodeId]) -> Uses {
        let (mut uses, mut is_used) = (Uses::default(), vec![false; self.nodes.len()]);
        roots.iter().for_each(|&root| is_used[root] = true);
        for id in (0..self.nodes.len()).rev() {
            if !is_used[id] {
                continue;
            }
            let node = self.nodes[id];
            uses.all.extend(self.as_variable(id));
            let is_product = matches!(node, Node::Binary(Binary::Multiply, a, b) if a != b && self.as_constant(b).is_none());
            for (place, operand) in node.operands().enumerate() {
                is_used[operand] = true;
                let set = if is_product && place == 0 {
                    &mut uses.coefficients
                } else {
                    &mut uses.others
                };
                set.extend(self.as_variable(operand));
            }
        }
        uses
    }
}
