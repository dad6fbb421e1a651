//! The methods: the list of them, the shelf, and what the page needs to know of one.

use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::request;
use super::session::{Slider, with_span};
use super::values::{property, to_js, to_ts};
use crate::error::Result;
use crate::methods::own::shelf::{self, Entry};
use crate::plot::tabs::Tab;
use crate::problem::Problem;
use crate::strategy::Method;
use crate::vector::sorted_by;

#[wasm_bindgen(typescript_custom_section)]
const METHOD: &str = Method::TYPESCRIPT;
#[wasm_bindgen(typescript_custom_section)]
const SHELF_ID: &str = include_str!(concat!(env!("OUT_DIR"), "/shelf.d.ts"));

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct ShelfEntry {
    #[tsify(type = "ShelfId")]
    id: &'static str,
    title: &'static str,
    text: &'static str,
    /// When it works.
    works: &'static str,
    /// Where it comes from.
    source: &'static str,
    /// The id of a built-in problem that shows it at its best, or else at its worst.
    example: &'static str,
    is_at_best: bool,
}

impl ShelfEntry {
    fn of(entry: &'static Entry) -> Self {
        let [works, source, best, worst] =
            ["works", "source", "best", "worst"].map(|key| entry.get(key));
        Self {
            id: entry.id,
            title: entry.name(),
            text: entry.text,
            works: works.unwrap_or_default(),
            source: source.unwrap_or_default(),
            example: best.or(worst).unwrap_or_default(),
            is_at_best: best.is_some(),
        }
    }
}

/// The methods that come as text. An `id` can be given as the `method`.
#[wasm_bindgen(js_name = shelf, unchecked_return_type = "ShelfEntry[]")]
pub fn whole_shelf() -> JsValue {
    to_js(&Vec::from_iter(shelf::entries().iter().map(ShelfEntry::of)))
}

#[derive(Serialize, Tsify)]
struct MethodEntry {
    #[tsify(type = "Method | ShelfId")]
    id: &'static str,
    title: &'static str,
    /// Empty for a built-in method.
    group: &'static str,
}

/// For the menus. A text that has a built-in twin is reached through that.
#[wasm_bindgen(js_name = _methods, unchecked_return_type = "MethodEntry[]")]
pub fn methods() -> JsValue {
    let built_in = sorted_by(Method::ALL, |entry| entry.1.profile().rank.into());
    let built_in = built_in.into_iter().filter(|entry| entry.1 != Method::Own);
    let built_in = built_in.map(|(id, method)| MethodEntry {
        id,
        title: method.profile().names[2],
        group: "",
    });
    let shelved = shelf::entries().iter().filter_map(|entry| {
        Some(MethodEntry {
            id: entry.id,
            title: entry.name(),
            group: entry.get("group")?,
        })
    });
    to_js(&Vec::from_iter(built_in.chain(shelved)))
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct MethodReading {
    title: &'static str,
    follows_merit: bool,
    pivots: bool,
    /// The numbers that it reads, besides its stopping rule.
    settings: &'static [&'static str],
    /// For a built-in method: that of its twin, with the numbers of the settings.
    text: Option<String>,
    sliders: Vec<Slider>,
    /// The method on the shelf that it is, but for the values of its parameters.
    shelf: Option<ShelfEntry>,
}

/// Throws unless the method can be read. The error has the `span` at fault in a text.
#[wasm_bindgen(js_name = _readMethod)]
pub fn read_method(
    #[wasm_bindgen(unchecked_param_type = "Settings")] settings: JsValue,
) -> std::result::Result<Ts<MethodReading>, JsValue> {
    let typed =
        property(&settings, "method").and_then(|method| property(&method, "text")?.as_string());
    let options = request::options(&request::fields(&settings, &[])?, 0);
    let options = options.map_err(|error| with_span(error, &typed.unwrap_or_default()))?;
    let written = options.as_text();
    Ok(to_ts(&MethodReading {
        title: options.method_names()[if options.text().is_some() { 1 } else { 2 }],
        follows_merit: options.follows_merit(),
        pivots: options.method.pivots(),
        settings: options.read_settings(),
        sliders: written
            .iter()
            .flat_map(|text| Slider::all_of(&text.parameters(), text.text()))
            .collect(),
        shelf: written
            .as_ref()
            .and_then(|text| text.entry())
            .map(ShelfEntry::of),
        text: written.map(|text| text.text().into()),
    }))
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct MethodChoice {
    #[tsify(type = "Method")]
    method: &'static str,
    /// Whether one of the paper's tables solves the problem with it.
    is_from_paper: bool,
    /// Whether a method can go down the problem's own objective.
    has_objective: bool,
}

/// The method that a built-in problem opens with.
#[wasm_bindgen(js_name = _methodFor)]
pub fn method_for(id: &str) -> Result<Ts<MethodChoice>> {
    let problem = Problem::builtin(id, None)?;
    let in_table = match id {
        "tridiagonal" | "diagonal" => Some(Method::Descent),
        "hs34" | "hs35" | "hs66" | "hs76" => Some(Method::Lbfgs),
        _ => None,
    };
    // Where the paths come first, so does the comparison of the merit functions.
    let usual = match Tab::suiting(&problem) {
        Tab::Side => Method::Lbfgs,
        _ => Method::Auto,
    };
    Ok(to_ts(&MethodChoice {
        method: in_table.unwrap_or(usual).id(),
        is_from_paper: in_table.is_some(),
        has_objective: problem.is_unconstrained(),
    }))
}
