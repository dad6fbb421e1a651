//! Evaluates formulas, and differentiates them in reverse mode.

use std::sync::Arc;

use super::linear::summands;
use super::{Graph, Node, NodeId, Unary};
use crate::error::{Error, Result};
use crate::problem::{Affine, Function, Matrix, limits};
use crate::vector::all_finite;

/// For up to this many rows, passing over every node is quicker than listing those of each row.
const FEW_ROWS: usize = 24;

/// Formulas in the variables of a problem, with only the nodes that they use.
pub struct Tape {
    pub(super) nodes: Vec<Node>,
    pub(super) rows: Vec<NodeId>,
}

impl Tape {
    /// One formula per row, where the graph's variable `v` is entry `positions[v]` of x.
    pub fn new(graph: &Graph, rows: &[NodeId], positions: &[usize]) -> Self {
        Self::of_nodes(&graph.nodes, rows, positions)
    }

    /// Some of its own `rows`, with variable `v` moved to `positions[v]`.
    pub fn restricted(&self, rows: &[usize], positions: &[usize]) -> Self {
        Self::of_nodes(
            &self.nodes,
            &rows
                .iter()
                .map(|&row| self.rows[row])
                .collect::<Vec<NodeId>>(),
            positions,
        )
    }

    fn of_nodes(all: &[Node], rows: &[NodeId], positions: &[usize]) -> Self {
        if rows.is_empty() {
            return Self {
                nodes: Vec::new(),
                rows: Vec::new(),
            };
        }
        let mut used = vec![false; all.len()];
        rows.iter().for_each(|&row| used[row] = true);
        for id in (0..used.len()).rev() {
            if used[id] {
                all[id].operands().for_each(|operand| used[operand] = true);
            }
        }
        let mut moved = vec![0; used.len()];
        let mut nodes = Vec::new();
        for id in (0..used.len()).filter(|&id| used[id]) {
            moved[id] = nodes.len();
            nodes.push(match all[id] {
                Node::Variable(variable) => Node::Variable(positions[variable]),
                Node::Unary(operation, a) => Node::Unary(operation, moved[a]),
                Node::Binary(operation, a, b) => Node::Binary(operation, moved[a], moved[b]),
                constant => constant,
            });
        }
        Self {
            nodes,
            rows: rows.iter().map(|&row| moved[row]).collect(),
        }
    }

    /// The gradient of Σ wᵢ·rowᵢ in its `n` variables. The weights are the variables after those.
    pub fn weighted_gradient(&self, n: usize) -> Self {
        let (mut graph, mut moved) = (Graph::default(), Vec::new());
        for &node in &self.nodes {
            moved.push(match node {
                Node::Constant(numeral) => graph.numeral(numeral),
                Node::Variable(index) => graph.variable(index),
                Node::Unary(operation, a) => graph.unary(operation, moved[a]),
                Node::Binary(operation, a, b) => graph.binary(operation, moved[a], moved[b]),
            });
        }
        // A Lagrangian subtracts its terms.
        let negated = |&row: &NodeId| graph.unary(Unary::Negate, moved[row]);
        let rows: Vec<NodeId> = self.rows.iter().map(negated).collect();
        let zero = graph.constant(0.0);
        let gradient = graph.lagrangian_gradient(zero, false, &rows, n);
        Self::new(&graph, &gradient, &Vec::from_iter(0..n + rows.len()))
    }

    /// The rows as F. An affine F comes back as a matrix.
    pub fn compile(self: &Arc<Self>) -> Result<Arc<dyn Function>> {
        let (mut dependencies, mut operations) = (Dependencies::new(self), 0);
        for row in 0..self.rows.len() {
            operations += dependencies.of_row(row).len();
            if operations > limits::JACOBIAN_OPERATIONS {
                return Err(Error::too_large(
                    "Too many rows share long definitions: one Jacobian would take over 20 million operations. \
                     Make the shared quantity a variable with an equation of its own.",
                ));
            }
        }
        Ok(match self.as_affine() {
            Some(affine) => Arc::new(affine),
            None => self.clone(),
        })
    }

    pub fn values(&self, x: &[f64]) -> Vec<f64> {
        let mut values = vec![0.0; self.rows.len()];
        self.evaluate(x, &mut values, &mut Vec::new());
        values
    }

    /// The value of a tape of one row.
    pub fn value(&self, x: &[f64]) -> f64 {
        let mut value = [0.0];
        self.evaluate(x, &mut value, &mut Vec::new());
        value[0]
    }

    pub fn mentions(&self, variable: usize) -> bool {
        self.nodes.contains(&Node::Variable(variable))
    }

    fn as_affine(&self) -> Option<Affine> {
        let is_affine = (0..self.nodes.len()).all(|id| {
            matches!(self.nodes[id], Node::Constant(_) | Node::Variable(_))
                || summands(&self.nodes, id).is_some()
        });
        if !is_affine {
            return None;
        }
        let origin = vec![0.0; self.rows.len()];
        let mut offset = origin.clone();
        self.evaluate(&origin, &mut offset, &mut Vec::new());
        let matrix = self.jacobian(&origin);
        (all_finite(&offset) && matrix.is_finite()).then_some(Affine { matrix, offset })
    }

    /// Fills the first half of `work` with the nodes' values. The second half is for their
    /// adjoints.
    pub(super) fn forward(&self, x: &[f64], work: &mut Vec<f64>) {
        work.resize(2 * self.nodes.len(), 0.0);
        for (id, &node) in self.nodes.iter().enumerate() {
            work[id] = match node {
                Node::Constant(numeral) => numeral.value,
                Node::Variable(index) => x[index],
                Node::Unary(operation, a) => operation.value(work[a]),
                Node::Binary(operation, a, b) => operation.value(work[a], work[b]),
            };
        }
    }

    /// Passes the adjoint of node `id` on to its operands, or to `emit` for a variable, and clears
    /// it. Most adjoints of a row are 0, which a build for size would make a call to find out.
    #[inline(always)]
    fn backward(
        &self,
        id: NodeId,
        values: &[f64],
        adjoints: &mut [f64],
        mut emit: impl FnMut(usize, f64),
    ) {
        let adjoint = std::mem::take(&mut adjoints[id]);
        // An unused branch may have an infinite slope, and 0·∞ would spoil the sum.
        if adjoint == 0.0 {
            return;
        }
        // Nor does anything pass a flat operand, as in sqrt(max(0, x)) for x < 0.
        let share = |slope: f64| if slope == 0.0 { 0.0 } else { adjoint * slope };
        match self.nodes[id] {
            Node::Constant(_) => {}
            Node::Variable(index) => emit(index, adjoint),
            Node::Unary(operation, a) => {
                adjoints[a] += share(operation.slope(values[a], values[id]))
            }
            Node::Binary(operation, a, b) => {
                let (in_a, in_b) = operation.slopes(values[a], values[b], values[id]);
                adjoints[a] += share(in_a);
                adjoints[b] += share(in_b);
            }
        }
    }
}

impl Function for Tape {
    fn evaluate(&self, x: &[f64], f: &mut [f64], work: &mut Vec<f64>) {
        self.forward(x, work);
        f.iter_mut()
            .zip(&self.rows)
            .for_each(|(entry, &row)| *entry = work[row]);
    }

    fn add_transposed_product(
        &self,
        _x: &[f64],
        weights: &[f64],
        sum: &mut [f64],
        work: &mut Vec<f64>,
    ) {
        let (values, adjoints) = work.split_at_mut(self.nodes.len());
        self.rows
            .iter()
            .zip(weights)
            .for_each(|(&row, weight)| adjoints[row] += weight);
        for id in (0..self.nodes.len()).rev() {
            self.backward(id, values, adjoints, |index, slope| sum[index] += slope);
        }
    }

    fn jacobian(&self, x: &[f64]) -> Matrix {
        let mut work = Vec::new();
        self.forward(x, &mut work);
        let (values, adjoints) = work.split_at_mut(self.nodes.len());
        let mut dependencies = (self.rows.len() > FEW_ROWS).then(|| Dependencies::new(self));
        let (mut matrix, mut entries) = (Matrix::empty(), Vec::new());
        for (row, &root) in self.rows.iter().enumerate() {
            adjoints[root] = 1.0;
            let mut emit = |column, slope| entries.push((column, slope));
            if let Some(dependencies) = &mut dependencies {
                let nodes = dependencies.of_row(row);
                nodes.sort_unstable();
                for &id in nodes.iter().rev() {
                    self.backward(id, values, adjoints, &mut emit);
                }
            } else {
                for id in (0..root + 1).rev() {
                    self.backward(id, values, adjoints, &mut emit);
                }
            }
            entries.sort_unstable_by_key(|entry| entry.0);
            matrix.push_row(entries.drain(..));
        }
        matrix
    }

    fn cost(&self) -> usize {
        3 * self.nodes.len()
    }
}

/// Lists the nodes that one row depends on, in time proportional to their number.
pub(super) struct Dependencies<'a> {
    tape: &'a Tape,
    last_seen_in: Vec<usize>,
    found: Vec<NodeId>,
}

impl<'a> Dependencies<'a> {
    pub fn new(tape: &'a Tape) -> Self {
        Self {
            tape,
            last_seen_in: vec![usize::MAX; tape.nodes.len()],
            found: Vec::new(),
        }
    }

    pub fn of_row(&mut self, row: usize) -> &mut [NodeId] {
        self.within_row(row, [self.tape.rows[row]])
    }

    /// The same for some `parts` of a row. Each row may be asked about once.
    pub fn within_row(
        &mut self,
        row: usize,
        parts: impl IntoIterator<Item = NodeId>,
    ) -> &mut [NodeId] {
        self.found.clear();
        self.found.extend(parts);
        let mut next = 0;
        while let Some(&id) = self.found.get(next) {
            for operand in self.tape.nodes[id].operands() {
                if std::mem::replace(&mut self.last_seen_in[operand], row) != row {
                    self.found.push(operand);
                }
            }
            next += 1;
        }
        &mut self.found
    }
}
