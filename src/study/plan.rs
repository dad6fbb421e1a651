//! What a study is made of, and running it.

use fastrand::Rng;

use super::measurement::{Cost, Measurement};
use super::profile::Profile;
use crate::error::{Error, ErrorKind, Result};
use crate::problem::Problem;
use crate::run::check_start;
use crate::strategy::{Method, Options};
use crate::words::{as_printed, counted, grouped, quoted};

/// For small problems, this many take the page most of a minute, and half a gigabyte.
const MOST_RUNS: usize = 100_000;
/// A random entry has this many digits of its range, so that it can be read and typed.
const RANDOM_DIGITS: f64 = 4.0;

/// A problem with a start.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Case {
    /// What it is called in messages.
    pub name: String,
    /// The problem.
    pub problem: Problem,
    /// By default the problem's own.
    pub start: Option<Vec<f64>>,
}

impl Case {
    /// From the problem's own start.
    pub fn new(name: impl Into<String>, problem: Problem) -> Self {
        Self {
            name: name.into(),
            problem,
            start: None,
        }
    }

    /// Start number `index` of those that `seed` gives: `n` entries, drawn uniformly from `low` to
    /// `high`.
    pub fn random_start(n: usize, [low, high]: [f64; 2], seed: u32, index: u32) -> Vec<f64> {
        let mut rng = Rng::with_seed(u64::from(seed) << 32 | u64::from(index));
        let width = (high - low).abs().max(f64::EPSILON * low.abs());
        let step = 10f64
            .powf((width.log10() - RANDOM_DIGITS).ceil())
            .max(f64::MIN_POSITIVE);
        let entry = |_| {
            let near = ((low + rng.f64() * (high - low)) / step).round() * step;
            as_printed(near, f64::DIGITS as usize)
                .max(low.min(high))
                .min(high.max(low))
                + 0.0
        };
        (0..n).map(entry).collect()
    }
}

/// A method with its settings.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solver {
    /// What it is called in the [`Profile`] and in messages.
    pub name: String,
    /// Its `start` and `trace` are not read. A time limit holds for each run.
    pub options: Options,
}

impl Solver {
    /// What `options` leave open of the stopping rule is the study's.
    pub fn new(name: impl Into<String>, options: Options) -> Self {
        let name = name.into();
        Self { name, options }
    }
}

/// The result of [`study`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Study {
    /// By case, and then by solver.
    pub runs: Vec<Vec<Measurement>>,
    /// By solver.
    pub profile: Vec<Profile>,
}

/// Runs every solver on every case, and compares them by `cost`.
///
/// The solvers share one stopping rule, as far as their options do not set their own: that of their
/// methods if all have the same, and otherwise that of a method as text.
pub fn study(cases: &[Case], solvers: &[Solver], cost: Cost) -> Result<Study> {
    let total = check_size(cases.len(), solvers.len())?;
    let mut all_options = Vec::new();
    for Solver { name, options } in solvers {
        let mut options = options.clone();
        options.trace = false;
        share_rule(&mut options, solvers);
        options
            .check_parameters()
            .map_err(|error| error.within(quoted(name)))?;
        all_options.push(options);
    }
    for case in cases {
        let check = |start| check_start(start, case.problem.n());
        (case.start.as_deref().map_or(Ok(()), check))
            .map_err(|error| error.within(quoted(&case.name)))?;
    }
    let (mut runs, mut costs) = (Vec::new(), Vec::new());
    for case in cases {
        let mut row = Vec::new();
        for options in &mut all_options {
            options.start.clone_from(&case.start);
            let run = Measurement::of(&case.problem, options, total);
            costs.push(run.cost(cost));
            row.push(run);
        }
        runs.push(row);
    }
    let names = Vec::from_iter(solvers.iter().map(|solver| solver.name.clone()));
    let profile = Profile::all(&names, &costs);
    Ok(Study { runs, profile })
}

fn share_rule(options: &mut Options, solvers: &[Solver]) {
    let (own, shared) = (options.method.profile().rule, Method::Own.profile().rule);
    let has_it_too = |solver: &Solver| solver.options.method.profile().rule == own;
    if solvers.iter().all(has_it_too) {
        return;
    }
    options.max_iterations.get_or_insert(shared.max_iterations);
    // A newer method holds its own rule to be met only at a solution, unless that is spelt out.
    if (own.stop, own.tolerance) != (shared.stop, shared.tolerance) {
        options.stop.get_or_insert(shared.stop);
        options.tolerance.get_or_insert(shared.tolerance);
    }
}

/// Gives the number of runs.
pub fn check_size(cases: usize, solvers: usize) -> Result<usize> {
    let field = if cases == 0 { "cases" } else { "solvers" };
    match cases.saturating_mul(solvers) {
        0 => Err(Error::new(
            field,
            "A study needs at least one problem and one solver.",
        )),
        total @ ..=MOST_RUNS => Ok(total),
        _ => {
            let message = format!(
                "{} with {} each are more than the limit of {} runs.",
                counted(cases, "case"),
                counted(solvers, "solver"),
                grouped(MOST_RUNS)
            );
            Err(Error::new("cases", message).of_kind(ErrorKind::TooLarge))
        }
    }
}
