//! The landscape from the side: the lowest merit at each position along one direction.

use std::cell::Cell;

use super::lowest::{Bottom, IMPROVEMENT, Sounder};
use super::plane::Plane;
use super::range::AxisRange;
use super::terrain::Site;
use crate::merit::Phi;
use crate::methods::lbfgs::Effort;
use crate::problem::Problem;

const INTERVALS: usize = 120;
/// With the iterates that have been admitted.
const MOST_NODES: usize = 300;
/// The merit of a solution, after rounding.
const NOTHING: f64 = 1e-20;
/// A rise by this factor from one node to the next is doubted.
const CLIFF: f64 = 2.0;
/// The share of an interval over which a valley's direction is measured.
const PROBE: f64 = 0.02;
/// The seeds are tried at every node that is a multiple of this.
const SEEDED: usize = 15;
/// Magnified, a level floor must look level, which takes most digits.
const EFFORT: Effort = Effort {
    max_iterations: 300,
    accuracy: 1e-13,
};

pub struct Floor {
    /// Its plane has one direction, and only the first range of its window counts.
    pub site: Site,
    /// In order of their positions.
    nodes: Vec<(f64, Bottom)>,
    /// The last position that was sounded, and what was found. A drag asks again in every frame.
    sounded: Cell<Option<(f64, [f64; 2])>>,
}

/// A narrow valley that runs aslant is lost unless the search sets out along it.
fn along_tangent(sounder: &mut Sounder, (from, bottom): &(f64, Bottom), to: f64) -> Bottom {
    let near = sounder.sound_closely([from + PROBE * (to - from), 0.0], &bottom.x);
    let ahead = |(here, near): (&f64, &f64)| here + (near - here) / PROBE;
    let guess: Vec<f64> = bottom.x.iter().zip(&near.x).map(ahead).collect();
    sounder.sound_closely([to, 0.0], &guess)
}

impl Floor {
    pub fn site(phi: Phi, plane: Plane, range: AxisRange) -> Site {
        Site {
            phi,
            plane,
            window: [range; 2],
        }
    }

    pub fn new(problem: &Problem, site: Site, seeds: &[Vec<f64>]) -> Self {
        let position = |node: usize| site.window[0].at(node as f64 / INTERVALS as f64);
        let mut nodes: Vec<(f64, Bottom)> = (0..=INTERVALS)
            .map(|node| (position(node), Bottom::NONE))
            .collect();
        let mut sounder = Sounder::new(problem, &site.phi, &site.plane, EFFORT);
        for (position, bottom) in nodes.iter_mut().step_by(SEEDED) {
            seeds
                .iter()
                .for_each(|seed| _ = bottom.take_if_lower(sounder.sound([*position, 0.0], seed)));
        }
        // Two valleys may overlap, and each is found only from its own side.
        let (forward, backward) = (
            (1..=INTERVALS).map(|to| (to - 1, to)),
            (0..INTERVALS).rev().map(|to| (to + 1, to)),
        );
        for (from, to) in forward.chain(backward) {
            let found = sounder.sound_closely([nodes[to].0, 0.0], &nodes[from].1.x);
            nodes[to].1.take_if_lower(found);
            if nodes[to].1.merit > CLIFF * nodes[from].1.merit {
                let found = along_tangent(&mut sounder, &nodes[from], nodes[to].0);
                nodes[to].1.take_if_lower(found);
            }
        }
        // A spike is more often a search that went astray than a ridge.
        for node in 1..INTERVALS {
            let (left, right) = (&nodes[node - 1].1, &nodes[node + 1].1);
            if nodes[node].1.merit > left.merit.max(right.merit) {
                let between: Vec<f64> = left
                    .x
                    .iter()
                    .zip(&right.x)
                    .map(|(a, b)| 0.5 * (a + b))
                    .collect();
                let found = sounder.sound([nodes[node].0, 0.0], &between);
                nodes[node].1.take_if_lower(found);
            }
        }
        Self {
            site,
            nodes,
            sounded: Cell::new(None),
        }
    }

    /// Makes sure that the floor does not pass above `x`, whose merit is `merit`.
    pub fn admit(&mut self, problem: &Problem, x: &[f64], merit: f64) {
        let position = self.site.plane.across.coordinate(x);
        if !self.site.window[0].contains(position) || merit.is_nan() {
            return;
        }
        let is_a_node = self
            .around(position)
            .iter()
            .any(|node| node.0 == position && node.1.merit <= merit + NOTHING);
        if merit >= (1.0 - IMPROVEMENT) * self.height_at(position)
            || is_a_node
            || self.nodes.len() >= MOST_NODES
        {
            return;
        }
        let mut sounder = Sounder::new(problem, &self.site.phi, &self.site.plane, EFFORT);
        let node = self.nodes.partition_point(|node| node.0 < position);
        self.nodes
            .insert(node, (position, sounder.sound([position, 0.0], x)));
        propagate(&mut self.nodes, &mut sounder, node);
        self.sounded.set(None);
    }

    /// Each position with the floor's height there.
    pub fn points(&self) -> impl Iterator<Item = [f64; 2]> + Clone {
        self.nodes
            .iter()
            .map(|(position, bottom)| [*position, bottom.merit])
    }

    fn around(&self, position: f64) -> [&(f64, Bottom); 2] {
        let right = self
            .nodes
            .partition_point(|node| node.0 < position)
            .clamp(1, self.nodes.len() - 1);
        [&self.nodes[right - 1], &self.nodes[right]]
    }

    /// Between the nodes, as it is drawn.
    pub fn height_at(&self, position: f64) -> f64 {
        let [(from, left), (to, right)] = self.around(position);
        let height = left.merit + (right.merit - left.merit) * (position - from) / (to - from);
        if height.is_nan() {
            left.merit.min(right.merit)
        } else {
            height
        }
    }

    /// The height by a search of its own, and the slope there.
    pub fn sound(&self, problem: &Problem, position: f64) -> [f64; 2] {
        if let Some((_, found)) = self.sounded.get().filter(|last| last.0 == position) {
            return found;
        }
        let mut sounder = Sounder::new(problem, &self.site.phi, &self.site.plane, EFFORT);
        let mut bottom = Bottom::NONE;
        for (_, neighbour) in self.around(position) {
            bottom.take_if_lower(sounder.sound([position, 0.0], &neighbour.x));
        }
        let step = 1e-3 * self.site.window[0].width();
        let [behind, ahead] =
            [-step, step].map(|step| sounder.sound([position + step, 0.0], &bottom.x).merit);
        let found = [bottom.merit, (ahead - behind) / (2.0 * step)];
        self.sounded.set(Some((position, found)));
        found
    }
}

/// Follows the valley of one node to both sides, for as long as it is the lowest there.
fn propagate(nodes: &mut [(f64, Bottom)], sounder: &mut Sounder, from: usize) {
    for way in [-1, 1] {
        let mut source = from;
        while let Some(next) = source
            .checked_add_signed(way)
            .filter(|&next| next < nodes.len())
        {
            let found = sounder.sound([nodes[next].0, 0.0], &nodes[source].1.x);
            if !nodes[next].1.take_if_lower(found) {
                break;
            }
            source = next;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::lowest::seeds;
    use crate::analysis::plane::Direction;
    use crate::merit::Merit;

    fn of_hs35(merit: Merit) -> (Problem, Floor) {
        let problem = Problem::builtin("hs35", None).unwrap();
        let plane = Plane {
            across: Direction::Variable(3),
            up: None,
        };
        let site = Floor::site(Phi::new(merit, 1.1, None), plane, AxisRange::new(0.0, 12.0));
        let floor = Floor::new(&problem, site, &seeds(&problem, &[]));
        (problem, floor)
    }

    #[test]
    fn the_floors_of_hs_35_have_their_known_heights() {
        let heights = [
            [
                0.093357, 0.310782, 0.454397, 0.548179, 0.599254, 0.610127, 0.616554,
            ],
            [
                0.024901, 0.069170, 0.099605, 0.122727, 0.122727, 0.122727, 0.122727,
            ],
        ];
        for (merit, heights) in [Merit::FischerBurmeister, Merit::MangasarianSolodov]
            .into_iter()
            .zip(heights)
        {
            let (_, floor) = of_hs35(merit);
            for (position, expected) in [1.0, 3.0, 4.0, 5.0, 8.0, 10.0, 12.0]
                .into_iter()
                .zip(heights)
            {
                assert!(
                    (floor.height_at(position) - expected).abs() < 1e-6,
                    "{merit:?} at {position}"
                );
            }
        }
    }

    #[test]
    fn a_narrow_valley_has_a_smooth_floor() {
        // Shipments of 100 beside prices of 0.1. Moving a market's supply to the dearer plant costs
        // the same everywhere.
        let problem = Problem::builtin("transmcp", None).unwrap();
        let mut unit = vec![0.0; problem.n()];
        (unit[1], unit[4]) = (-0.5f64.sqrt(), 0.5f64.sqrt());
        let plane = Plane {
            across: Direction::Mixed(unit),
            up: None,
        };
        let site = Floor::site(
            Phi::FISCHER_BURMEISTER,
            plane,
            AxisRange::new(-280.0, 130.0),
        );
        let floor = Floor::new(&problem, site, &seeds(&problem, &[]));
        let heights = floor
            .points()
            .filter(|point| point[0].abs() < 120.0)
            .map(|point| point[1]);
        let [lowest, highest] =
            [f64::min, f64::max].map(|extreme| heights.clone().reduce(extreme).unwrap());
        assert!(highest < 1.01 * lowest, "{lowest} to {highest}");
    }

    #[test]
    fn psi_slopes_where_m_is_level() {
        let slope = |merit| {
            let (problem, floor) = of_hs35(merit);
            floor.sound(&problem, 10.0)[1]
        };
        assert!((slope(Merit::FischerBurmeister) - 0.0040).abs() < 5e-5);
        assert!(slope(Merit::MangasarianSolodov).abs() < 1e-10);
    }

    #[test]
    fn the_lower_branch_is_taken_where_the_ray_is_still_stationary() {
        let (_, floor) = of_hs35(Merit::MangasarianSolodov);
        assert!(
            floor.height_at(4.3) < 0.115
                && floor.height_at(4.6) < 0.122
                && floor.height_at(4.7) > 0.1227
        );
    }

    #[test]
    fn a_narrow_valley_that_runs_aslant_is_followed() {
        let problem = Problem::builtin("transmcp", None).unwrap();
        let phi = Phi::new(Merit::MangasarianSolodov, 1.1, None);
        let plane = Plane {
            across: Direction::Variable(0),
            up: None,
        };
        let site = Floor::site(phi.clone(), plane, AxisRange::new(-28.0, 192.0));
        let known = crate::problem::catalog::find("transmcp")
            .unwrap()
            .solutions(problem.n());
        let floor = Floor::new(&problem, site, &seeds(&problem, &known));
        // What Seattle ships to New York beyond 50, San Diego must make up for Chicago, at a loss.
        for beyond in [15.0, 60.0, 120.0] {
            let to_new_york = [50.0 + beyond, 275.0 - beyond];
            let x = [
                to_new_york[0],
                300.0 - beyond,
                0.0,
                to_new_york[1],
                beyond,
                275.0,
                0.0,
                0.0,
                0.225,
                0.153,
                0.126,
            ];
            let merit = phi.total(&problem, &x, &problem.evaluate(&x));
            assert!(floor.height_at(x[0]) <= merit, "at {}", x[0]);
        }
    }
}
