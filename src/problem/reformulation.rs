//! From a model's KKT system to its formulas, and from other formulas to a KKT system.

use std::sync::Arc;

use super::expression::{Graph, NodeId, Tape};
use super::{Objective, Problem};
use crate::interval::Numeral;

impl Objective {
    /// The objective, and then the constraints, if one of them `is_wanted`.
    pub(super) fn formulas(&self, model: &Problem, is_wanted: fn(&Tape) -> bool) -> Option<Tape> {
        let tape = model.tape.as_deref()?;
        if !(is_wanted(tape) || is_wanted(&self.formula)) {
            return None;
        }
        let mut graph = Graph::default();
        let mut rows = graph.import(&self.formula);
        rows.extend(&graph.import(tape)[self.variables..]);
        Some(Tape::new(&graph, &rows, &Vec::from_iter(0..model.n())))
    }

    /// The KKT system of this objective under `slacks`, within `bounds` for all of its x. `cost`
    /// is the objective's node in `graph`.
    pub(super) fn under(
        self,
        mut graph: Graph,
        cost: NodeId,
        slacks: &[NodeId],
        bounds: Vec<[Numeral; 2]>,
    ) -> Option<Problem> {
        let mut conditions = graph.lagrangian_gradient(cost, self.maximize, slacks, self.variables);
        conditions.extend(slacks);
        let n = conditions.len();
        let tape = Arc::new(Tape::new(&graph, &conditions, &Vec::from_iter(0..n)));
        Some(Problem {
            lower: bounds.iter().map(|ends| ends[0].value).collect(),
            upper: bounds.iter().map(|ends| ends[1].value).collect(),
            written_bounds: bounds,
            objective: Some(Arc::new(self)),
            tape: Some(tape.clone()),
            ..Problem::new(n, tape.compile().ok()?)
        })
    }
}
