//! A model with abs, min or max, as an equivalent one without them: its epigraph form.
//!
//! The derivative of such a term jumps, so the model's own KKT system has no root at a kink. That
//! of the epigraph form has one, whose multipliers give a subgradient.

use std::sync::OnceLock;

use super::expression::{Helper, Lifted, NodeId, Tape};
use super::{Derived, Objective, Problem};
use crate::interval::{Interval, Numeral};

pub struct Epigraph {
    /// Its x holds the model's variables, the helpers, the model's multipliers and the helpers'.
    pub problem: Problem,
    /// The place there of each entry of the model's own x.
    places: Vec<usize>,
}

impl Epigraph {
    /// `None` unless `model` has a kink that can be taken out.
    pub(super) fn of(model: &Problem) -> Option<Self> {
        let objective = model.objective.as_deref()?;
        let Lifted {
            graph,
            rows,
            helpers,
        } = lifted_formulas(model, objective)?;
        let (own, variables) = (objective.variables, objective.variables + helpers.len());
        let helper_slacks = helpers.iter().flat_map(|helper| &helper.slacks);
        let slacks: Vec<NodeId> = rows[1..].iter().chain(helper_slacks).copied().collect();
        let n = variables + slacks.len();
        let positions: Vec<usize> = (0..n).collect();
        let places: Vec<usize> = (0..own)
            .chain(variables..variables + model.n() - own)
            .collect();
        let bounds = bounds(model, &places, &helpers, n);
        let formula = Tape::new(&graph, &rows[..1], &positions);
        let terms: Vec<NodeId> = helpers.iter().map(|helper| helper.term).collect();
        let lifted = Objective {
            helper_terms: Tape::new(&graph, &terms, &positions),
            ..Objective::new(formula, objective.maximize, variables)
        };
        let problem = Problem {
            has_guessed: model.has_guessed,
            assumptions: model.assumptions.clone(),
            derived: Derived {
                is_convex: OnceLock::from(model.is_convex()),
                epigraph: OnceLock::from(None),
                ..Derived::default()
            },
            ..lifted.under(graph, rows[0], &slacks, bounds)?
        };
        let mut epigraph = Self { problem, places };
        epigraph.problem.start = model.start.as_deref().map(|start| epigraph.lifted(start));
        Some(epigraph)
    }

    /// The model's point `x`, with each helper at the value of its term.
    pub fn lifted(&self, x: &[f64]) -> Vec<f64> {
        let mut lifted = self.with_own_part(vec![0.0; self.problem.n()], x);
        if let Some(objective) = &self.problem.objective {
            objective.tighten(&self.problem, &mut lifted);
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
    let formulas = objective.formulas(model, Tape::has_kinks)?;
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
