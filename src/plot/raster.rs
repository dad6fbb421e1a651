//! The picture under a plot's lines. It is painted as one image, since plotters would paint it
//! pixel by pixel.

use serde::{Deserialize, Serialize};

use super::relief::Relief;
use super::theme::{Ink, Theme};
use crate::analysis::range::Window;
use crate::vector::sorted_by;

/// A landscape is shaded in this many bands.
pub(super) const BANDS: f32 = 13.0;
/// Rings would crowd without end around a zero, so the ground is flat below this height.
pub(super) const FLOOR: f32 = -1.5;
/// Stands in for 0, which has no logarithm.
const TINIEST: f64 = 1e-300;
/// Levels come from about this many values.
const MOST_SORTED: usize = 2500;

/// A square grid that fills the plot, row by row from the top.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Raster {
    /// Heights at the grid's nodes, with a contour at every whole number. NaN is undefined.
    Contours {
        size: usize,
        heights: Vec<f32>,
        levels: Levels,
    },
    Cells {
        size: usize,
        cells: Vec<Cell>,
    },
    /// A set, shaded where `depths` are positive. The grid covers its own window, of which the plot
    /// shows a part.
    Region {
        size: usize,
        depths: Vec<f32>,
        window: Window,
    },
    /// Contours, seen at a slant.
    Relief(Relief),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cell {
    pub ink: Ink,
    /// From 0, nearly the paper's colour, to 255, the ink's.
    pub depth: u8,
    pub pattern: Pattern,
}

/// Tells kinds of cell apart without colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Pattern {
    None,
    Stripes,
    Dots,
}

/// Contour levels, evenly spaced in the logarithm.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Levels {
    lowest: f32,
    step: f32,
}

impl Levels {
    fn spread_over(values: &[f64]) -> Self {
        let sampled = values.iter().step_by(values.len() / MOST_SORTED + 1);
        let logarithms: Vec<f64> = sampled
            .map(|value| value.log2())
            .filter(|value| value.is_finite())
            .collect();
        let logarithms = sorted_by(&logarithms, |&value| value);
        let quantile = |share: f64| {
            logarithms
                .get((share * logarithms.len() as f64) as usize)
                .map_or(0.0, |&value| value as f32)
        };
        let lowest = quantile(0.004);
        Self {
            lowest,
            step: ((quantile(0.98) - lowest) / BANDS).max(1e-6),
        }
    }

    pub(super) fn height(self, value: f64) -> f32 {
        if value.is_finite() {
            (value.max(TINIEST).log2() as f32 - self.lowest) / self.step + 0.5
        } else {
            f32::NAN
        }
    }

    pub(super) fn value(self, height: f32) -> f64 {
        f64::from((height - 0.5) * self.step + self.lowest).exp2()
    }

    /// The values at the two ends of the shading.
    pub fn ends(self) -> [f64; 2] {
        [-1.0, BANDS].map(|height| self.value(height))
    }
}

/// `function` on a grid over `window`, row by row from the top.
pub fn sample(window: Window, size: usize, mut function: impl FnMut([f64; 2]) -> f64) -> Vec<f64> {
    let share = |node: usize| node as f64 / (size - 1) as f64;
    let at = |node: usize| {
        [
            window[0].at(share(node % size)),
            window[1].at(1.0 - share(node / size)),
        ]
    };
    (0..size * size).map(|node| function(at(node))).collect()
}

pub(super) type Color = [f32; 3];

pub(super) fn blend(from: Color, to: Color, share: f32) -> Color {
    [0, 1, 2].map(|channel| from[channel] + share * (to[channel] - from[channel]))
}

pub(super) fn opaque(color: Color) -> [u8; 4] {
    [color[0] as u8, color[1] as u8, color[2] as u8, 255]
}

/// Between the nodes of a grid, at shares of its width and height.
pub(super) fn bilinear(size: usize, [across, up]: [f64; 2], value: impl Fn(usize) -> f64) -> f64 {
    let [(column, right), (row, down)] = [across, 1.0 - up].map(|share| {
        let position = share.clamp(0.0, 1.0) * (size - 1) as f64;
        let node = (position as usize).min(size - 2);
        (node, position - node as f64)
    });
    let in_row = |row: usize| {
        (1.0 - right) * value(row * size + column) + right * value(row * size + column + 1)
    };
    (1.0 - down) * in_row(row) + down * in_row(row + 1)
}

impl Raster {
    pub fn contours(size: usize, values: &[f64]) -> Self {
        let levels = Levels::spread_over(values);
        Self::Contours {
            size,
            heights: values.iter().map(|&value| levels.height(value)).collect(),
            levels,
        }
    }

    pub fn levels(&self) -> Option<Levels> {
        match self {
            Self::Contours { levels, .. } | Self::Relief(Relief { levels, .. }) => Some(*levels),
            _ => None,
        }
    }

    /// A landscape's value at shares of the width and the height.
    pub fn value_at(&self, shares: [f64; 2]) -> Option<f64> {
        let Self::Contours {
            size,
            heights,
            levels,
        } = self
        else {
            return None;
        };
        Some(bilinear(*size, shares, |node| levels.value(heights[node])))
    }

    /// A place where a landscape has no value, as shares of the width and the height.
    pub fn undefined_spot(&self) -> Option<[f64; 2]> {
        let Self::Contours { size, heights, .. } = self else {
            return None;
        };
        let node = heights.iter().rposition(|height| height.is_nan())?;
        let share = |index: usize| (index as f64 / (size - 1) as f64).clamp(0.01, 0.99);
        Some([share(node % size), 1.0 - share(node / size)])
    }

    /// RGBA pixels of the window `shown`. `scale` is the number of them to a CSS pixel.
    pub fn paint(
        &self,
        [width, height]: [usize; 2],
        shown: Window,
        theme: Theme,
        scale: f64,
    ) -> Vec<[u8; 4]> {
        let color = |ink| {
            let color = theme.color(ink);
            [color.0, color.1, color.2].map(f32::from)
        };
        let period = (7.0 * scale).round().max(4.0) as usize;
        let is_striped = |x: usize, y: usize| (x + y) % period < period / 3;
        let is_dotted = |x: usize, y: usize| x % period < period / 3 && y % period < period / 3;
        let mut pixels = Vec::with_capacity(width * height);
        match self {
            Self::Relief(relief) => return relief.paint([width, height], shown, &color),
            Self::Region {
                size,
                depths,
                window,
            } => {
                let [outside, inside] = [0.0, 0.16]
                    .map(|share| opaque(blend(color(Ink::Paper), color(Ink::Psi), share)));
                let share = |axis: usize, of_plot: f64| window[axis].share(shown[axis].at(of_plot));
                let columns: Vec<f64> = (0..width)
                    .map(|x| share(0, (x as f64 + 0.5) / width as f64))
                    .collect();
                for up in (0..height).map(|y| share(1, 1.0 - (y as f64 + 0.5) / height as f64)) {
                    let is_inside = |across: f64| {
                        bilinear(*size, [across, up], |node| depths[node].into()) >= 0.0
                    };
                    pixels.extend(
                        columns
                            .iter()
                            .map(|&across| if is_inside(across) { inside } else { outside }),
                    );
                }
            }
            Self::Cells { size, cells } => {
                for y in 0..height {
                    let row = &cells[y * size / height * size..];
                    pixels.extend((0..width).map(|x| {
                        let Cell {
                            ink,
                            depth,
                            pattern,
                        } = row[x * size / width];
                        let fill = blend(
                            color(Ink::Paper),
                            color(ink),
                            0.12 + 0.88 * f32::from(depth) / 255.0,
                        );
                        let is_marked = (pattern == Pattern::Stripes && is_striped(x, y))
                            || (pattern == Pattern::Dots && is_dotted(x, y));
                        opaque(if is_marked {
                            blend(fill, color(Ink::Text), 0.4)
                        } else {
                            fill
                        })
                    }));
                }
            }
            Self::Contours { size, heights, .. } => {
                let heights: Vec<f32> = heights
                    .iter()
                    .map(|&height| if height < FLOOR { FLOOR } else { height })
                    .collect();
                let shades: Vec<Color> = (0..BANDS as usize + 3)
                    .map(|band| {
                        blend(
                            color(Ink::Low),
                            color(Ink::High),
                            band as f32 / (BANDS + 2.0),
                        )
                    })
                    .collect();
                let (contour, half_width) = (color(Ink::Muted), 0.5 + 0.35 * scale as f32);
                let undefined = [color(Ink::Paper), color(Ink::Grid)].map(opaque);
                interpolate(
                    &heights,
                    *size,
                    [width, height],
                    |x, y, level, steepness_squared| {
                        pixels.push(if level.is_nan() {
                            undefined[usize::from(is_striped(x, y))]
                        } else {
                            let band = (level + 2.0) as usize;
                            let above = level + 2.0 - band as f32;
                            let (shade, offset) =
                                (shades[band.min(shades.len() - 1)], above.min(1.0 - above));
                            // Contours that would run together are left out.
                            if offset * offset < half_width * half_width * steepness_squared
                                && steepness_squared < 0.1
                            {
                                opaque(blend(
                                    shade,
                                    contour,
                                    0.4 * (half_width - offset / steepness_squared.sqrt()).min(1.0),
                                ))
                            } else {
                                opaque(shade)
                            }
                        });
                    },
                );
            }
        }
        pixels
    }
}

/// Calls `emit` for each pixel with the bilinear height there and the square of its change per
/// pixel.
fn interpolate(
    heights: &[f32],
    size: usize,
    [width, height]: [usize; 2],
    mut emit: impl FnMut(usize, usize, f32, f32),
) {
    let [across, down] = [width, height].map(|pixels| (size - 1) as f32 / pixels as f32);
    let locate = |pixel: usize, rate: f32| {
        let position = (pixel as f32 + 0.5) * rate;
        let node = (position as usize).min(size - 2);
        (node, position - node as f32)
    };
    let columns: Vec<(usize, f32)> = (0..width).map(|x| locate(x, across)).collect();
    let mut row = Vec::with_capacity(size);
    for y in 0..height {
        let (node, share) = locate(y, down);
        let (upper, lower) = (
            &heights[node * size..][..size],
            &heights[(node + 1) * size..],
        );
        row.clear();
        row.extend(
            upper
                .iter()
                .zip(lower)
                .map(|(a, b)| (a + share * (b - a), (b - a) * down)),
        );
        for (x, &(node, share)) in columns.iter().enumerate() {
            let (left, right) = (row[node], row[node + 1]);
            let (rise, fall) = (right.0 - left.0, left.1 + share * (right.1 - left.1));
            emit(
                x,
                y,
                left.0 + share * rise,
                (rise * across).powi(2) + fall * fall,
            );
        }
    }
}
