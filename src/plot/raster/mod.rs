//! The picture under a plot's lines. It is painted as one image, since plotters would paint it
//! pixel by pixel.

mod cells;
mod color;
pub mod grid;
mod levels;
mod surface;
mod terraces;

use plotters::style::RGBColor;
use serde::{Deserialize, Serialize};

pub use cells::{Cell, Pattern};
pub use grid::{bilinear, sample};
pub use levels::{CEILING, FLOOR, Levels};
pub use surface::{HEIGHT, Pose, Relief, projection, sight_line};

use super::theme::{Ink, Theme};
use crate::analysis::range::Window;
use color::Pixel;

/// A square grid that fills the plot, row by row from the top.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Raster {
    Terraces(Landscape),
    /// A landscape, seen at a slant.
    Relief(Relief),
    /// Each is a rectangle.
    Cells {
        size: usize,
        cells: Vec<Cell>,
    },
    /// Samples of a map, whose areas of one ink have smooth borders.
    Areas {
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
}

/// Heights at a grid's nodes, with a terrace's edge at every whole number. NaN is undefined.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Landscape {
    pub size: usize,
    pub heights: Vec<f32>,
    pub levels: Levels,
    pub ink: Ink,
}

/// Undefined heights are equal too, or such a ground would be painted anew in every frame.
impl PartialEq for Landscape {
    fn eq(&self, other: &Self) -> bool {
        let is_same = |(a, b): (&f32, &f32)| a.to_bits() == b.to_bits();
        (self.size, self.levels, self.ink) == (other.size, other.levels, other.ink)
            && self.heights.iter().zip(&other.heights).all(is_same)
    }
}

/// What a landscape's shades stand for.
#[derive(Clone, Copy)]
pub struct Key {
    levels: Levels,
    ink: Ink,
}

impl Key {
    /// The values at the two ends of the shading.
    pub fn ends(self) -> [f64; 2] {
        [FLOOR.ceil(), CEILING.floor()].map(|height| self.levels.value(height))
    }

    /// Lowest first.
    pub fn shades(self, theme: Theme) -> impl Iterator<Item = RGBColor> {
        let shades = terraces::Palette::new(self.ink, theme, 1.0).shades;
        shades
            .into_iter()
            .map(|[red, green, blue]| RGBColor(red as u8, green as u8, blue as u8))
    }
}

/// What a raster is painted for.
#[derive(Clone, Copy)]
pub struct Target {
    /// In device pixels, of which `scale` make a CSS pixel.
    pub size: [usize; 2],
    pub scale: f64,
    pub window: Window,
    pub theme: Theme,
}

impl Raster {
    pub fn terraces(size: usize, values: &[f64], ink: Ink) -> Self {
        Self::terraces_above(0.0, size, values, ink)
    }

    /// For values that do not reach down to 0, or go below it.
    pub fn terraces_above(base: f64, size: usize, values: &[f64], ink: Ink) -> Self {
        let levels = Levels::spread_over(values, base);
        Self::Terraces(Landscape {
            size,
            heights: values.iter().map(|&value| levels.height(value)).collect(),
            levels,
            ink,
        })
    }

    pub fn key(&self) -> Option<Key> {
        match self {
            Self::Terraces(landscape) | Self::Relief(Relief { landscape, .. }) => Some(Key {
                levels: landscape.levels,
                ink: landscape.ink,
            }),
            _ => None,
        }
    }

    /// The ink of the strip above it, unless it stands free on the paper.
    pub fn tint(&self) -> Option<Ink> {
        match self {
            Self::Terraces(landscape) => Some(landscape.ink),
            Self::Relief(_) => None,
            _ => Some(Ink::Muted),
        }
    }

    /// A landscape's value at shares of the width and the height.
    pub fn value_at(&self, shares: [f64; 2]) -> Option<f64> {
        let Self::Terraces(Landscape {
            size,
            heights,
            levels,
            ..
        }) = self
        else {
            return None;
        };
        Some(bilinear(*size, shares, |node| levels.value(heights[node])))
    }

    /// A place where a landscape has no value, as shares of the width and the height.
    pub fn undefined_spot(&self) -> Option<[f64; 2]> {
        let Self::Terraces(Landscape { size, heights, .. }) = self else {
            return None;
        };
        let node = heights.iter().rposition(|height| height.is_nan())?;
        let share = |index: usize| (index as f64 / (size - 1) as f64).clamp(0.01, 0.99);
        Some([share(node % size), 1.0 - share(node / size)])
    }

    /// RGBA pixels, row by row from the top.
    pub fn paint(&self, target: Target) -> Vec<Pixel> {
        match self {
            Self::Terraces(landscape) => terraces::paint(landscape, target),
            Self::Relief(relief) => relief.paint(target),
            Self::Cells { size, cells } => cells::paint_rectangles(*size, cells, target),
            Self::Areas { size, cells } => cells::paint_areas(*size, cells, target),
            Self::Region {
                size,
                depths,
                window,
            } => cells::paint_region(*size, depths, *window, target),
        }
    }
}
