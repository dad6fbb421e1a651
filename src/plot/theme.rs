//! Colours by meaning. A colour means one thing everywhere, and never tells anything alone.
//! www/style/theme.css has the same values for the text around the plots.

use plotters::style::{Color, RGBAColor, RGBColor};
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
    Solved,
    Stationary,
    Unfinished,
}

pub const FONT: &str = "Inter, system-ui, sans-serif";

/// The kinds of text in a plot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    Tick,
    Caption,
    Title,
    /// Semibold, with a halo.
    Label,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Theme {
    pub dark: bool,
    /// Scales text and strokes, for a projector.
    pub zoom: f64,
}

impl Theme {
    /// That of an export.
    pub const PAPER: Self = Self {
        dark: false,
        zoom: 1.0,
    };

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
            Ink::Solved => (0x62b0c6, 0x4fb0cc),
            Ink::Stationary => (0x9b3fae, 0xc77dd8),
            Ink::Unfinished => (0xd9b526, 0xb89a24),
        };
        from_hex(if self.dark { dark } else { light })
    }

    /// The lowest, the middle and the highest shade of a landscape in `ink`. Lower is darker in
    /// both themes.
    pub fn shades(self, ink: Ink) -> [RGBColor; 3] {
        let (light, dark) = match ink {
            Ink::Psi => (
                [0x2456a6, 0x93c1ea, 0xf0f5fd],
                [0x050b1c, 0x1a4280, 0x41709f],
            ),
            Ink::M => (
                [0xb4470f, 0xf6b67c, 0xfff8f0],
                [0x170605, 0x73300f, 0xa8683a],
            ),
            Ink::Beside => (
                [0x0d6b58, 0x8fd3b8, 0xf0faf4],
                [0x021210, 0x0d4a40, 0x3c8570],
            ),
            Ink::Rose => (
                [0xa32465, 0xf0a6c4, 0xfef4f7],
                [0x17040f, 0x5e1a40, 0x9c5575],
            ),
            Ink::Olive => (
                [0x6b6410, 0xd3cd7c, 0xfbfaec],
                [0x0f0e03, 0x45420f, 0x807a3c],
            ),
            Ink::Violet => (
                [0x5a38ad, 0xbfaeee, 0xf7f4fe],
                [0x0c061e, 0x392673, 0x7263a8],
            ),
            _ => (
                [0x4a5a75, 0xb4c1d4, 0xf4f6fa],
                [0x080b11, 0x2b3547, 0x5c6a82],
            ),
        };
        (if self.dark { dark } else { light }).map(from_hex)
    }

    /// What an area in `ink` is filled with. It has the hue of that ink's landscape.
    pub fn tint(self, ink: Ink) -> RGBAColor {
        self.shades(ink)[1].mix(if self.dark { 0.5 } else { 0.3 })
    }

    pub fn hex(self, ink: Ink) -> String {
        let RGBColor(red, green, blue) = self.color(ink);
        format!("#{red:02x}{green:02x}{blue:02x}")
    }

    pub fn font_size(self) -> f64 {
        12.5 * self.zoom
    }

    pub fn size_of(self, face: Face) -> f64 {
        self.font_size()
            * match face {
                Face::Tick => 0.92,
                Face::Caption => 1.0,
                Face::Title => 1.08,
                Face::Label => 1.04,
            }
    }

    /// Estimated for Inter, because measuring text forces the browser to lay out the page.
    pub fn text_width(self, text: &str, face: Face) -> f64 {
        const SEMIBOLD_WIDENING: f64 = 1.04;
        let width = |c: char| match c {
            'i' | 'l' | 'j' | 'I' | 'ᵢ' | '\'' => 0.26,
            ' ' | '.' | ',' | ':' | ';' | '·' => 0.29,
            't' | 'f' | 'r' | '(' | ')' | '[' | ']' | '/' => 0.37,
            '1' | '₀'..='₉' | '⁰'..='⁻' | '¹' | '²' | '³' | '_' | '-' => 0.44,
            'm' | 'w' | 'M' | 'Ψ' | '…' => 0.88,
            'W' | '%' | '←' | '→' | '↑' => 0.98,
            'a'..='z' => 0.585,
            '0'..='9' | 'α'..='ω' => 0.63,
            // Chinese, Japanese and Korean are set in squares.
            '\u{2e80}'.. => 1.0,
            _ => 0.69,
        };
        let widening = if face == Face::Label {
            SEMIBOLD_WIDENING
        } else {
            1.0
        };
        self.size_of(face) * widening * text.chars().map(width).sum::<f64>()
    }
}

fn from_hex(color: u32) -> RGBColor {
    let [_, red, green, blue] = color.to_be_bytes();
    RGBColor(red, green, blue)
}
