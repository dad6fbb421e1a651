//! What a method may ask of its problem. A point is evaluated once, however often it is asked about.

use super::room::{Fallible, Fault, Room};
use super::value::Value;
use crate::merit::{Evaluator, Hessian, Merit};
use crate::methods::ending::Ending;
use crate::methods::monitor::Monitor;
use crate::problem::Matrix;
use crate::vector::{all_finite, norm};

/// The iterate, and the points that were last asked about.
const REMEMBERED: usize = 3;
/// A map has no room for more of one line's trial points.
const MOST_ASKED: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Query {
    F,
    J,
    Project,
    Merit,
    Grad,
    Hess,
    PhiA,
    PhiB,
    Armijo,
    Wolfe,
    Exact,
}

pub const QUERIES: [(&str, Query); 11] = [
    ("F", Query::F),
    ("J", Query::J),
    ("project", Query::Project),
    ("merit", Query::Merit),
    ("grad", Query::Grad),
    ("hess", Query::Hess),
    ("phi_a", Query::PhiA),
    ("phi_b", Query::PhiB),
    ("armijo", Query::Armijo),
    ("wolfe", Query::Wolfe),
    ("exact", Query::Exact),
];

impl Query {
    /// Whether it takes a direction, and gives a step length.
    pub fn is_search(self) -> bool {
        matches!(self, Self::Armijo | Self::Wolfe | Self::Exact)
    }

    pub fn depends_on_merit(self) -> bool {
        !matches!(self, Self::F | Self::J | Self::Project)
    }
}

struct Sample {
    point: Value,
    f: Value,
    merit: f64,
    /// ∂φ/∂F
    in_f: Value,
    gradient: Option<Value>,
}

pub struct Oracle<'a, 'm> {
    pub monitor: &'a mut Monitor<'m>,
    evaluator: Evaluator<'m>,
    hessian: Hessian<'m>,
    /// The latest iterate comes first, and the newest point last.
    samples: Vec<Sample>,
    /// For an onlooker: the points that were last evaluated.
    pub asked: Option<Vec<Value>>,
}

impl<'a, 'm> Oracle<'a, 'm> {
    pub fn new(monitor: &'a mut Monitor<'m>) -> Self {
        let (problem, phi) = (monitor.problem, &monitor.settings.phi);
        Self {
            evaluator: Evaluator::new(problem, phi),
            hessian: Hessian::new(problem, phi),
            samples: Vec::new(),
            asked: None,
            monitor,
        }
    }

    /// Whether a search from `point` is one from the latest iterate.
    pub fn is_iterate(&self, point: &Value) -> bool {
        let iterate = self.samples.first();
        self.monitor.has_begun() && iterate.is_some_and(|iterate| iterate.point.agrees_with(point))
    }

    /// Makes `point` the next iterate, and says whether the run ends there.
    pub fn visit(&mut self, point: &Value) -> Option<Ending> {
        let place = self.sample(point);
        self.samples.swap(0, place);
        let Sample {
            f, merit, gradient, ..
        } = &self.samples[0];
        let gradient_norm = gradient.as_ref().map(|gradient| norm(gradient.entries()));
        self.monitor
            .visit(point.entries(), f.entries(), *merit, gradient_norm)
    }

    /// The place of `point` among the samples.
    fn sample(&mut self, point: &Value) -> usize {
        if let Some(known) = self
            .samples
            .iter()
            .position(|sample| sample.point.agrees_with(point))
        {
            return known;
        }
        let mut f = vec![0.0; point.len()];
        let merit = self.evaluator.value(point.entries(), &mut f);
        self.monitor.evaluations += 1;
        // A refusal stands, so the next line hears of it.
        _ = self
            .monitor
            .budget
            .spend(self.monitor.problem.function.cost() as f64);
        if let Some(asked) = &mut self.asked {
            asked.push(point.clone());
            asked.drain(..asked.len().saturating_sub(MOST_ASKED));
        }
        if self.samples.len() == REMEMBERED {
            self.samples.remove(1);
        }
        self.samples.push(Sample {
            point: point.clone(),
            f: Value::column(f),
            merit,
            in_f: Value::column(self.evaluator.in_f.clone()),
            gradient: None,
        });
        self.samples.len() - 1
    }

    /// It is +∞ where F is undefined, so that a search steps back from there.
    pub fn merit(&mut self, point: &Value) -> f64 {
        let place = self.sample(point);
        Some(self.samples[place].merit)
            .filter(|merit| !merit.is_nan())
            .unwrap_or(f64::INFINITY)
    }

    pub fn gradient(&mut self, point: &Value) -> Value {
        let place = self.sample(point);
        let compute = || {
            self.monitor.jacobian_evaluations += 1;
            _ = self
                .monitor
                .budget
                .spend(2.0 * self.monitor.problem.function.cost() as f64);
            Value::column(self.evaluator.gradient(point.entries()))
        };
        self.samples[place]
            .gradient
            .get_or_insert_with(compute)
            .clone()
    }

    /// Any query but a search.
    pub fn answer(&mut self, query: Query, point: &Value, room: &Room) -> Fallible<Value> {
        let (problem, phi, x) = (
            self.monitor.problem,
            &self.monitor.settings.phi,
            point.entries(),
        );
        room.claim([x.len(), 1])?;
        Ok(match query {
            Query::Project => Value::column(problem.projected(x)),
            _ if !all_finite(x) => return Err(Fault::Unfit("and not all its entries are finite")),
            Query::Merit => Value::Number(self.merit(point)),
            Query::Grad => self.gradient(point),
            Query::J | Query::Hess => self.matrix(query, x, room)?,
            Query::PhiA | Query::PhiB if phi.merit == Merit::Objective => {
                let words =
                    "the objective has no φ. Use grad(x), or choose a merit function such as Ψ";
                return Err(Fault::Slip(words.into()));
            }
            _ => {
                let place = self.sample(point);
                let Sample { f, in_f, .. } = &self.samples[place];
                let in_x = |i: usize| phi.row(problem, i, x[i], f.entries()[i]).in_x;
                match query {
                    Query::F => f.clone(),
                    Query::PhiB => in_f.clone(),
                    _ => Value::column((0..x.len()).map(in_x).collect()),
                }
            }
        })
    }

    fn matrix(&mut self, query: Query, x: &[f64], room: &Room) -> Fallible<Value> {
        let (problem, n) = (self.monitor.problem, x.len());
        let mut entries = room.zeros([n; 2])?;
        room.budget.spend(problem.jacobian_cost())?;
        self.monitor.jacobian_evaluations += 1;
        let jacobian: Matrix = problem.function.jacobian(x);
        if query == Query::Hess {
            self.hessian
                .add_to(&mut entries, x, &jacobian, room.budget)?;
        } else {
            jacobian
                .entries()
                .for_each(|(row, column, value)| entries[column * n + row] = value);
        }
        Ok(Value::of([n; 2], entries))
    }
}
