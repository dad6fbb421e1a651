//! Rasters of flat colours: a table's cells, a map's areas, and a set.

use serde::{Deserialize, Serialize};

use super::Target;
use super::color::{Color, Pixel, blend, channels, coverage, opaque, wash};
use super::grid::{locate, middles};
use crate::analysis::range::Window;
use crate::plot::theme::{Ink, Theme};

/// From one stripe or dot to the next, in CSS pixels.
const PATTERN_PERIOD: f32 = 8.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cell {
    pub ink: Ink,
    /// From 0, the paper's colour, to 255, the ink's.
    pub depth: u8,
    /// Only a rectangle shows it.
    pub pattern: Pattern,
}

/// Tells kinds of cell apart without colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Pattern {
    None,
    Stripes,
    Dots,
}

impl Cell {
    pub fn plain(ink: Ink, depth: u8) -> Self {
        Self {
            ink,
            depth,
            pattern: Pattern::None,
        }
    }

    fn color(&self, theme: Theme) -> Color {
        wash(theme, self.ink, f32::from(self.depth) / 255.0)
    }
}

pub fn paint_rectangles(size: usize, cells: &[Cell], target: Target) -> Vec<Pixel> {
    const PATTERN_STRENGTH: f32 = 0.25;
    let Target {
        size: [width, height],
        theme,
        ..
    } = target;
    let scale = target.scale as f32;
    let period = (PATTERN_PERIOD * scale).round().max(4.0) as usize;
    let from_middle = |pixel: usize| ((pixel % period) as f32 - 0.5 * period as f32).abs();
    let colors: Vec<Color> = cells.iter().map(|cell| cell.color(theme)).collect();
    let text = channels(theme.color(Ink::Text));
    let pixel = |at: usize| {
        let (x, y) = (at % width, at / width);
        let cell = y * size / height * size + x * size / width;
        let marked = match cells[cell].pattern {
            Pattern::None => 0.0,
            Pattern::Stripes => coverage(0.7 * (0.7 * scale - from_middle(x + y))),
            Pattern::Dots => {
                coverage(1.2 * scale - (from_middle(x).powi(2) + from_middle(y).powi(2)).sqrt())
            }
        };
        opaque(blend(colors[cell], text, PATTERN_STRENGTH * marked))
    };
    (0..width * height).map(pixel).collect()
}

/// The three cells around each of `pixels`, with the weights of a quadratic B-spline.
fn neighbours(size: usize, pixels: usize) -> Vec<[(usize, f32); 3]> {
    let around = |share: f64| {
        let position = share * size as f64;
        let (cell, past) = (position as usize, position.fract() as f32);
        let (before, after) = (0.5 * (1.0 - past).powi(2), 0.5 * past.powi(2));
        [
            (cell.saturating_sub(1), before),
            (cell, 1.0 - before - after),
            ((cell + 1).min(size - 1), after),
        ]
    };
    middles(pixels).map(around).collect()
}

/// The weight of one ink around a pixel, and the mean colour of its cells.
struct Vote {
    ink: Ink,
    weight: f32,
    color: Color,
}

/// A pixel has the ink that weighs most around it, which rounds the steps off a border.
pub fn paint_areas(size: usize, cells: &[Cell], target: Target) -> Vec<Pixel> {
    /// At a straight border, the lead of one ink grows by this much over the width of a cell.
    const LEAD_PER_CELL: f32 = 1.5;
    const SEAM_STRENGTH: f32 = 0.6;
    let paper = channels(target.theme.color(Ink::Paper));
    let [width, height] = target.size;
    let colors: Vec<Color> = cells.iter().map(|cell| cell.color(target.theme)).collect();
    let is_inland = |at: usize| {
        let near = |index: usize| index.saturating_sub(1)..(index + 2).min(size);
        near(at / size)
            .all(|row| near(at % size).all(|column| cells[row * size + column] == cells[at]))
    };
    let inland: Vec<bool> = (0..cells.len()).map(is_inland).collect();
    let pixels_to_a_cell = (width.min(height) as f32 / size as f32).max(1.0);
    let columns = neighbours(size, width);
    let (mut pixels, mut votes) = (Vec::with_capacity(width * height), Vec::<Vote>::new());
    for rows in neighbours(size, height) {
        for columns in &columns {
            let own = rows[1].0 * size + columns[1].0;
            if inland[own] {
                pixels.push(opaque(colors[own]));
                continue;
            }
            votes.clear();
            for (row, down) in rows {
                for &(column, across) in columns {
                    let at = row * size + column;
                    cast(
                        &mut votes,
                        Vote {
                            ink: cells[at].ink,
                            weight: down * across,
                            color: colors[at],
                        },
                    );
                }
            }
            // The two heaviest come first.
            for later in 1..votes.len() {
                for place in 0..later.min(2) {
                    if votes[later].weight > votes[place].weight {
                        votes.swap(place, later);
                    }
                }
            }
            let (first, second) = (&votes[0], votes.get(1).unwrap_or(&votes[0]));
            let distance = (first.weight - second.weight) / LEAD_PER_CELL * pixels_to_a_cell;
            let color = blend(second.color, first.color, coverage(distance));
            // A seam of paper shows the border to those who cannot tell the colours apart.
            let seam = if votes.len() > 1 {
                coverage(0.5 * target.scale as f32 - distance)
            } else {
                0.0
            };
            pixels.push(opaque(blend(color, paper, SEAM_STRENGTH * seam)));
        }
    }
    pixels
}

fn cast(votes: &mut Vec<Vote>, vote: Vote) {
    match votes.iter_mut().find(|earlier| earlier.ink == vote.ink) {
        Some(earlier) if vote.weight > 0.0 => {
            earlier.weight += vote.weight;
            earlier.color = blend(earlier.color, vote.color, vote.weight / earlier.weight);
        }
        Some(_) => {}
        None => votes.push(vote),
    }
}

/// `depths` cover `window`.
pub fn paint_region(size: usize, depths: &[f32], window: Window, target: Target) -> Vec<Pixel> {
    let Target {
        size: [width, height],
        theme,
        ..
    } = target;
    let (outside, inside) = (wash(theme, Ink::Muted, 0.04), wash(theme, Ink::Psi, 0.18));
    let share = |axis: usize, of_plot: f64| window[axis].share(target.window[axis].at(of_plot));
    let nodes_to_a_pixel = [0, 1].map(|axis| {
        ((share(axis, 1.0) - share(axis, 0.0)) * (size - 1) as f64 / target.size[axis] as f64)
            as f32
    });
    let columns: Vec<(usize, f64)> = middles(width)
        .map(|across| locate(size, share(0, across)))
        .collect();
    let mut pixels = Vec::with_capacity(width * height);
    for from_top in middles(height) {
        let (row, down) = locate(size, 1.0 - share(1, 1.0 - from_top));
        // The depth at a column, and its change to the next row.
        let in_column = |column: usize| {
            let upper = depths[row * size + column];
            let fall = depths[(row + 1) * size + column] - upper;
            (upper + down as f32 * fall, fall)
        };
        pixels.extend(columns.iter().map(|&(column, right)| {
            let ((left, fall), (next, _)) = (in_column(column), in_column(column + 1));
            let depth = left + right as f32 * (next - left);
            let slope_squared = ((next - left) * nodes_to_a_pixel[0]).powi(2)
                + (fall * nodes_to_a_pixel[1]).powi(2);
            let distance = depth / (slope_squared.sqrt() + f32::MIN_POSITIVE);
            opaque(blend(outside, inside, coverage(distance)))
        }));
    }
    pixels
}
