//! A model with abs, min or max, as an equivalent one without them: its epigraph form.
//!
//! The derivative of such a term jumps, so the model's own KKT system has no root at a kink. That
//! of the epigraph form has one, whose multipliers give a subgradient.

use std::sync::{Arc, OnceLock};

use super::expression::{Graph, Helper, Lifted, NodeId, Tape};
use super::{Derived, Objective, Problem};
use crate::interval::{Interval, Numeral};

pub struct Epigraph {
    /// Its x holds the model's variables, the helpers, the model's multipliers and the helpers'.
    pub problem: Problem,
    /// The place there of each entry of the model's own x.
    places: Vec<usize>,
    /// The terms that the helpers stand for.
    terms: Tape,
}

impl Epigraph {
    /// `None` unless `model` has a kink that can be taken out.
    pub(super) fn of(model: &Problem) -> Option<Self> {
        let objective = model.objective.as_deref()?;
        let Lifted {
            mut graph,
            rows,
            helpers,
        } = lifted_formulas(model, objective)?;
        let (own, variables) = (objective.variables, objective.variables + helpers.len());
        let helper_slacks = helpers.iter().flat_map(|helper| &helper.slacks);
        let slacks: Vec<NodeId> = rows[1..].iter().chain(helper_slacks).copied().collect();
        let n = variables + slacks.len();
        let positions: Vec<usize> = (0..n).collect();
        let mut conditions =
            graph.lagrangian_gradient(rows[0], objective.maximize, &slacks, variables);
        conditions.extend(slacks);
        let tape = Arc::new(Tape::new(&graph, &conditions, &positions));
        let places: Vec<usize> = (0..own)
            .chain(variables..variables + model.n() - own)
            .collect();
        let bounds = bounds(model, &places, &helpers, n);
        let formula = Tape::new(&graph, &rows[..1], &positions);
        let problem = Problem {
            lower: bounds.iter().map(|ends| ends[0].value).collect(),
            upper: bounds.iter().map(|ends| ends[1].value).collect(),
            written_bounds: bounds,
            has_guessed: model.has_guessed,
            assumptions: model.assumptions.clone(),
            objective: Some(Arc::new(Objective::new(
                formula,
                objective.maximize,
                variables,
            ))),
            tape: Some(tape.clone()),
            derived: Derived {
                is_convex: OnceLock::from(model.is_convex()),
                epigraph: OnceLock::from(None),
                ..Derived::default()
            },
            ..Problem::new(n, tape.compile().ok()?)
        };
        let terms: Vec<NodeId> = helpers.iter().map(|helper| helper.term).collect();
        let mut epigraph = Self {
            problem,
            places,
            terms: Tape::new(&graph, &terms, &positions),
        };
        epigraph.problem.start = model.start.as_deref().map(|start| epigraph.lifted(start));
        Some(epigraph)
    }

    /// The model's point `x`, with each helper at the value of its term.
    pub fn lifted(&self, x: &[f64]) -> Vec<f64> {
        let mut lifted = self.with_own_part(vec![0.0; self.problem.n()], x);
        let terms = self.terms.values(x);
        let variables = self
            .problem
            .objective
            .as_ref()
            .map_or(0, |objective| objective.variables);
        for (j, value) in (variables - terms.len()..).zip(terms) {
            lifted[j] = self
                .problem
                .clamp(j, if value.is_finite() { value } else { 0.0 });
        }
        lifted
    }

    /// `lifted`, with `own` in the places of the model's entries.
    pub fn with_own_part<T: Copy>(&self, mut lifted: Vec<T>, own: &[T]) -> Vec<T> {
        for (&place, &entry) in self.places.iter().zip(own) {
            lifted[place] = entry;
        }
        lifted
    }

    /// The entries of `lifted` that the model has too.
    pub fn own_part<T: Copy>(&self, lifted: &[T]) -> Vec<T> {
        self.places.iter().map(|&place| lifted[place]).collect()
    }

    /// The model's entry that has this `place`.
    pub fn own_index(&self, place: usize) -> Option<usize> {
        self.places.binary_search(&place).ok()
    }
}

/// The objective, and then the constraints.
fn lifted_formulas(model: &Problem, objective: &Objective) -> Option<Lifted> {
    let tape = model
        .tape
        .as_ref()
        .filter(|tape| tape.has_kinks() || objective.formula.has_kinks())?;
    let mut graph = Graph::default();
    let mut rows = graph.import(&objective.formula);
    rows.extend(&graph.import(tape)[objective.variables..]);
    let formulas = Tape::new(&graph, &rows, &Vec::from_iter(0..model.n()));
    let sense = Interval::point(if objective.maximize { -1.0 } else { 1.0 });
    // As in the Lagrangian, a constraint counts against the cost with any multiplier it may have.
    let multipliers = objective.constraints(model).map(|i| -model.range(i));
    let weights: Vec<Interval> = [sense].into_iter().chain(multipliers).collect();
    let lifted = formulas.lifted(
        &model.domain()[..objective.variables],
        &weights,
        model.is_convex(),
    );
    Some(lifted).filter(|lifted| !lifted.helpers.is_empty())
}

fn bounds(model: &Problem, places: &[usize], helpers: &[Helper], n: usize) -> Vec<[Numeral; 2]> {
    let ends = |range: Interval| [range.low, range.high].map(Numeral::exactly);
    let mut bounds = vec![ends(Interval::NONNEGATIVE); n];
    for (i, &place) in places.iter().enumerate() {
        bounds[place] = model.exact_bounds(i);
    }
    let own = model
        .objective
        .as_ref()
        .map_or(0, |objective| objective.variables);
    for (bound, helper) in bounds[own..].iter_mut().zip(helpers) {
        *bound = ends(helper.bounds);
    }
    bounds
}
