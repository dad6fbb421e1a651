//! The colours of a text in the editor, and the words that it completes.

use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::values::to_ts;
use crate::input::formula::builtins;
use crate::syntax::colours::{self, Colour, KEYWORDS};

/// The page asks at every key, so a text of more bytes stays plain.
const LONGEST_COLOURED: usize = 50_000;

#[derive(Serialize, Tsify)]
pub struct Colouring {
    /// From where to where, in UTF-16 units.
    spans: Vec<(usize, usize, Colour)>,
    /// The text's names, then the language's functions and keywords.
    words: Vec<(String, Colour)>,
}

#[wasm_bindgen(js_name = _colourText)]
pub fn colour_text(text: &str) -> Ts<Colouring> {
    let builtins = builtins();
    let parts = match text.len() <= LONGEST_COLOURED {
        true => colours::colours(text, &builtins),
        false => Vec::new(),
    };
    let (mut bytes, mut units) = (0, 0);
    let mut place = |at: usize| {
        units += text[bytes..at].encode_utf16().count();
        bytes = at;
        units
    };
    let spans = parts
        .iter()
        .map(|(span, colour)| (place(span.start), place(span.end), *colour))
        .collect();
    let functions = builtins.functions.iter().chain(builtins.words);
    let words = colours::names(text, &parts)
        .into_iter()
        .chain(functions.map(|&function| (function, Colour::Function)))
        .chain(KEYWORDS.map(|keyword| (keyword, Colour::Keyword)))
        .map(|(word, colour)| (word.into(), colour))
        .collect();
    to_ts(&Colouring { spans, words })
}
