//! What programs may pass in, declared for TypeScript. `request.rs` reads these by hand, since
//! serde would neither name the entry at fault nor refuse an unknown key. A test holds the two to
//! the same keys.
#![expect(dead_code, reason = "only the declarations are used")]

use js_sys::Function;
use tsify::Tsify;

use super::studies::Measurement;
use crate::{Cost, Merit, Method, Profile, Stop};

/// TypeScript's own: an array or a typed array.
struct ArrayLike<T>(Vec<T>);
/// TypeScript's own: a plain object.
struct Record<K, V>(Vec<(K, V)>);

/// `null` or an infinite entry means no bound. Omitted bounds are 0 and ∞.
#[derive(Tsify)]
#[tsify(missing_as_null)]
struct Bounds {
    #[tsify(optional)]
    lower: ArrayLike<Option<f64>>,
    #[tsify(optional)]
    upper: ArrayLike<Option<f64>>,
}

/// Entry k is `values[k]` at (`rows[k]`, `columns[k]`), counted from 0. Repeated positions add up.
#[derive(Tsify)]
struct SparseMatrix {
    rows: ArrayLike<usize>,
    columns: ArrayLike<usize>,
    values: ArrayLike<f64>,
}

#[derive(Tsify)]
#[serde(untagged)]
enum Problem {
    Builtin {
        builtin: String,
        #[tsify(optional)]
        n: usize,
        /// For one that has some, as `quadratic` has κ.
        #[tsify(optional)]
        parameters: Record<String, f64>,
    },
    Formulas {
        #[serde(rename = "F")]
        rows: Vec<String>,
        #[serde(flatten)]
        bounds: Bounds,
    },
    Linear {
        #[serde(rename = "M")]
        #[tsify(type = "ArrayLike<number>[] | SparseMatrix")]
        matrix: SparseMatrix,
        q: ArrayLike<f64>,
        #[serde(flatten)]
        bounds: Bounds,
    },
    Text {
        text: String,
    },
}

#[derive(Tsify)]
struct ProblemFile {
    name: String,
    #[tsify(type = "Uint8Array | ArrayBuffer")]
    bytes: Vec<u8>,
}

/// A method as text, or one from the shelf. `parameters` take the place of the values in its `param`
/// lines.
#[derive(Tsify)]
#[serde(untagged)]
enum OwnMethod {
    Text {
        text: String,
        #[tsify(optional)]
        parameters: Record<String, f64>,
    },
    Shelved {
        #[tsify(type = "ShelfId")]
        id: String,
        #[tsify(optional)]
        parameters: Record<String, f64>,
    },
}

/// `null` or a missing key stands for the default.
#[derive(Tsify)]
#[serde(default, rename_all = "camelCase")]
#[tsify(missing_as_null)]
struct Settings {
    #[tsify(type = "Method | ShelfId | OwnMethod | null")]
    method: Option<Method>,
    /// `phi` is a φ of your own, in a = xᵢ and b = Fᵢ.
    #[tsify(type = "Merit | { phi: string } | null")]
    merit: Option<Merit>,
    /// The parameter of M, above 1.
    alpha: Option<f64>,
    /// The pairs that L-BFGS remembers.
    memory: Option<usize>,
    stop: Option<Stop>,
    tolerance: Option<f64>,
    max_iterations: Option<usize>,
    /// Seconds for the whole call. A run that is cut short ends at its best point, as `unfinished`.
    time_limit: Option<f64>,
    /// Called at every iterate, and now and then during long work between iterates. `false` stops
    /// the call.
    #[tsify(
        type = "((progress: { iteration: number; residual: number }) => boolean | void) | null"
    )]
    on_progress: Option<Function>,
    /// The sufficient-decrease constant of every line search.
    sigma: Option<f64>,
    /// The factor by which a backtracking search shortens the step.
    beta: Option<f64>,
    /// The curvature constant of the strong Wolfe search.
    rho: Option<f64>,
}

#[derive(Tsify)]
#[serde(untagged)]
enum Start {
    Each(ArrayLike<f64>),
    All(f64),
    /// Start number `index` of those that `seed` gives, with entries from `low` to `high`.
    Random {
        low: f64,
        high: f64,
        seed: u32,
        #[tsify(optional)]
        index: u32,
    },
}

#[derive(Tsify)]
#[tsify(missing_as_null)]
struct SolveOptions {
    #[serde(flatten)]
    settings: Settings,
    problem: Problem,
    #[tsify(optional, type = "Start | null")]
    start: Vec<f64>,
    #[tsify(optional)]
    trace: bool,
    /// Values to take in the place of those that a text gives its parameters.
    #[serde(default)]
    parameters: Option<Record<String, f64>>,
}

#[derive(Tsify)]
struct SweepOptions {
    #[serde(flatten)]
    options: SolveOptions,
    /// The name of the parameter to vary.
    parameter: String,
    values: ArrayLike<f64>,
}

#[derive(Tsify)]
#[tsify(missing_as_null)]
struct SolveManyOptions {
    #[serde(flatten)]
    settings: Settings,
    problem: Problem,
    /// The starts, one after another.
    starts: ArrayLike<f64>,
    #[serde(default)]
    parameters: Option<Record<String, f64>>,
}

#[derive(Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
struct SolveAllOptions {
    problem: Problem,
    /// Where to look; by default within the bounds. A side may be one number for all. For a model,
    /// the multipliers may be left out.
    #[tsify(
        optional,
        type = r#"{ lower?: Bounds["lower"] | number; upper?: Bounds["upper"] | number } | null"#
    )]
    within: Bounds,
    /// In seconds. By default the search ends after a fixed amount of work, which takes at most a
    /// few.
    #[serde(default)]
    time_limit: Option<f64>,
    #[serde(default)]
    parameters: Option<Record<String, f64>>,
}

#[derive(Tsify)]
#[tsify(missing_as_null)]
struct Case {
    #[tsify(optional)]
    name: String,
    problem: Problem,
    #[serde(default)]
    start: Option<Start>,
    #[serde(default)]
    parameters: Option<Record<String, f64>>,
}

/// What it leaves open of the stopping rule is the study's. A time limit holds for each run.
#[derive(Tsify)]
struct Solver {
    #[tsify(optional)]
    name: String,
    #[serde(flatten)]
    settings: Settings,
}

#[derive(Tsify)]
#[tsify(missing_as_null)]
struct StudyOptions {
    cases: Vec<Case>,
    solvers: Vec<Solver>,
    #[serde(default)]
    cost: Option<Cost>,
}

#[derive(Tsify)]
struct Study {
    /// By case, and then by solver.
    #[tsify(type = "Measurement[][]")]
    runs: Vec<Vec<Measurement<'static>>>,
    /// By solver.
    profile: Vec<Profile>,
}

#[derive(Tsify)]
#[tsify(missing_as_null)]
struct InspectOptions {
    problem: Problem,
    /// Numbers, or formulas such as `"sqrt(2)/2"`. For a model: its own variables, without multipliers.
    #[tsify(type = "ArrayLike<number | string>")]
    x: Vec<String>,
    #[serde(default)]
    parameters: Option<Record<String, f64>>,
}
