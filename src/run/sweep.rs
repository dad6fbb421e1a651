//! Solves a text for one value of a parameter after another.

use foldhash::HashMap;

use super::single::{Run, solve_unproved};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::problem::Problem;
use crate::report;
use crate::strategy::Options;
use crate::words::rounded;

/// The problem at one value of the parameter, and the run on it.
pub struct Step {
    pub problem: Problem,
    pub run: Run,
    options: Options,
}

/// Solves the text of `problem` for each of `values`, starting from the last answer before it.
///
/// ```
/// use ncp_explorer::{Options, Problem, sweep};
///
/// let problem = Problem::from_text("param c = 1; q >= 0 ⊥ 2q + c - 4")?;
/// let runs = sweep(&problem, "c", &[0.0, 2.0, 6.0], &Options::default())?;
/// for (run, expected) in runs.iter().zip([2.0, 1.0, 0.0]) {
///     assert!((run.x[0] - expected).abs() < 1e-8);
/// }
/// # Ok::<(), ncp_explorer::Error>(())
/// ```
pub fn sweep(
    problem: &Problem,
    parameter: &str,
    values: &[f64],
    options: &Options,
) -> Result<Vec<Run>> {
    let mut runs = Vec::new();
    each_step(problem, parameter, values, options, &mut |step, times| {
        runs.extend(std::iter::repeat_n(step.run.clone(), times))
    })?;
    Ok(runs)
}

/// Shows `visit` each step, and how many values it stands for.
pub fn each_step(
    problem: &Problem,
    parameter: &str,
    values: &[f64],
    options: &Options,
    visit: &mut dyn FnMut(&Step, usize),
) -> Result<()> {
    problem.parameter(parameter, "parameter")?;
    options.check(problem)?;
    if let Some(place) = values.iter().position(|value| !value.is_finite()) {
        return Err(Error::new(
            "values",
            format!("Entry {} of values is not a finite number.", place + 1),
        ));
    }
    // A parameter may change the number of variables, so the start goes by name.
    let given = options.start.as_deref().map(|start| (problem, start));
    let budget = options.budget();
    let mut neighbour: Option<Step> = None;
    for (done, &value) in values.iter().enumerate() {
        // Reading the text is most of the work, so the values that are left share one empty run.
        if budget.check().is_err() {
            visit(
                &Step::unreached(problem, options, &budget)?,
                values.len() - done,
            );
            break;
        }
        let mut step = Step::at(
            problem,
            (parameter, value),
            options,
            [neighbour.as_ref().map(Step::end), given],
            &budget,
        )
        .map_err(|error| error.within(format_args!("With {parameter} = {}", rounded(value, 10))))?;
        step.run.finish(&step.problem, &step.options, &budget);
        visit(&step, 1);
        if step.run.assessment.is_answer() {
            neighbour = Some(step);
        }
    }
    Ok(())
}

/// A point, with the problem that names its entries.
pub type Named<'a> = (&'a Problem, &'a [f64]);

impl Step {
    /// Starts from `neighbour`. If that leads to no answer, it starts again from `given`, or else
    /// from the text's start.
    pub fn at(
        base: &Problem,
        setting: (&str, f64),
        options: &Options,
        [neighbour, given]: [Option<Named>; 2],
        budget: &Budget,
    ) -> Result<Self> {
        let problem = base.with_parameters(&[setting])?;
        let attempt = |from: Option<Named>| {
            let options = Options {
                start: from.map(|from| carried_over(from, &problem)),
                ..options.clone()
            };
            solve_unproved(&problem, &options, budget).map(|run| (run, options))
        };
        let warm = neighbour
            .and_then(|from| attempt(Some(from)).ok())
            .filter(|found| found.0.assessment.is_answer());
        let (run, options) = warm.map_or_else(|| attempt(given), Ok)?;
        Ok(Self {
            problem,
            run,
            options,
        })
    }

    /// For a value that the `budget` has not reached: it ends at the start, and is unfinished.
    fn unreached(base: &Problem, options: &Options, budget: &Budget) -> Result<Self> {
        let mut run = solve_unproved(base, options, budget)?;
        // They would be those of another value.
        run.f.fill(f64::NAN);
        (run.residual, run.merit, run.objective) =
            (f64::INFINITY, f64::NAN, run.objective.map(|_| f64::NAN));
        run.merit_history.fill(f64::NAN);
        run.reason = report::unreached(run.ending);
        let mut problem = base.clone();
        problem.origin = None;
        Ok(Self {
            problem,
            run,
            options: options.clone(),
        })
    }

    pub fn end(&self) -> Named<'_> {
        (&self.problem, &self.run.x)
    }
}

fn carried_over((from, x): Named, to: &Problem) -> Vec<f64> {
    if from.names == to.names {
        return to.projected(x);
    }
    let known: HashMap<&String, &f64> = from.names.iter().zip(x).collect();
    let entry = |(name, default): (&String, f64)| known.get(name).map_or(default, |value| **value);
    to.projected(
        &to.names
            .iter()
            .zip(to.default_start())
            .map(entry)
            .collect::<Vec<f64>>(),
    )
}
