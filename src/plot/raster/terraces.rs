//! A landscape from above, as terraces that each cast a soft shadow on the one below.

use super::color::{BLACK, Color, Pixel, WHITE, blend, channels, coverage, opaque, wash};
use super::grid::{Spline, middles};
use super::levels::{FLOOR, TERRACES};
use super::{Landscape, Target};
use crate::plot::theme::{Ink, Theme};

/// How far a shadow reaches from an edge, and the light rim above it, in CSS pixels.
const SHADOW: f32 = 4.0;
const RIM: f32 = 1.5;
/// From one stripe to the next where a landscape is undefined, in CSS pixels.
const STRIPE_PERIOD: f32 = 9.0;

pub struct Palette {
    /// Each terrace's colour, lowest first.
    pub shades: [Color; TERRACES],
    shadows: [Color; TERRACES],
    rims: [Color; TERRACES],
    scale: f32,
}

impl Palette {
    pub fn new(ink: Ink, theme: Theme, scale: f64) -> Self {
        let [low, middle, high] = theme.shades(ink).map(channels);
        // The parabola through the three, so that no terrace stands out.
        let shades: [Color; TERRACES] = std::array::from_fn(|terrace| {
            let share = terrace as f32 / (TERRACES - 1) as f32;
            let [lower, upper] = [
                blend(low, middle, 2.0 * share),
                blend(middle, high, 2.0 * share - 1.0),
            ];
            blend(lower, upper, share)
        });
        let (shadow, rim) = if theme.dark { (0.2, 0.05) } else { (0.11, 0.2) };
        let darkest = blend(low, BLACK, 0.4);
        Self {
            shades,
            shadows: shades.map(|shade| blend(shade, darkest, shadow)),
            rims: shades.map(|shade| blend(shade, WHITE, rim)),
            scale: scale as f32,
        }
    }

    /// The colour on `terrace`, at these distances in pixels from its lower and its upper edge.
    pub fn color(&self, terrace: usize, [to_lower, to_upper]: [f32; 2]) -> Color {
        let (above, distance) = if to_lower < to_upper {
            (terrace, to_lower)
        } else {
            (terrace + 1, -to_upper)
        };
        if above == 0 || above == TERRACES {
            return self.shades[terrace];
        }
        // Where terraces crowd, their edges fade, so that they do not run together.
        let half_width = 0.5 * (to_lower + to_upper);
        let strength = |reach: f32, distance: f32| {
            let full = reach * self.scale;
            let reach = full.min(half_width).max(f32::MIN_POSITIVE);
            (1.0 - distance.max(0.0) / reach).max(0.0).powi(2) * reach / full
        };
        let below = above - 1;
        blend(
            blend(
                self.shades[below],
                self.shadows[below],
                strength(SHADOW, -distance),
            ),
            blend(
                self.shades[above],
                self.rims[above],
                strength(RIM, distance),
            ),
            coverage(distance),
        )
    }
}

pub fn paint(landscape: &Landscape, target: Target) -> Vec<Pixel> {
    let Target {
        size: [width, height],
        scale,
        theme,
        ..
    } = target;
    let palette = Palette::new(landscape.ink, theme, scale);
    let plain = palette.shades.map(opaque);
    let edges: [f32; TERRACES + 1] = std::array::from_fn(|edge| match edge {
        0 => f32::NEG_INFINITY,
        TERRACES => f32::INFINITY,
        _ => landscape.levels.tempered(FLOOR.floor() + edge as f32),
    });
    let shadow_squared = (SHADOW * palette.scale).powi(2);
    let stripes = stripes(theme, palette.scale);
    // Slopes are taken toward the next pixel, so there is one more column and one more row.
    let spline = Spline::new(landscape, middles(width + 1));
    let mut rows = middles(height + 1).map(|down| spline.row(down));
    let mut row = rows.next().unwrap_or_default();
    let (mut pixels, mut terrace) = (Vec::with_capacity(width * height), 0);
    for (y, next_row) in rows.enumerate() {
        for x in 0..width {
            let value = row[x];
            let slope_squared = (row[x + 1] - value).powi(2) + (next_row[x] - value).powi(2);
            if slope_squared.is_nan() {
                pixels.push(stripes[(x + y) % stripes.len()]);
                continue;
            }
            while value < edges[terrace] {
                terrace -= 1;
            }
            while value > edges[terrace + 1] {
                terrace += 1;
            }
            let (above, below) = (value - edges[terrace], edges[terrace + 1] - value);
            let nearest = if above < below { above } else { below };
            pixels.push(if nearest * nearest >= shadow_squared * slope_squared {
                plain[terrace]
            } else {
                let slope = slope_squared.sqrt();
                opaque(palette.color(terrace, [above / slope, below / slope]))
            });
        }
        row = next_row;
    }
    pixels
}

/// One period of the stripes.
fn stripes(theme: Theme, scale: f32) -> Vec<Pixel> {
    let period = (STRIPE_PERIOD * scale).round().max(4.0);
    let pixel = |index: usize| {
        let from_middle = (index as f32 - 0.5 * period).abs();
        opaque(wash(
            theme,
            Ink::Grid,
            coverage(0.7 * (scale - from_middle)),
        ))
    };
    (0..period as usize).map(pixel).collect()
}
