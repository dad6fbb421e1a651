//! The merit functions, the methods and the views, for the page's menus and for the types.

use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::session::Slider;
use super::values::{to_js, to_ts};
use crate::analysis::tables;
use crate::error::Result;
use crate::merit::{Merit, OwnPhi, Phi};
use crate::plot::tabs::Tab;
use crate::plot::theme::Ink;
use crate::plot::views::look_of;
use crate::problem::Problem;
use crate::strategy::Method;
use crate::vector::sorted_by;

#[wasm_bindgen(typescript_custom_section)]
const METHOD: &str = Method::TYPESCRIPT;
#[wasm_bindgen(typescript_custom_section)]
const MERIT: &str = Merit::TYPESCRIPT;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct MeritEntry {
    #[tsify(type = "Merit")]
    id: &'static str,
    symbol: &'static str,
    name: &'static str,
    formula: &'static str,
    ink: Ink,
    is_from_paper: bool,
    uses_alpha: bool,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct MethodEntry {
    #[tsify(type = "Method")]
    id: &'static str,
    title: &'static str,
    follows_merit: bool,
    pivots: bool,
    /// The numbers that it reads, besides its stopping rule.
    settings: &'static [&'static str],
}

#[wasm_bindgen(js_name = _merits, unchecked_return_type = "MeritEntry[]")]
pub fn merits() -> JsValue {
    let entry = |&(id, merit): &(&'static str, Merit)| {
        let (profile, uses_alpha) = (
            merit.profile(),
            Phi::new(merit, 2.0, None).alpha().is_some(),
        );
        let (symbol, name, formula) = (profile.symbol, profile.name, profile.formula);
        MeritEntry {
            id,
            symbol,
            name,
            formula,
            ink: look_of(merit).0,
            is_from_paper: profile.guarantee.is_some(),
            uses_alpha,
        }
    };
    to_js(&Merit::ALL.iter().map(entry).collect::<Vec<MeritEntry>>())
}

#[wasm_bindgen(js_name = _methods, unchecked_return_type = "MethodEntry[]")]
pub fn methods() -> JsValue {
    let entry = |(id, method): (&'static str, Method)| {
        let profile = method.profile();
        MethodEntry {
            id,
            title: profile.names[2],
            follows_merit: profile.follows_merit,
            pivots: profile.pivots,
            settings: profile.settings,
        }
    };
    to_js(
        &sorted_by(Method::ALL, |entry| entry.1.profile().rank.into())
            .into_iter()
            .map(entry)
            .collect::<Vec<MethodEntry>>(),
    )
}

#[derive(Serialize, Tsify)]
struct ViewEntry {
    id: Tab,
    title: &'static str,
    about: &'static str,
}

#[wasm_bindgen(js_name = _views, unchecked_return_type = "ViewEntry[]")]
pub fn views() -> JsValue {
    let entry = |&(_, id): &(&str, Tab)| ViewEntry {
        id,
        title: id.profile().title,
        about: id.profile().about,
    };
    to_js(&Tab::ALL.iter().map(entry).collect::<Vec<ViewEntry>>())
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct MethodChoice {
    #[tsify(type = "Method")]
    method: &'static str,
    /// Whether one of the paper's tables solves the problem with it.
    is_from_paper: bool,
}

/// The method that a built-in problem opens with.
#[wasm_bindgen(js_name = _methodFor)]
pub fn method_for(id: &str) -> Result<Ts<MethodChoice>> {
    let in_table = tables::method_for(id);
    // Where the paths come first, so does the comparison of the merit functions.
    let usual = match Tab::suiting(&Problem::builtin(id, None)?) {
        Tab::Side => Method::Lbfgs,
        _ => Method::Auto,
    };
    let method = in_table.unwrap_or(usual);
    let listed = Method::ALL.iter().find(|entry| entry.1 == method);
    Ok(to_ts(&MethodChoice {
        method: listed.map_or("", |entry| entry.0),
        is_from_paper: in_table.is_some(),
    }))
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct PhiReading {
    sliders: Vec<Slider>,
    uses_alpha: bool,
}

/// Throws unless `text` is a φ.
#[wasm_bindgen(js_name = _readPhi)]
pub fn read_phi(text: &str) -> Result<Ts<PhiReading>> {
    let phi = OwnPhi::from_text(text)?;
    Ok(to_ts(&PhiReading {
        sliders: Slider::all_of(phi.parameters(), text),
        uses_alpha: phi.uses_alpha(),
    }))
}
