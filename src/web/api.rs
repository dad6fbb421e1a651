//! The functions that programs call. None touches the DOM. Their types are in api.d.ts.

use js_sys::{Array, Float64Array, Object, Uint32Array};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::values::{numbers, object, plain_array, set, to_js};
use super::{progress, request};
use crate::analysis::description;
use crate::error::{Error, Result};
use crate::methods::{Iteration, Outcome, Snapshot, Trace};
use crate::problem::Problem;
use crate::problem::catalog::{Builtin, Source};
use crate::run::{self, Run};

/// Besides the solver's own errors, a call throws what its listener has thrown.
type Throwing<T> = std::result::Result<T, JsValue>;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = include_str!("api.d.ts");

/// Solves a problem. Bad input throws an `Error`; a run that goes badly is a result.
#[wasm_bindgen(unchecked_return_type = "Run")]
pub fn solve(
    #[wasm_bindgen(unchecked_param_type = "SolveOptions")] options: JsValue,
) -> Throwing<Object> {
    let fields = request::fields(
        &options,
        &[
            "problem",
            "start",
            "trace",
            "parameters",
            "timeLimit",
            "onProgress",
        ],
    )?;
    let problem = request::posed_problem(&options)?;
    let settings = request::options(&fields, problem.n())?;
    Ok(result_of(
        &problem,
        &progress::bounded(&fields, settings, |settings| run::solve(&problem, settings))?,
    ))
}

/// Solves a text for each of `values` of one parameter, starting from the last answer before it.
#[wasm_bindgen(unchecked_return_type = "Run[]")]
pub fn sweep(
    #[wasm_bindgen(unchecked_param_type = "SweepOptions")] options: JsValue,
) -> Throwing<Array> {
    let fields = request::fields(
        &options,
        &[
            "problem",
            "start",
            "trace",
            "parameters",
            "parameter",
            "values",
            "timeLimit",
            "onProgress",
        ],
    )?;
    let problem = request::posed_problem(&options)?;
    let parameter = fields
        .text("parameter")?
        .ok_or_else(|| Error::new("parameter", "Name the parameter to vary."))?;
    let values = numbers(
        &fields.get("values").unwrap_or_default(),
        "values",
        "values",
        None,
    )?;
    let (settings, runs) = (request::options(&fields, problem.n())?, Array::new());
    progress::bounded(&fields, settings, |settings| {
        run::each_step(&problem, &parameter, &values, settings, &mut |step, _| {
            _ = runs.push(&result_of(&step.problem, &step.run))
        })
    })?;
    Ok(runs)
}

fn result_of(problem: &Problem, run: &Run) -> Object {
    let result = object([
        ("verdict", run.verdict.as_str().into()),
        ("reason", run.reason.as_str().into()),
        ("iterations", run.iterations.into()),
        ("x", plain_array(&run.x)),
        ("F", plain_array(&run.f)),
        ("merit", run.merit.into()),
        ("residual", run.residual.into()),
        (
            "meritHistory",
            Float64Array::from(&run.merit_history[..]).into(),
        ),
        ("evaluations", run.evaluations.into()),
        ("jacobianEvaluations", run.jacobian_evaluations.into()),
    ]);
    let phases = run.phases.iter().map(|phase| {
        object([
            ("name", phase.name.into()),
            ("iterations", phase.iterations.into()),
        ])
    });
    set(&result, "phases", phases.collect::<Array>());
    run.certificate
        .iter()
        .for_each(|weights| set(&result, "certificate", plain_array(weights)));
    run.objective
        .iter()
        .for_each(|&value| set(&result, "objective", value));
    let assessment = object([
        ("verdict", run.verdict.as_str().into()),
        ("kind", run.assessment.kind.as_str().into()),
    ]);
    for holder in [&result, &assessment] {
        run.assessment
            .proof
            .iter()
            .for_each(|proof| set(holder, "proof", object([("radius", proof.radius.into())])));
        run.assessment
            .optimality
            .iter()
            .for_each(|optimality| set(holder, "optimality", optimality.as_str()));
    }
    set(&result, "assessment", assessment);
    set(&result, "readings", to_js(&run.readings));
    if !problem.names.is_empty() {
        set(&result, "names", to_js(&problem.names));
    }
    let definitions = problem.definitions(&run.x);
    if !definitions.is_empty() {
        let entries: Array = definitions
            .into_iter()
            .map(|(name, value)| Array::of2(&name.into(), &value.into()))
            .collect();
        set(
            &result,
            "definitions",
            Object::from_entries(&entries).unwrap_or_default(),
        );
    }
    run.trace
        .iter()
        .for_each(|trace| set(&result, "trace", trace_rows(trace)));
    result
}

/// Solves one problem from many starts, and keeps only each run's verdict and iteration count.
#[wasm_bindgen(js_name = solveMany, unchecked_return_type = "ManyRuns")]
pub fn solve_many(
    #[wasm_bindgen(unchecked_param_type = "SolveManyOptions")] options: JsValue,
) -> Throwing<Object> {
    let fields = request::fields(
        &options,
        &["problem", "starts", "parameters", "timeLimit", "onProgress"],
    )?;
    let problem = request::posed_problem(&options)?;
    let starts = numbers(
        &fields.get("starts").unwrap_or_default(),
        "starts",
        "starts",
        None,
    )?;
    let settings = request::options(&fields, problem.n())?;
    let summaries = progress::bounded(&fields, settings, |settings| {
        run::solve_many(&problem, settings, &starts)
    })?;
    // One string per verdict, shared by all its entries: making a string costs more than a tenth of
    // a small solve.
    let mut names: [Option<JsValue>; 5] = Default::default();
    let verdicts = Array::new();
    for summary in &summaries {
        verdicts.push(
            names[summary.verdict as usize].get_or_insert_with(|| summary.verdict.as_str().into()),
        );
    }
    let iterations: Vec<u32> = summaries
        .iter()
        .map(|summary| summary.iterations as u32)
        .collect();
    Ok(object([
        ("verdicts", verdicts.into()),
        ("iterations", Uint32Array::from(&iterations[..]).into()),
    ]))
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Entry {
    id: &'static str,
    title: &'static str,
    story: &'static str,
    teaches: &'static str,
    monotonicity: &'static str,
    credit: &'static str,
    n: usize,
    any_size: bool,
    names: Vec<String>,
    formulas: Vec<String>,
    starts: Vec<Vec<f64>>,
    solutions: Vec<Vec<f64>>,
}

/// The built-in problems.
#[wasm_bindgen(unchecked_return_type = "CatalogEntry[]")]
pub fn catalog() -> Result<JsValue> {
    Ok(to_js(
        &crate::catalog()
            .map(entry)
            .collect::<Result<Vec<Entry>>>()?,
    ))
}

fn entry(builtin: &Builtin) -> Result<Entry> {
    let &Builtin {
        id,
        title,
        story,
        teaches,
        monotonicity,
        credit,
        ..
    } = builtin;
    let problem = Problem::builtin(id, None)?;
    let (any_size, formulas, starts) = match &builtin.source {
        Source::Family(family) => (
            true,
            family.formulas.iter().map(|&line| line.into()).collect(),
            vec![problem.default_start()],
        ),
        Source::Text { starts, .. } => (
            false,
            description::rows(&problem)
                .into_iter()
                .map(|row| row.formula)
                .collect(),
            starts.iter().map(|start| start.to_vec()).collect(),
        ),
    };
    let (n, names) = (
        problem.n(),
        (0..problem.n()).map(|i| problem.name(i)).collect(),
    );
    Ok(Entry {
        id,
        title,
        story,
        teaches,
        monotonicity,
        credit,
        n,
        any_size,
        names,
        formulas,
        starts,
        solutions: builtin.solutions(n),
    })
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct TraceRow<'a> {
    iteration: usize,
    merit: f64,
    residual: f64,
    gradient_norm: f64,
    step: f64,
    trials: usize,
    evaluations: usize,
    jacobian_evaluations: usize,
    x: Option<&'a [f64]>,
    search: Option<Vec<TrialRow>>,
}

#[derive(Serialize)]
struct TrialRow {
    step: f64,
    merit: f64,
    slope: Option<f64>,
    outcome: &'static str,
}

pub fn trace_rows(trace: &Trace) -> JsValue {
    let mut snapshots = trace.snapshots.iter().peekable();
    let rows = trace
        .iterations
        .iter()
        .enumerate()
        .map(|(iteration, scalars)| {
            let &Iteration {
                merit,
                residual,
                gradient_norm,
                step,
                trials,
                evaluations,
                jacobian_evaluations,
            } = scalars;
            let snapshot = snapshots.next_if(|snapshot| snapshot.iteration == iteration);
            let (x, search) = (
                snapshot.map(|snapshot| &snapshot.x[..]),
                snapshot.and_then(trial_rows),
            );
            TraceRow {
                iteration,
                merit,
                residual,
                gradient_norm,
                step,
                trials,
                evaluations,
                jacobian_evaluations,
                x,
                search,
            }
        });
    to_js(&rows.collect::<Vec<TraceRow>>())
}

fn trial_rows(snapshot: &Snapshot) -> Option<Vec<TrialRow>> {
    let name = |outcome| match outcome {
        Outcome::Accepted => "accepted",
        Outcome::Undefined => "undefined",
        Outcome::TooLittleDecrease => "tooLittleDecrease",
        Outcome::NoBetter => "noBetter",
        Outcome::StillFalling => "stillFalling",
        Outcome::AlreadyRising => "alreadyRising",
    };
    let trials = snapshot.search.as_ref()?.trials.iter();
    Some(
        trials
            .map(|trial| TrialRow {
                step: trial.step,
                merit: trial.merit,
                slope: trial.slope,
                outcome: name(trial.outcome),
            })
            .collect(),
    )
}
