//! The merit functions and the views, for the page's menus and for the types.

use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::session::Slider;
use super::values::{to_js, to_ts};
use crate::error::Result;
use crate::merit::{Merit, OwnPhi, Phi};
use crate::plot::tabs::Tab;
use crate::plot::theme::Ink;
use crate::plot::views::look_of;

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
