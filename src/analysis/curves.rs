//! How the answer changes with a parameter: a sweep, refined where a variable reaches or leaves a
//! bound.

use foldhash::HashMap;

use serde::{Deserialize, Serialize};

use crate::budget::Budget;
use crate::error::Result;
use crate::problem::Problem;
use crate::run::Step;
use crate::strategy::Options;

const STEPS: usize = 100;
/// This locates a change to a millionth of the range.
const HALVINGS: usize = 14;
/// A contact problem has a change for each of its points, and cannot afford to locate them all.
const MOST_HALVING_SOLVES: usize = 600;
const LARGEST_REFINED: usize = 400;
/// The variables that are followed, and as many definitions.
pub const MOST_FOLLOWED: usize = 200;
/// A variable this many residuals from its bound, or closer, cannot be told from one that is on it.
const BOUND_MARGIN: f64 = 10.0;

#[derive(Serialize, Deserialize)]
pub struct Curves {
    pub parameter: String,
    pub is_whole: bool,
    /// The variables, then the definitions.
    pub names: Vec<String>,
    /// How many of the names are the text's own variables, and no multipliers.
    pub own: usize,
    /// Whether some variables are not among the names.
    pub is_partial: bool,
    /// By rising value of the parameter.
    pub samples: Vec<Sample>,
}

#[derive(Serialize, Deserialize)]
pub struct Sample {
    pub at: f64,
    /// One for each name, or none where nothing was found. NaN where the name does not exist.
    pub values: Vec<f64>,
    /// One for each variable among the names.
    places: Vec<Place>,
    /// The verdict, or why the text cannot be read here.
    pub outcome: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Place {
    Lower,
    Between,
    Upper,
    Absent,
}

/// Variable `name` is at other `places` in sample `before` and in the next.
pub struct Change {
    pub name: usize,
    pub before: usize,
    pub places: [Place; 2],
}

struct Sweeper<'a> {
    problem: &'a Problem,
    curves: Curves,
    variables: usize,
    solves_left: usize,
}

impl Curves {
    /// `progress` gets the share that is done.
    pub fn of(
        problem: &Problem,
        parameter: &str,
        [low, high]: [f64; 2],
        progress: &mut dyn FnMut(f64),
    ) -> Result<Self> {
        let is_whole = problem.parameter(parameter, "parameter")?.is_whole;
        let variables = problem.n().min(MOST_FOLLOWED);
        let followed: Vec<usize> = (0..variables)
            .map(|rank| rank * problem.n() / variables)
            .collect();
        let mut names: Vec<String> = followed.iter().map(|&i| problem.name(i)).collect();
        let own = problem.objective.as_ref().map_or(variables, |objective| {
            followed.partition_point(|&i| i < objective.variables)
        });
        names.extend(
            derived(problem, &problem.default_start())
                .take(MOST_FOLLOWED)
                .map(|named| named.0),
        );
        let curves = Self {
            parameter: parameter.into(),
            is_whole,
            names,
            own,
            is_partial: variables < problem.n(),
            samples: Vec::new(),
        };
        let solves_left = if is_whole || problem.n() > LARGEST_REFINED {
            0
        } else {
            MOST_HALVING_SOLVES
        };
        let mut sweeper = Sweeper {
            problem,
            curves,
            variables,
            solves_left,
        };

        let value = |step: usize| (low * (STEPS - step) as f64 + high * step as f64) / STEPS as f64;
        let mut values: Vec<f64> = (0..=STEPS)
            .map(value)
            .map(|at| if is_whole { at.round() } else { at })
            .collect();
        values.dedup();
        let mut neighbour: Option<Step> = None;
        for (done, &at) in values.iter().enumerate() {
            let (sample, answer) = sweeper.sample(at, neighbour.as_ref());
            sweeper.reach(sample, neighbour.as_ref().or(answer.as_ref()), HALVINGS);
            neighbour = answer.or(neighbour);
            progress((done + 1) as f64 / values.len() as f64);
        }
        Ok(sweeper.curves)
    }

    pub fn changes(&self) -> impl Iterator<Item = Change> {
        self.samples
            .windows(2)
            .enumerate()
            .flat_map(|(before, pair)| {
                let both = pair[0]
                    .places
                    .iter()
                    .zip(&pair[1].places)
                    .map(|(&a, &b)| [a, b])
                    .enumerate();
                both.filter(|(_, places)| {
                    places[0] != places[1] && !places.contains(&Place::Absent)
                })
                .map(move |(name, places)| Change {
                    name,
                    before,
                    places,
                })
            })
    }

    /// Whether the sample after `before` is as near as halving can bring it.
    pub fn is_located(&self, before: usize) -> bool {
        let range = self.samples[self.samples.len() - 1].at - self.samples[0].at;
        let finest = range / (STEPS << (HALVINGS - 1)) as f64;
        self.samples[before + 1].at - self.samples[before].at < finest
    }
}

impl Sweeper<'_> {
    /// The sample at `at`, and its run if that gave an answer.
    fn sample(&self, at: f64, neighbour: Option<&Step>) -> (Sample, Option<Step>) {
        let empty = |outcome: String| Sample {
            at,
            values: Vec::new(),
            places: Vec::new(),
            outcome,
        };
        let starts = [neighbour.map(Step::end), None];
        let step = match Step::at(
            self.problem,
            (&self.curves.parameter, at),
            &Options::default(),
            starts,
            &Budget::unlimited(),
        ) {
            Ok(step) if step.run.assessment.is_answer() => step,
            Ok(step) => return (empty(step.run.verdict.as_str().into()), None),
            Err(error) => return (empty(error.to_string()), None),
        };
        let positions: HashMap<&String, usize> = step.problem.names.iter().zip(0..).collect();
        let others: HashMap<String, f64> = derived(&step.problem, &step.run.x).collect();
        let value = |name: &String| {
            positions
                .get(name)
                .map(|&i| step.run.x[i])
                .or(others.get(name).copied())
        };
        let values = self
            .curves
            .names
            .iter()
            .map(|name| value(name).unwrap_or(f64::NAN))
            .collect();
        let place = |name: &String| {
            positions
                .get(name)
                .map_or(Place::Absent, |&i| place_of(&step, i))
        };
        let places = self.curves.names[..self.variables]
            .iter()
            .map(place)
            .collect();
        (
            Sample {
                values,
                places,
                ..empty(step.run.verdict.as_str().into())
            },
            Some(step),
        )
    }

    /// Adds `sample`, and before it those that locate a change on the way there.
    fn reach(&mut self, sample: Sample, neighbour: Option<&Step>, halvings: usize) {
        let unlike = self
            .curves
            .samples
            .last()
            .filter(|last| last.places != sample.places);
        let Some(last) = unlike.filter(|_| halvings > 0 && self.solves_left > 0) else {
            return self.curves.samples.push(sample);
        };
        self.solves_left -= 1;
        let (middle, answer) = self.sample(last.at.midpoint(sample.at), neighbour);
        self.reach(middle, neighbour, halvings - 1);
        self.reach(sample, answer.as_ref().or(neighbour), halvings - 1);
    }
}

/// The objective and the definitions.
fn derived<'a>(problem: &'a Problem, x: &[f64]) -> impl Iterator<Item = (String, f64)> + use<'a> {
    let definitions = problem.definitions(x);
    let objective = problem
        .objective
        .as_ref()
        .map(|objective| (objective.name().to_string(), objective.value(x)));
    let objective = objective.filter(|own| definitions.iter().all(|other| other.0 != own.0));
    objective.into_iter().chain(
        definitions
            .into_iter()
            .map(|(name, value)| (name.into(), value)),
    )
}

fn place_of(Step { problem, run, .. }: &Step, i: usize) -> Place {
    let (x, f) = (run.x[i], run.f[i]);
    let margin = BOUND_MARGIN * (run.residual + f64::EPSILON * x.abs());
    match () {
        _ if x - problem.lower[i] <= f.max(margin) => Place::Lower,
        _ if problem.upper[i] - x <= (-f).max(margin) => Place::Upper,
        _ => Place::Between,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_objective_keeps_its_digits_where_its_terms_cancel() {
        let problem = Problem::from_text("minimize x^2 + y^2 - 2.00000000000001x*y").unwrap();
        let (_, objective) = derived(&problem, &[1e9, 1e9]).next().unwrap();
        assert!((objective + 1e4).abs() < 1e-6, "{objective}");
    }
}
