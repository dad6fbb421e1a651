//! The landscape from above: the lowest merit behind each point of a window, from a coarse grid to
//! a fine one.
//!
//! The work comes in small portions, so that a newer request never waits for it.

use super::lowest::{Bottom, Sounder};
use super::plane::Plane;
use super::range::Window;
use crate::merit::Phi;
use crate::methods::lbfgs::Effort;
use crate::problem::Problem;

/// Nodes to a side. Each grid halves the cells of the one before.
const COARSEST: usize = 9;
const FINEST: usize = 129;
/// Up to this size, a node is also tried from all its neighbours, which spreads a lower valley
/// across the grid.
const LARGEST_SWEPT: usize = 33;
/// No finer grid is begun after this many operations, since it takes about twice as many again.
const BUDGET: usize = 40_000_000;
/// Shading shows two or three digits.
const EFFORT: Effort = Effort {
    max_iterations: 60,
    accuracy: 1e-4,
};

/// What a landscape depends on, besides the problem.
#[derive(Clone, PartialEq)]
pub struct Site {
    pub phi: Phi,
    pub plane: Plane,
    pub window: Window,
}

/// A square grid of merit values, row by row from the top.
#[derive(Clone)]
pub struct Heights {
    pub size: usize,
    pub merits: Vec<f64>,
}

#[derive(Clone, Copy, PartialEq)]
enum Pass {
    Fill,
    Forward,
    Backward,
}

pub struct Terrain {
    pub site: Site,
    /// The finest grid that is complete.
    pub heights: Option<Heights>,
    size: usize,
    nodes: Vec<Bottom>,
    /// The pass under way and the nodes that it has visited. `None` once the work is over.
    progress: Option<(Pass, usize)>,
    work: usize,
}

impl Terrain {
    pub fn new(site: Site) -> Self {
        let nodes = vec![Bottom::NONE; COARSEST * COARSEST];
        Self {
            site,
            heights: None,
            size: COARSEST,
            nodes,
            progress: Some((Pass::Fill, 0)),
            work: 0,
        }
    }

    pub fn is_finished(&self) -> bool {
        self.progress.is_none()
    }

    /// Works for about `portion` operations. Says whether that completed a grid.
    pub fn advance(&mut self, problem: &Problem, seeds: &[Vec<f64>], portion: usize) -> bool {
        let site = self.site.clone();
        let mut sounder = Sounder::new(problem, &site.phi, &site.plane, EFFORT);
        let (earlier_work, mut has_completed) = (self.work, false);
        while let Some((pass, visited)) = self.progress.filter(|_| sounder.work < portion) {
            if visited < self.nodes.len() {
                let node = if pass == Pass::Backward {
                    self.nodes.len() - 1 - visited
                } else {
                    visited
                };
                self.visit(&mut sounder, pass, node, seeds);
                self.progress = Some((pass, visited + 1));
                continue;
            }
            self.work = earlier_work + sounder.work;
            self.progress = match pass {
                Pass::Fill if self.size <= LARGEST_SWEPT => Some((Pass::Forward, 0)),
                Pass::Forward => Some((Pass::Backward, 0)),
                _ => {
                    has_completed = true;
                    self.complete_grid()
                }
            };
        }
        self.work = earlier_work + sounder.work;
        has_completed
    }

    fn visit(&mut self, sounder: &mut Sounder, pass: Pass, node: usize, seeds: &[Vec<f64>]) {
        let (size, [column, row]) = (self.size, [node % self.size, node / self.size]);
        let share = |index: usize| index as f64 / (size - 1) as f64;
        let at = [
            self.site.window[0].at(share(column)),
            self.site.window[1].at(1.0 - share(row)),
        ];
        if pass == Pass::Fill && size == COARSEST {
            seeds
                .iter()
                .for_each(|seed| _ = self.nodes[node].take_if_lower(sounder.sound(at, seed)));
            return;
        }
        let sources = match pass {
            // The nodes of the coarser grid to either side.
            Pass::Fill => {
                let offset = column % 2 + row % 2 * size;
                [node - offset, node + offset].map(|source| (offset > 0).then_some(source))
            }
            Pass::Forward => [
                (column > 0).then(|| node - 1),
                (row > 0).then(|| node - size),
            ],
            Pass::Backward => [
                (column + 1 < size).then_some(node + 1),
                (row + 1 < size).then_some(node + size),
            ],
        };
        for source in sources.into_iter().flatten() {
            let found = sounder.sound(at, &self.nodes[source].x);
            self.nodes[node].take_if_lower(found);
        }
    }

    fn complete_grid(&mut self) -> Option<(Pass, usize)> {
        let coarse = std::mem::take(&mut self.nodes);
        self.heights = Some(Heights {
            size: self.size,
            merits: coarse.iter().map(|node| node.merit).collect(),
        });
        if self.size >= FINEST || self.work > BUDGET {
            return None;
        }
        let size = 2 * self.size - 1;
        self.nodes = vec![Bottom::NONE; size * size];
        for (node, bottom) in coarse.into_iter().enumerate() {
            self.nodes[2 * (node / self.size * size + node % self.size)] = bottom;
        }
        self.size = size;
        Some((Pass::Fill, 0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::lowest::seeds;
    use crate::analysis::range::AxisRange;
    use crate::merit::Merit;

    fn of_hs35(merit: Merit, window: Window, portion: usize) -> Heights {
        let problem = Problem::builtin("hs35", None).unwrap();
        let mut terrain = Terrain::new(Site {
            phi: Phi::new(merit, 1.1, None),
            plane: Plane::of_variables([3, 0], 4),
            window,
        });
        let seeds = seeds(&problem, &[]);
        while !terrain.is_finished() {
            terrain.advance(&problem, &seeds, portion);
        }
        terrain.heights.unwrap()
    }

    #[test]
    fn the_lowest_point_of_each_column_is_the_valleys_floor() {
        // λ = 3, 5 and 8 are the columns 24, 40 and 64.
        let window = [AxisRange::new(0.0, 16.0), AxisRange::new(0.0, 1.5)];
        let floors = [
            [0.310782, 0.548179, 0.599254],
            [0.069170, 0.122727, 0.122727],
        ];
        for (merit, floor) in [Merit::FischerBurmeister, Merit::MangasarianSolodov]
            .into_iter()
            .zip(floors)
        {
            let Heights { size, merits } = of_hs35(merit, window, 100_000);
            for (column, expected) in [24, 40, 64].into_iter().zip(floor) {
                let lowest = merits
                    .iter()
                    .skip(column)
                    .step_by(size)
                    .copied()
                    .fold(f64::INFINITY, f64::min);
                assert!(
                    (lowest / expected - 1.0).abs() < 2e-3,
                    "{merit:?} in column {column}: {lowest}"
                );
            }
        }
    }

    #[test]
    fn the_solution_is_the_minimum_however_the_work_is_portioned() {
        let window =
            [2.0 / 9.0, 4.0 / 3.0].map(|middle| AxisRange::new(middle - 5.0, middle + 5.0));
        let [fine, whole] = [1000, usize::MAX]
            .map(|portion| of_hs35(Merit::FischerBurmeister, window, portion).merits);
        assert_eq!(fine, whole);
        assert!(
            fine[fine.len() / 2] < 1e-12 && fine.iter().filter(|&&merit| merit < 1e-6).count() == 1
        );
    }
}
