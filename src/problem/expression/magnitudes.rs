//! What formulas say about the sizes of their variables: terms that are added are alike in size,
//! and the argument of a function such as exp or sin is near 1. In logarithms, both are linear
//! equations.

use super::{Binary, Node, NodeId, Tape, Unary};
use crate::problem::units::weight_of;

/// A logarithm takes arguments of any size, so its wish for one near 1 counts for less.
const LOGARITHM_WEIGHT: f64 = 0.05;
/// A sum that is built from itself doubles its terms each time.
const MOST_TERMS: f64 = 1e4;

/// A linear function of the levels of at most two nodes. A node's level is the logarithm of its
/// size.
type Combination = [(f64, NodeId); 2];

#[derive(Clone, Copy)]
struct Relation {
    /// The node's level, apart from that of a constant or a variable.
    level: Combination,
    /// What should be 0, and how much that counts.
    misfit: Combination,
    weight: f64,
}

/// The equations of a tape, as a weighted least-squares problem in the variables' levels.
pub struct Magnitudes<'a> {
    tape: &'a Tape,
    relations: Vec<Relation>,
}

impl Tape {
    pub fn magnitudes(&self) -> Magnitudes<'_> {
        // A sum's level is the mean over its terms. With these weights, its misfits add up to their
        // variance.
        let mut terms: Vec<f64> = Vec::with_capacity(self.nodes.len());
        let mut relations = Vec::with_capacity(self.nodes.len());
        let none = [(0.0, 0); 2];
        let times = |factor: f64, a: NodeId| [(factor, a), (0.0, 0)];
        let follows = |level: Combination| Relation {
            level,
            misfit: none,
            weight: 0.0,
        };
        let near_one = |a: NodeId, weight: f64| Relation {
            level: none,
            misfit: times(1.0, a),
            weight,
        };
        for &node in &self.nodes {
            let (relation, count) = match node {
                Node::Constant(numeral) if numeral.value.is_normal() => {
                    (follows(none), weight_of(numeral.value))
                }
                Node::Constant(_) => (follows(none), 0.0),
                Node::Variable(_) => (follows(none), 1.0),
                Node::Unary(operation, a) => {
                    let present = terms[a].min(1.0);
                    match operation {
                        Unary::Negate => (follows(times(1.0, a)), terms[a]),
                        Unary::Abs => (follows(times(1.0, a)), present),
                        Unary::Square => (follows(times(2.0, a)), present),
                        Unary::Sqrt => (follows(times(0.5, a)), present),
                        Unary::LnSlope => (follows(times(-1.0, a)), 1.0),
                        Unary::Sign | Unary::Step => (follows(none), 1.0),
                        Unary::Ln | Unary::Log10 | Unary::Log2 => {
                            (near_one(a, LOGARITHM_WEIGHT * present), 1.0)
                        }
                        _ => (near_one(a, present), 1.0),
                    }
                }
                Node::Binary(operation, a, b) => {
                    let (total, present) = (terms[a] + terms[b], (terms[a] * terms[b]).min(1.0));
                    match (operation, self.nodes[b].as_numeral()) {
                        (Binary::Add | Binary::Subtract | Binary::Min | Binary::Max, _)
                            if total > 0.0 =>
                        {
                            let level = [(terms[a] / total, a), (terms[b] / total, b)];
                            let weight = terms[a] * terms[b] / total;
                            (
                                Relation {
                                    level,
                                    misfit: [(1.0, a), (-1.0, b)],
                                    weight,
                                },
                                total.min(MOST_TERMS),
                            )
                        }
                        (Binary::Multiply | Binary::Gate, _) => {
                            (follows([(1.0, a), (1.0, b)]), present)
                        }
                        (Binary::Divide, _) => (follows([(1.0, a), (-1.0, b)]), present),
                        (Binary::Power, Some(exponent)) => {
                            (follows(times(exponent.value, a)), terms[a].min(1.0))
                        }
                        (Binary::Power, None) => (near_one(b, terms[b].min(1.0)), 1.0),
                        _ => (follows(none), 0.0),
                    }
                }
            };
            relations.push(relation);
            terms.push(count);
        }
        Magnitudes {
            tape: self,
            relations,
        }
    }
}

fn combine([(first, a), (second, b)]: Combination, levels: &[f64]) -> f64 {
    first * levels[a] + second * levels[b]
}

impl Magnitudes<'_> {
    fn node_levels(&self, variables: &[f64]) -> Vec<f64> {
        let mut levels = vec![0.0; self.relations.len()];
        for (id, relation) in self.relations.iter().enumerate() {
            levels[id] = match self.tape.nodes[id] {
                Node::Constant(numeral) if numeral.value.is_normal() => numeral.value.abs().ln(),
                Node::Variable(index) => variables[index],
                _ => combine(relation.level, &levels),
            };
        }
        levels
    }

    pub fn row_levels(&self, variables: &[f64]) -> Vec<f64> {
        let levels = self.node_levels(variables);
        self.tape.rows.iter().map(|&row| levels[row]).collect()
    }

    /// Adds the gradient of half the weighted sum of squared misfits.
    pub fn add_gradient(&self, variables: &[f64], gradient: &mut [f64]) {
        let levels = self.node_levels(variables);
        let mut adjoints = vec![0.0; levels.len()];
        for (id, relation) in self.relations.iter().enumerate().rev() {
            let (adjoint, pull) = (
                adjoints[id],
                relation.weight * combine(relation.misfit, &levels),
            );
            if let Node::Variable(index) = self.tape.nodes[id] {
                gradient[index] += adjoint;
            }
            relation
                .level
                .iter()
                .for_each(|&(factor, operand)| adjoints[operand] += factor * adjoint);
            relation
                .misfit
                .iter()
                .for_each(|&(factor, operand)| adjoints[operand] += factor * pull);
        }
    }
}
