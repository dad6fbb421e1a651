//! The form in which a problem is solved and judged.

use std::borrow::Cow;

use crate::problem::{Epigraph, Problem};
use crate::strategy::Method;

/// A problem as it was written, or a model's epigraph form.
#[derive(Clone, Copy)]
pub struct Form<'a> {
    pub problem: &'a Problem,
    pub epigraph: Option<&'a Epigraph>,
}

impl<'a> Form<'a> {
    /// The methods that follow a merit function stay on the text as written, whose merit the page
    /// shows.
    pub fn of(written: &'a Problem, method: Method) -> Self {
        let epigraph = (!method.follows_merit())
            .then(|| written.epigraph())
            .flatten();
        Self {
            problem: epigraph.map_or(written, |epigraph| &epigraph.problem),
            epigraph,
        }
    }

    /// Algorithm 4.2 promises not to call the Jacobian, and judging its end point must not do so
    /// either.
    pub fn as_judged(self, method: Method) -> Cow<'a, Problem> {
        match method {
            Method::Descent => self.problem.without_callers_jacobian(),
            _ => Cow::Borrowed(self.problem),
        }
    }

    /// The point of this form for a start of the written problem.
    pub fn start(self, given: Option<&[f64]>) -> Vec<f64> {
        match (given, self.epigraph) {
            (None, _) => self.problem.default_start(),
            (Some(x), None) => x.to_vec(),
            (Some(x), Some(epigraph)) => epigraph.lifted(x),
        }
    }

    /// The entries that the written problem has too.
    pub fn own_part<T: Copy>(self, entries: &[T]) -> Vec<T> {
        self.epigraph
            .map_or_else(|| entries.to_vec(), |epigraph| epigraph.own_part(entries))
    }
}
