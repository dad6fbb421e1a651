//! A run, as programs get it.

use js_sys::{Array, Object, Reflect};
use serde::Serialize;
use tsify::Tsify;

use super::trace::{TraceRow, trace_rows};
use super::values::{as_array, as_record, as_typed_array, object, to_js};
use crate::{Convergence, Halt, OtherReading, Problem};

/// A true solution is proved to lie within `radius` of `x`, in every entry.
#[derive(Clone, Copy, Serialize, Tsify)]
pub struct Proof {
    radius: f64,
}

impl Proof {
    pub fn of(proof: &crate::Proof) -> Self {
        Self {
            radius: proof.radius,
        }
    }
}

/// What an end point is worth.
#[derive(Clone, Copy, Serialize, Tsify)]
struct Assessment {
    #[tsify(type = "Verdict")]
    verdict: &'static str,
    #[tsify(type = "Kind")]
    kind: &'static str,
    /// Absent where nothing is proved.
    #[serde(skip_serializing_if = "Option::is_none")]
    proof: Option<Proof>,
    /// For an optimisation model.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[tsify(type = "Optimality")]
    optimality: Option<&'static str>,
}

#[derive(Serialize, Tsify)]
struct Phase {
    name: &'static str,
    /// A search that is made on the side takes none.
    iterations: usize,
    /// The time that it took. It is not enumerable, so that equal calls give equal results.
    seconds: f64,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct Run<'a> {
    #[tsify(type = "Verdict")]
    verdict: &'static str,
    /// What happened and what to try.
    reason: &'a str,
    iterations: usize,
    #[serde(serialize_with = "as_array")]
    x: &'a [f64],
    /// At a model's solution on a kink, it holds the subgradient that the multipliers give.
    #[serde(rename = "F", serialize_with = "as_array")]
    f: &'a [f64],
    merit: f64,
    /// max |x − clamp(x − F, lower, upper)|
    residual: f64,
    /// Entry 0 is for the start.
    #[serde(serialize_with = "as_typed_array")]
    #[tsify(type = "Float64Array")]
    merit_history: &'a [f64],
    evaluations: usize,
    jacobian_evaluations: usize,
    /// What the automatic method did, in order. The names are for reading, and may change.
    phases: Vec<Phase>,
    /// With the verdict `infeasible`, where linear rows prove it: weights y for which y·F(x) < 0
    /// throughout the bounds, although a solution needs y·F(x) ≥ 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    certificate: Option<&'a [f64]>,
    /// For an optimisation model: its objective at `x`.
    #[serde(skip_serializing_if = "Option::is_none")]
    objective: Option<f64>,
    /// As in `assessment`.
    #[serde(skip_serializing_if = "Option::is_none")]
    proof: Option<Proof>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[tsify(type = "Optimality")]
    optimality: Option<&'static str>,
    assessment: Assessment,
    readings: &'a [OtherReading],
    /// The variables' names, where the problem is written in formulas.
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    #[tsify(optional)]
    names: &'a [String],
    /// The value at `x` of each of a text's definitions that depends on a variable.
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "as_record")]
    #[tsify(optional, type = "Record<string, number>")]
    definitions: Vec<(&'a str, f64)>,
    /// For a method as text that has ended before its stopping rule.
    #[serde(skip_serializing_if = "Option::is_none")]
    halt: Option<&'a Halt>,
    /// With `trace: true`, if the distances to the solution show an order.
    #[serde(skip_serializing_if = "Option::is_none")]
    convergence: Option<Convergence>,
    /// Present with `trace: true`.
    #[serde(skip_serializing_if = "Option::is_none")]
    trace: Option<Vec<TraceRow<'a>>>,
}

pub fn result_of(problem: &Problem, run: &crate::Run) -> Object {
    let result = Object::from(to_js(&Run::of(problem, run)));
    let hidden = object([("enumerable", false.into())]);
    for phase in Array::from(&Reflect::get(&result, &"phases".into()).unwrap_or_default()) {
        Object::define_property(&Object::from(phase), &"seconds".into(), &hidden);
    }
    result
}

impl<'a> Run<'a> {
    fn of(problem: &'a Problem, run: &'a crate::Run) -> Self {
        let assessment = Assessment {
            verdict: run.verdict.as_str(),
            kind: run.assessment.kind.as_str(),
            proof: run.assessment.proof.as_ref().map(Proof::of),
            optimality: run.assessment.optimality.map(crate::Optimality::as_str),
        };
        let phases = run.phases.iter().map(|phase| Phase {
            name: phase.name,
            iterations: phase.iterations,
            seconds: phase.seconds,
        });
        Self {
            verdict: assessment.verdict,
            reason: &run.reason,
            iterations: run.iterations,
            x: &run.x,
            f: &run.f,
            merit: run.merit,
            residual: run.residual,
            merit_history: &run.merit_history,
            evaluations: run.evaluations,
            jacobian_evaluations: run.jacobian_evaluations,
            phases: phases.collect(),
            certificate: run.certificate.as_deref(),
            objective: run.objective,
            proof: assessment.proof,
            optimality: assessment.optimality,
            assessment,
            readings: &run.readings,
            names: &problem.names,
            definitions: problem.definitions(&run.x),
            halt: run.halt.as_ref(),
            convergence: run.convergence,
            trace: run.trace.as_ref().map(trace_rows),
        }
    }
}
