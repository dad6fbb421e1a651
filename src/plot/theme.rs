//! Colours by meaning. A colour means one thing everywhere, and never tells anything alone.
//! www/style/theme.css has the same values for the text around the plots.

use plotters::style::RGBColor;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, tsify::Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Ink {
    Text,
    Muted,
    Grid,
    Paper,
    Psi,
    M,
    Beside,
    /// For further merit functions, and further curves.
    Rose,
    Olive,
    Violet,
    /// The ends of a landscape's shading.
    High,
    Low,
    Solved,
    Stationary,
    Unfinished,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Theme {
    pub dark: bool,
    /// Scales text and strokes, for a projector.
    pub zoom: f64,
}

impl Theme {
    pub fn color(self, ink: Ink) -> RGBColor {
        let (light, dark): (u32, u32) = match ink {
            Ink::Text => (0x1b2230, 0xe9edf4),
            Ink::Muted => (0x535d70, 0xa6b0c2),
            Ink::Grid => (0xe3e7ee, 0x2d3544),
            Ink::Paper => (0xffffff, 0x1a202b),
            Ink::Psi => (0x0a5fc4, 0x74b4ff),
            Ink::M => (0xb84600, 0xffa05c),
            Ink::Beside => (0x00705a, 0x4fd6b0),
            Ink::Rose => (0xb3206b, 0xff8fc4),
            Ink::Olive => (0x6b6200, 0xd6cc5a),
            Ink::Violet => (0x6a3fc4, 0xbfa3ff),
            Ink::High => (0xf4f6fa, 0x3d485c),
            Ink::Low => (0x9cadc6, 0x0b0f16),
            Ink::Solved => (0x9cadc6, 0x7f93b3),
            Ink::Stationary => (0x9b3fae, 0xc77dd8),
            Ink::Unfinished => (0xd9b526, 0xb89a24),
        };
        let [_, red, green, blue] = (if self.dark { dark } else { light }).to_be_bytes();
        RGBColor(red, green, blue)
    }

    pub fn font_size(self) -> f64 {
        12.5 * self.zoom
    }

    /// Estimated, because measuring text forces the browser to lay out the page.
    pub fn text_width(self, text: &str) -> f64 {
        let width = |c: char| match c {
            ' ' | '.' | ',' | ':' | '(' | ')' | 'i' | 'l' | 'j' | 't' | 'f' | 'r' | '·' => 0.36,
            '₀'..='₉' | '⁰'..='⁻' | '¹' | '²' | '³' | 'ᵢ' => 0.42,
            '−' | '=' | '+' | 'm' | 'w' | 'M' | 'Ψ' => 0.86,
            _ => 0.63,
        };
        self.font_size() * text.chars().map(width).sum::<f64>()
    }
}
