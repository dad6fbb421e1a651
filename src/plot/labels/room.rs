//! Which parts of a surface are taken, on a grid of small cells.

use std::ops::Range;

use crate::plot::clip::{between, distance};
use crate::plot::figure::Point;

/// The side of a cell, in pixels.
const CELL: f64 = 2.0;
const WORD: usize = u64::BITS as usize;

/// A box, in pixels.
#[derive(Clone, Copy, Debug)]
pub struct Patch {
    pub centre: Point,
    /// Half the width and half the height.
    pub reach: [f64; 2],
}

impl Patch {
    pub fn between([near, far]: [Point; 2]) -> Self {
        Self {
            centre: between(near, far, 0.5),
            reach: [0, 1].map(|axis| 0.5 * (far[axis] - near[axis]).abs()),
        }
    }

    pub fn widened(self, margin: f64) -> Self {
        Self {
            reach: self.reach.map(|reach| reach + margin),
            ..self
        }
    }

    pub fn nearest_to(self, point: Point) -> Point {
        [0, 1].map(|axis| {
            point[axis]
                .max(self.centre[axis] - self.reach[axis])
                .min(self.centre[axis] + self.reach[axis])
        })
    }

    pub fn gap_to(self, point: Point) -> f64 {
        distance(self.nearest_to(point), point)
    }
}

/// A bit for each cell, row by row.
pub struct Room {
    cells: [usize; 2],
    words_to_a_row: usize,
    taken: Vec<u64>,
}

impl Room {
    pub fn new(size: [f64; 2]) -> Self {
        let cells = size.map(|length| (length / CELL) as usize + 1);
        let words_to_a_row = cells[0].div_ceil(WORD);
        Self {
            cells,
            words_to_a_row,
            taken: vec![0; words_to_a_row * cells[1]],
        }
    }

    fn cell(&self, axis: usize, position: f64) -> usize {
        ((position / CELL) as usize).min(self.cells[axis] - 1)
    }

    /// The words that `patch` touches, each with the bits that it covers there.
    fn words(&self, patch: Patch) -> impl Iterator<Item = (usize, u64)> + use<> {
        let [columns, rows]: [Range<usize>; 2] = [0, 1].map(|axis| {
            let (centre, reach) = (patch.centre[axis], patch.reach[axis]);
            self.cell(axis, centre - reach)..self.cell(axis, centre + reach) + 1
        });
        let stride = self.words_to_a_row;
        (columns.start / WORD..columns.end.div_ceil(WORD)).flat_map(move |word| {
            let before = columns.start.saturating_sub(word * WORD);
            let after = ((word + 1) * WORD).saturating_sub(columns.end);
            let bits = (u64::MAX << before) & (u64::MAX >> after);
            rows.clone().map(move |row| (row * stride + word, bits))
        })
    }

    pub fn take(&mut self, patch: Patch) {
        for (word, bits) in self.words(patch) {
            self.taken[word] |= bits;
        }
    }

    pub fn take_line(&mut self, points: &[Point]) {
        for ends in points.windows(2) {
            let steps = (distance(ends[0], ends[1]) / CELL) as usize + 1;
            for step in 0..=steps {
                let [x, y] = between(ends[0], ends[1], step as f64 / steps as f64);
                let (column, row) = (self.cell(0, x), self.cell(1, y));
                self.taken[row * self.words_to_a_row + column / WORD] |= 1 << (column % WORD);
            }
        }
    }

    pub fn is_free(&self, patch: Patch) -> bool {
        self.words(patch)
            .all(|(word, bits)| self.taken[word] & bits == 0)
    }
}
