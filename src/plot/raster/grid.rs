//! Square grids of values, row by row from the top, and what lies between their nodes.

use super::Landscape;
use super::levels::{CEILING, FLOOR};
use crate::analysis::range::Window;

/// `function` on a grid over `window`.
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

/// The node before a `share` of a side, and how far it is from there to the next.
#[inline(always)]
pub(super) fn locate(size: usize, share: f64) -> (usize, f64) {
    let position = share.clamp(0.0, 1.0) * (size - 1) as f64;
    let node = (position as usize).min(size - 2);
    (node, position - node as f64)
}

/// Between the nodes of a grid, at shares of its width and height.
pub fn bilinear(size: usize, [across, up]: [f64; 2], value: impl Fn(usize) -> f64) -> f64 {
    let ((column, right), (row, down)) = (locate(size, across), locate(size, 1.0 - up));
    let in_row = |row: usize| {
        (1.0 - right) * value(row * size + column) + right * value(row * size + column + 1)
    };
    (1.0 - down) * in_row(row) + down * in_row(row + 1)
}

/// The middles of `count` pixels, as shares of their row or column.
pub(super) fn middles(count: usize) -> impl Iterator<Item = f64> + Clone {
    (0..count).map(move |pixel| (pixel as f64 + 0.5) / count as f64)
}

/// Heights are cut off this far outside the terraces, so that the crease does not bend their edges.
const MARGIN: f32 = 3.0;

/// The height at `node`. At a cliff, which the grid would show as a staircase, it is blurred.
fn softened(heights: &[f32], size: usize, node: usize) -> f32 {
    /// Blurring begins where a node is this many terraces off its neighbours' mean, and is full at
    /// twice that.
    const CLIFF: f32 = 0.4;
    const WEIGHTS: [f32; 3] = [0.25, 0.5, 0.25];
    let (height, is_inner) = (heights[node], |index: usize| (1..size - 1).contains(&index));
    if !(is_inner(node % size) && is_inner(node / size)) {
        return height;
    }
    let in_row = |first: usize| (0..3).map(|k| WEIGHTS[k] * heights[first + k]).sum::<f32>();
    let mean: f32 = (0..3)
        .map(|k| WEIGHTS[k] * in_row(node - size - 1 + k * size))
        .sum();
    match (mean - height).abs() / CLIFF - 1.0 {
        share if share > 0.0 => height + share.min(1.0) * (mean - height),
        _ => height,
    }
}

/// A landscape's tempered values, joined by cubics. A merit function is nearly quadratic across a
/// valley, so these follow one that is narrower than a cell, where its logarithm would show beads.
pub(super) struct Spline {
    size: usize,
    values: Vec<f32>,
    columns: Vec<(usize, f32)>,
}

impl Spline {
    /// It will be read at these shares of the width.
    pub fn new(landscape: &Landscape, columns: impl Iterator<Item = f64>) -> Self {
        let &Landscape { size, levels, .. } = landscape;
        let heights: Vec<f32> = landscape
            .heights
            .iter()
            .map(|height| height.clamp(FLOOR - MARGIN, CEILING + MARGIN))
            .collect();
        let tempered = |node: usize| levels.tempered(softened(&heights, size, node));
        let columns = columns.map(|share| locate(size, share));
        Self {
            size,
            values: (0..heights.len()).map(tempered).collect(),
            columns: columns.map(|(node, share)| (node, share as f32)).collect(),
        }
    }

    /// The values at a share of the height, counted from the top.
    pub fn row(&self, down: f64) -> Vec<f32> {
        let (size, (row, share)) = (self.size, locate(self.size, down));
        let nodes: Vec<f32> = (0..size)
            .map(|column| Cubic::after(row, size, |row| self.values[row * size + column]))
            .map(|cubic| cubic.at(share as f32))
            .collect();
        let cubics: Vec<Cubic> = (0..size - 1)
            .map(|column| Cubic::after(column, size, |column| nodes[column]))
            .collect();
        self.columns
            .iter()
            .map(|&(node, share)| cubics[node].at(share))
            .collect()
    }
}

/// Its coefficients, the constant first.
struct Cubic([f32; 4]);

impl Cubic {
    /// From `node` to the next, by Catmull and Rom's rule.
    fn after(node: usize, size: usize, value: impl Fn(usize) -> f32) -> Self {
        // Up to three times a node's value, its slope keeps the cubic positive.
        const STEEPEST: f32 = 2.5;
        let (from, to) = (value(node), value(node + 1));
        let rise = to - from;
        let slope = |here: f32, outer_rise: Option<f32>| {
            let outer_rise = outer_rise.filter(|rise| !rise.is_nan()).unwrap_or(rise);
            (0.5 * (rise + outer_rise))
                .min(STEEPEST * here)
                .max(-STEEPEST * here)
        };
        let first = slope(from, (node > 0).then(|| from - value(node - 1)));
        let last = slope(to, (node + 2 < size).then(|| value(node + 2) - to));
        Self([
            from,
            first,
            3.0 * rise - 2.0 * first - last,
            first + last - 2.0 * rise,
        ])
    }

    #[inline(always)]
    fn at(&self, share: f32) -> f32 {
        let [constant, linear, square, cube] = self.0;
        constant + share * (linear + share * (square + share * cube))
    }
}
