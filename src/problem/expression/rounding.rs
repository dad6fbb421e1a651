//! How far rounding can move a formula's value: a running error bound (Higham, Accuracy and
//! Stability of Numerical Algorithms, §3.3).
//!
//! It is of first order. So unlike the width of an enclosure, it knows nothing of jumps.

use super::{Binary, Node, Tape, Unary};

/// The relative error of one operation, which leaves room for the elementary functions.
const PER_OPERATION: f64 = 4.0 * f64::EPSILON;

impl Tape {
    /// The bound for each row at `x`.
    pub fn rounding_errors(&self, x: &[f64]) -> Vec<f64> {
        let mut values = Vec::new();
        self.forward(x, &mut values);
        // An infinite slope, as that of √x at 0, excuses nothing.
        let carried = |slope: f64, error: f64| {
            if slope.is_finite() && error > 0.0 {
                slope.abs() * error
            } else {
                0.0
            }
        };
        let mut errors: Vec<f64> = Vec::with_capacity(self.nodes.len());
        for (&node, &value) in self.nodes.iter().zip(&values) {
            let own = PER_OPERATION * value.abs();
            errors.push(match node {
                Node::Constant(numeral) => numeral.error(),
                Node::Variable(_) | Node::Unary(Unary::Sign | Unary::Step, _) => 0.0,
                Node::Unary(Unary::Negate | Unary::Abs, a) => errors[a],
                Node::Unary(_, a) if errors[a] == 0.0 => own,
                Node::Unary(operation, a) => {
                    own + carried(operation.slope(values[a], value), errors[a])
                }
                Node::Binary(Binary::Gate, a, b) => carried(values[b], errors[a]),
                Node::Binary(_, a, b) if errors[a] + errors[b] == 0.0 => own,
                Node::Binary(operation, a, b) => {
                    let (in_a, in_b) = operation.slopes(values[a], values[b], value);
                    own + carried(in_a, errors[a]) + carried(in_b, errors[b])
                }
            });
        }
        self.rows.iter().map(|&row| errors[row]).collect()
    }
}
