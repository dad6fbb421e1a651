//! The colours of a text in the editor, and the words that it completes.

use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::values::to_ts;
use crate::input::formula::builtins;
use crate::methods::own::function_names;
use crate::syntax::colours::{self, Colour, KEYWORDS};
use crate::syntax::{Span, script};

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
    let functions = [&builtins.functions[..], builtins.words].concat();
    colouring(
        text,
        &|| colours::colours(text, &builtins),
        &functions,
        &KEYWORDS,
    )
}

#[wasm_bindgen(js_name = _colourMethod)]
pub fn colour_method(text: &str) -> Ts<Colouring> {
    let functions = Vec::from_iter(function_names());
    colouring(
        text,
        &|| colours::method_colours(text, &functions),
        &functions,
        &script::KEYWORDS,
    )
}

fn colouring(
    text: &str,
    parts: &dyn Fn() -> Vec<(Span, Colour)>,
    functions: &[&str],
    keywords: &[&str],
) -> Ts<Colouring> {
    let parts = if text.len() <= LONGEST_COLOURED {
        parts()
    } else {
        Vec::new()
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
    let words = colours::names(text, &parts)
        .into_iter()
        .chain(
            functions
                .iter()
                .map(|&function| (function, Colour::Function)),
        )
        .chain(keywords.iter().map(|&keyword| (keyword, Colour::Keyword)))
        .map(|(word, colour)| (word.into(), colour))
        .collect();
    to_ts(&Colouring { spans, words })
}
