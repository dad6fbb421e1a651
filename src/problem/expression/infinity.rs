//! Formulas rewritten for a search: with a ceiling on an objective, and as they are seen from
//! infinity.

use super::{Binary, Graph, Node, NodeId, Tape, Unary};

/// Higher powers are not worth writing out.
const HIGHEST_DEGREE: f64 = 32.0;

/// The node divided by t to this power is the formula's own value.
type Scaled = (NodeId, i32);

impl Tape {
    /// These rows in `n` variables, and after them `sign`·`objective` − `ceiling`.
    pub fn with_ceiling(&self, n: usize, objective: &Self, sign: f64, ceiling: f64) -> Self {
        let mut graph = Graph::default();
        let mut scaler = Scaler::new(&mut graph, n);
        let mut rows: Vec<NodeId> = scaler
            .rows(self, &|_| false)
            .into_iter()
            .map(|row| row.0)
            .collect();
        let value = scaler.rows(objective, &|_| false)[0].0;
        let [sign, ceiling] = [sign, ceiling].map(|value| graph.constant(value));
        let cost = graph.binary(Binary::Multiply, sign, value);
        rows.push(graph.binary(Binary::Subtract, cost, ceiling));
        Self::new(&graph, &rows, &Vec::from_iter(0..n))
    }

    /// Puts yⱼ/t for each xⱼ that `is_far`, and multiplies each row by the power of t that keeps it
    /// finite at t = 0, or by `least_degree` if that is higher. For t > 0 no row changes its sign.
    /// Variable `n` is t.
    pub fn seen_from_infinity(
        &self,
        n: usize,
        is_far: &dyn Fn(usize) -> bool,
        least_degree: &dyn Fn(usize) -> i32,
    ) -> Self {
        let mut graph = Graph::default();
        let mut scaler = Scaler::new(&mut graph, n);
        let scaled = scaler.rows(self, is_far).into_iter().enumerate();
        let rows: Vec<NodeId> = scaled
            .map(|(i, row)| scaler.at_degree(row, row.1.max(least_degree(i))))
            .collect();
        Self::new(&graph, &rows, &Vec::from_iter(0..=n))
    }
}

struct Scaler<'a> {
    graph: &'a mut Graph,
    t: NodeId,
}

impl<'a> Scaler<'a> {
    fn new(graph: &'a mut Graph, n: usize) -> Self {
        Self {
            t: graph.variable(n),
            graph,
        }
    }

    fn at_degree(&mut self, (node, own): Scaled, degree: i32) -> NodeId {
        if degree == own {
            return node;
        }
        let exponent = self.graph.constant(degree.abs_diff(own).into());
        let power = self.graph.binary(Binary::Power, self.t, exponent);
        self.graph.binary(
            if degree > own {
                Binary::Multiply
            } else {
                Binary::Divide
            },
            node,
            power,
        )
    }

    fn rows(&mut self, tape: &Tape, is_far: &dyn Fn(usize) -> bool) -> Vec<Scaled> {
        let mut nodes: Vec<Scaled> = Vec::with_capacity(tape.nodes.len());
        for &node in &tape.nodes {
            let scaled = match node {
                Node::Constant(numeral) => (self.graph.numeral(numeral), 0),
                Node::Variable(index) => (self.graph.variable(index), i32::from(is_far(index))),
                Node::Unary(operation, a) => self.unary(operation, nodes[a]),
                Node::Binary(operation, a, b) => self.binary(operation, nodes[a], nodes[b]),
            };
            let is_too_high = f64::from(scaled.1).abs() > HIGHEST_DEGREE;
            nodes.push(if is_too_high {
                (self.at_degree(scaled, 0), 0)
            } else {
                scaled
            });
        }
        tape.rows.iter().map(|&row| nodes[row]).collect()
    }

    fn unary(&mut self, operation: Unary, a: Scaled) -> Scaled {
        let (operand, degree) = match operation {
            Unary::Negate | Unary::Abs => a,
            Unary::Square => (a.0, 2 * a.1),
            Unary::LnSlope => (a.0, -a.1),
            Unary::Sqrt if a.1 % 2 == 0 => (a.0, a.1 / 2),
            Unary::Sign | Unary::Step => (a.0, 0),
            _ => (self.at_degree(a, 0), 0),
        };
        (self.graph.unary(operation, operand), degree)
    }

    fn binary(&mut self, operation: Binary, a: Scaled, b: Scaled) -> Scaled {
        let exponent = self.graph.nodes[b.0]
            .as_numeral()
            .filter(|numeral| b.1 == 0 && numeral.is_exactly(numeral.value.round()));
        let whole = exponent
            .map(|numeral| numeral.value.round())
            .filter(|whole| whole.abs() <= HIGHEST_DEGREE);
        let (operands, degree) = match (operation, whole) {
            (Binary::Multiply | Binary::Gate, _) => ([a.0, b.0], a.1 + b.1),
            (Binary::Divide, _) => ([a.0, b.0], a.1 - b.1),
            (Binary::Power, Some(whole)) => ([a.0, b.0], a.1 * whole as i32),
            (Binary::Power, None) => ([a, b].map(|operand| self.at_degree(operand, 0)), 0),
            _ => (
                [a, b].map(|operand| self.at_degree(operand, a.1.max(b.1))),
                a.1.max(b.1),
            ),
        };
        (
            self.graph.binary(operation, operands[0], operands[1]),
            degree,
        )
    }
}
