//! Colours as numbers that can be mixed.

use plotters::style::RGBColor;

use crate::plot::theme::{Ink, Theme};

pub type Color = [f32; 3];
pub type Pixel = [u8; 4];

pub const BLACK: Color = [0.0; 3];
pub const WHITE: Color = [255.0; 3];

pub fn channels(RGBColor(red, green, blue): RGBColor) -> Color {
    [red.into(), green.into(), blue.into()]
}

#[inline(always)]
pub fn blend(from: Color, to: Color, share: f32) -> Color {
    [
        from[0] + share * (to[0] - from[0]),
        from[1] + share * (to[1] - from[1]),
        from[2] + share * (to[2] - from[2]),
    ]
}

/// The paper with a `share` of `ink`.
pub fn wash(theme: Theme, ink: Ink, share: f32) -> Color {
    blend(
        channels(theme.color(Ink::Paper)),
        channels(theme.color(ink)),
        share,
    )
}

#[inline(always)]
pub fn opaque([red, green, blue]: Color) -> Pixel {
    [
        (red + 0.5) as u8,
        (green + 0.5) as u8,
        (blue + 0.5) as u8,
        255,
    ]
}

/// How much of a pixel lies on the inner side of an edge that is `distance` pixels from its middle.
#[inline(always)]
pub fn coverage(distance: f32) -> f32 {
    (0.5 + distance).clamp(0.0, 1.0)
}
