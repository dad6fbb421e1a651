//! One problem and its runs, kept in a worker between the page's requests.

use std::ops::Range;
use std::sync::Arc;

use js_sys::{Array, Function};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::trace::trace_rows;
use super::values::{Fields, from_js, object, plain_array, property, set, to_js, to_ts};
use super::{progress, request, studies, surveys};
use crate::analysis::curves::Curves;
use crate::analysis::description::{self, Row};
use crate::analysis::exploration::Exploration;
use crate::analysis::member::{Member, Request, Role};
use crate::analysis::sampling::{Experiment, Sheet};
use crate::analysis::snapping::snapped;
use crate::error::{Error, Result};
use crate::input::formula;
use crate::plot::legend;
use crate::plot::scene::{Picture, Scene, View};
use crate::plot::views::cones;
use crate::plot::views::landscape::LARGEST_MOVABLE_START;
use crate::problem::Parameter;
use crate::run::check_start;
use crate::strategy::Options;
use crate::study::Measurement;
use crate::syntax::{Text, tex};
use crate::words::subscripted;

/// Variables that the page offers by name, and the longest start that it writes out.
const LISTED_VARIABLES: usize = 200;
const MOST_SLIDERS: usize = 20;

#[wasm_bindgen(js_name = _Session)]
pub struct Session {
    scene: Scene,
    /// The text that is shown. A built-in matrix has one too.
    text: Option<Arc<Text>>,
    sliders: Vec<Slider>,
    teaches: Option<&'static str>,
}

/// A parameter. Its place in the text is counted as JavaScript counts, in UTF-16 units.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct Slider {
    name: String,
    label: String,
    /// Whether a range or an index depends on it.
    is_whole: bool,
    value: f64,
    range: Option<(f64, f64)>,
    span: [usize; 2],
}

impl Slider {
    pub fn all_of(parameters: &[Parameter], text: &str) -> Vec<Self> {
        let slider = |parameter: &Parameter| Self {
            name: parameter.name.clone(),
            label: subscripted(&parameter.name),
            is_whole: parameter.is_whole,
            value: parameter.value,
            range: parameter.range,
            span: utf16_span(text, parameter.span.clone()),
        };
        parameters.iter().take(MOST_SLIDERS).map(slider).collect()
    }
}

/// The error as it is thrown, with the `span` at fault in `text`.
pub fn with_span(error: Error, text: &str) -> JsValue {
    let span = error.span().filter(|span| text.get(span.clone()).is_some());
    let thrown = JsValue::from(error);
    set(
        thrown.unchecked_ref(),
        "span",
        to_js(&span.map(|span| utf16_span(text, span))),
    );
    thrown
}

fn utf16_span(text: &str, span: Range<usize>) -> [usize; 2] {
    [span.start, span.end].map(|at| text[..at].encode_utf16().count())
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
struct Description<'a> {
    notes: Vec<String>,
    /// The first lines of the text, as they were read.
    #[tsify(type = "TexLine[]")]
    typeset: &'a [tex::Line],
    /// How many lines those leave out.
    further_lines: usize,
    /// Whether the text has indices or functions, so that its rows say less than it does.
    is_structured: bool,
    /// The text's own variables with their bounds, in TeX: x, y ≥ 0.
    variables: Vec<String>,
    /// Whether the rows are KKT conditions.
    is_kkt_system: bool,
    sliders: &'a [Slider],
    n: usize,
    /// Those that are not a model's multipliers.
    own_variables: usize,
    labels: Vec<String>,
    rows: Vec<Row>,
    /// What the catalogue says that it shows.
    teaches: Option<&'static str>,
    kind: &'static str,
    grid: bool,
    /// Whether the start may be dragged, picked from a map or drawn at random.
    movable: bool,
    /// Whether the bounds are 0 and ∞.
    standard: bool,
    is_model: bool,
    /// Whether a method can go down its objective.
    has_objective: bool,
    is_affine: bool,
    /// For a 2 × 2 LCP: its lines up to the entries of q, and those.
    lcp: Option<[(String, f64); 2]>,
    /// The default start, unless it is too long to write out.
    start: Option<Vec<f64>>,
}

#[wasm_bindgen(js_class = _Session)]
impl Session {
    #[wasm_bindgen(constructor)]
    pub fn new(
        #[wasm_bindgen(unchecked_param_type = "Problem")] source: JsValue,
    ) -> std::result::Result<Self, JsValue> {
        let text = Fields::new(&source, "problem", &["text"])
            .ok()
            .and_then(|fields| fields.get("text")?.as_string());
        let problem = match &text {
            Some(text) => formula::read(text).map_err(|error| with_span(error, text))?,
            None => request::problem(&source)?,
        };
        let source_text = problem
            .origin
            .as_ref()
            .map_or("", |origin| &origin.text.source);
        let sliders = Slider::all_of(problem.parameters(), source_text);
        let builtin = request::builtin(&source);
        let text = match (&problem.origin, builtin) {
            (Some(origin), _) => Some(origin.text.clone()),
            (None, Some(builtin)) => Some(Arc::new(formula::parse(&builtin.text(problem.n()))?)),
            (None, None) => None,
        };
        let axes = builtin.map_or([0, 1], |builtin| builtin.axes);
        let known_solutions = builtin
            .map(|builtin| builtin.solutions(problem.n()))
            .unwrap_or_default();
        let scene = Scene::new(Exploration::new(problem, known_solutions), axes);
        Ok(Self {
            scene,
            text,
            sliders,
            teaches: builtin.map(|builtin| builtin.teaches),
        })
    }

    /// An exercise that `withholds` its outcome gets the problem as it was posed, and nothing that
    /// is derived from it.
    #[wasm_bindgen(unchecked_return_type = "Description")]
    pub fn describe(&self, withholds: Option<bool>) -> JsValue {
        let problem = &self.scene.exploration.problem;
        let withholds = withholds == Some(true);
        let is_kkt_system = problem.objective.is_some() || problem.equilibrium.is_some();
        let (n, mut start) = (problem.n(), problem.default_start());
        if n > LISTED_VARIABLES && start.iter().all(|&entry| entry == start[0]) {
            start.truncate(1);
        }
        let (typeset, further_lines) = self
            .text
            .as_ref()
            .map(|text| text.tex_lines())
            .unwrap_or_default();
        let notes = problem
            .origin
            .iter()
            .flat_map(|origin| origin.notes.iter().cloned());
        to_js(&Description {
            notes: notes.chain(problem.unused_data()).collect(),
            typeset: &typeset,
            further_lines,
            is_structured: self.text.as_ref().is_some_and(|text| text.is_structured()),
            variables: description::variables(problem),
            is_kkt_system,
            sliders: &self.sliders,
            n,
            own_variables: problem.own_variables(),
            labels: (0..n.min(LISTED_VARIABLES))
                .map(|i| problem.label(i))
                .collect(),
            rows: if withholds && is_kkt_system {
                Vec::new()
            } else {
                description::rows(problem)
            },
            teaches: self.teaches.filter(|_| !withholds),
            kind: description::kind(problem),
            grid: problem.is_grid,
            movable: n <= LARGEST_MOVABLE_START,
            standard: problem.is_standard(),
            is_model: problem.objective.is_some(),
            has_objective: problem.is_unconstrained(),
            is_affine: problem.function.affine().is_some(),
            lcp: cones::lcp(problem).map(|lcp| {
                [0, 1].map(|i| {
                    (
                        description::row_without_offset(problem, lcp, i),
                        lcp.offset[i],
                    )
                })
            }),
            start: Some(start).filter(|start| start.len() <= LISTED_VARIABLES),
        })
    }

    /// Each of `runs` has the settings of `solve`, a `start`, a `role` and perhaps `parameters`.
    /// `progress` stops a run by returning `false`. If it `keeps_log`, it also gets the entries that a
    /// later call can take as a run's `log`.
    pub fn solve(
        &mut self,
        runs: Array,
        progress: &Function,
        keeps_log: Option<bool>,
    ) -> Result<()> {
        let read = |run: JsValue| {
            let role = from_js(property(&run, "role").unwrap_or_default())?;
            Ok(Request {
                options: self.options(&run)?,
                role,
                parameters: request::parameters(&run)?,
                log: property(&run, "log").map_or(Ok(Vec::new()), from_js)?,
            })
        };
        let requests = runs.iter().map(read).collect::<Result<Vec<Request>>>()?;
        if requests
            .first()
            .is_none_or(|first| first.role != Role::Main)
        {
            return Err(Error::new("merits", "Choose at least one merit function."));
        }
        self.scene.solve(requests, &|run| {
            Some(progress::for_page(progress, run, keeps_log == Some(true)))
        })
    }

    pub fn picture(&mut self, view: Ts<View>) -> Result<Ts<Picture>> {
        Ok(to_ts(&self.scene.picture(&from_js(view.into())?)))
    }

    /// Works a little on the last picture's landscapes. Says whether a new picture would show more.
    pub fn refine(&mut self) -> bool {
        self.scene.refine()
    }

    /// The start, moved within the plane of the last picture to the point that is drawn at
    /// (`across`, `up`). NaN keeps that coordinate.
    #[wasm_bindgen(js_name = startAt, unchecked_return_type = "number[]")]
    pub fn start_at(&self, across: f64, up: f64) -> JsValue {
        let mut start = self.scene.exploration.start().to_vec();
        self.scene
            .plane()
            .iter()
            .for_each(|plane| plane.place(&mut start, [across, up]));
        plain_array(&start)
    }

    /// The text of the point that a drag to (`across`, `up`) comes to, with what lies within `reach`.
    pub fn snapped(&self, across: f64, up: f64, reach: f64) -> Option<String> {
        let exploration = &self.scene.exploration;
        (exploration.problem.own_variables() == 2)
            .then(|| snapped(exploration, [across, up], reach))
    }

    /// Solves from `count` rows of a basin map, beginning at row `first`.
    #[wasm_bindgen(js_name = basinRows)]
    pub fn basin_rows(
        &self,
        run: JsValue,
        sheet: &[u8],
        size: usize,
        first: usize,
        count: usize,
    ) -> Result<Vec<u32>> {
        let sheet: Sheet = postcard::from_bytes(sheet).map_err(surveys::damaged)?;
        let summaries = sheet.solve_rows(
            &self.scene.exploration.problem,
            &self.options(&run)?,
            size,
            first..first + count,
        )?;
        Ok(summaries.iter().map(surveys::pack).collect())
    }

    pub fn failures(&self, run: JsValue, experiment: Ts<Experiment>) -> Result<usize> {
        from_js::<Experiment>(experiment.into())?
            .failures(&self.scene.exploration.problem, &self.options(&run)?)
    }

    /// One of the `total` runs of a study.
    #[wasm_bindgen(unchecked_return_type = "Measurement")]
    pub fn measure(&self, run: JsValue, total: usize) -> Result<JsValue> {
        let (problem, options) = (&self.scene.exploration.problem, self.options(&run)?);
        let run = Measurement::of(problem, &options, total);
        Ok(studies::measurement(&run))
    }

    /// The numbers that `start` stands for. Throws unless they fit the problem.
    #[wasm_bindgen(js_name = spelledOut, unchecked_return_type = "number[]")]
    pub fn spelled_out(&self, start: JsValue) -> Result<JsValue> {
        let n = self.scene.exploration.problem.n();
        let start = request::start(&start, n)?;
        check_start(&start, n).map(|()| plain_array(&start))
    }

    /// The curves for `_sweepView`. `progress` gets the share that is done.
    pub fn sweep(
        &self,
        parameter: &str,
        low: f64,
        high: f64,
        progress: &Function,
    ) -> Result<Vec<u8>> {
        let mut report = |share: f64| drop(progress.call1(&JsValue::NULL, &share.into()));
        let curves = Curves::of(
            &self.scene.exploration.problem,
            parameter,
            [low, high],
            &mut report,
        )?;
        postcard::to_allocvec(&curves).map_err(surveys::damaged)
    }

    /// Every run of the last picture, at full precision. An exercise's are cut as they are there.
    #[wasm_bindgen(
        unchecked_return_type = "{ label: string, verdict: Verdict | null, reason: string | null, trace: TraceRow[] }[]"
    )]
    pub fn traces(&mut self) -> Array {
        self.scene.exploration.prove();
        let export = |member: &Member| {
            let told = (!member.is_cut()).then_some(&member.run);
            let verdict = to_js(&told.map(|run| run.verdict.as_str()));
            let reason = to_js(&told.map(|run| &run.reason));
            object([
                ("label", member.label.as_str().into()),
                ("verdict", verdict),
                ("reason", reason),
                ("trace", to_js(&trace_rows(&member.trace))),
            ])
        };
        self.scene.exploration.members.iter().map(export).collect()
    }

    #[wasm_bindgen(unchecked_return_type = "RunLegend[]")]
    pub fn legend(&self) -> JsValue {
        to_js(&legend::of_runs(&self.scene.exploration))
    }

    pub fn names(&self) -> Vec<String> {
        let problem = &self.scene.exploration.problem;
        (0..problem.n()).map(|i| problem.name(i)).collect()
    }

    fn options(&self, run: &JsValue) -> Result<Options> {
        request::options(
            &request::fields(run, &["start", "role", "parameters", "log"])?,
            self.scene.exploration.problem.n(),
        )
    }
}
