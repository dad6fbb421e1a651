//! The floors around a stall, magnified until a tilt can be seen.

use super::outlook::Focus;
use crate::analysis::floor::Floor;
use crate::analysis::range::AxisRange;
use crate::plot::figure::{Inset, Point};
use crate::plot::theme::Ink;
use crate::problem::Problem;
use crate::words::rounded;

/// A floor is level if it changes by less than this share of its height over the magnified part.
const LEVEL: f64 = 1e-7;
const PIECES: u32 = 24;

// An inset's measures are shares of the figure's axes.
const WIDTH: f64 = 0.48;
const HEIGHT: f64 = 0.5;
/// Between the floor and the box around it, and between that and the inset.
const BOX_MARGIN: f64 = 0.055;
const GAP: f64 = 0.08;
/// Between the inset and the figure's edges: across, and below.
const EDGE: [f64; 2] = [0.02, 0.045];
/// The share of the axis up that must lie under the floor.
const DEPTH: f64 = BOX_MARGIN + GAP + HEIGHT + EDGE[1];

/// One floor within the magnified part.
pub struct Closeup {
    points: Vec<Point>,
    height: f64,
    slope: f64,
    /// Where the inset lies, and the lowest that the floor comes above it.
    span: AxisRange,
    roof: f64,
    /// If not, it is tilted one way throughout.
    pub is_level: bool,
}

impl Closeup {
    /// `None` for a floor that is neither level nor tilted, where magnifying would explain nothing.
    pub fn of(
        problem: &Problem,
        floor: &Floor,
        &Focus { centre, part, .. }: &Focus,
    ) -> Option<Self> {
        let [height, slope] = floor.sound(problem, centre);
        let position = |piece: u32| part.at(f64::from(piece) / f64::from(PIECES));
        let points: Vec<Point> = (0..=PIECES)
            .map(position)
            .map(|at| [at, floor.height_at(at)])
            .collect();
        let is_level = points
            .iter()
            .all(|point| (point[1] - height).abs() <= LEVEL * height);
        let is_tilted = points.is_sorted_by(|a, b| (b[1] - a[1]) * slope > 0.0);
        let (span, roof) = room_under(floor, part);
        (height.is_normal() && (is_level || is_tilted)).then_some(Self {
            span,
            roof: points.iter().map(|point| point[1]).fold(roof, f64::min),
            points,
            height,
            slope,
            is_level,
        })
    }

    pub fn slope_in_words(&self) -> String {
        format!(
            "slope {}",
            if self.is_level {
                "0".into()
            } else {
                rounded(self.slope, 2)
            }
        )
    }

    /// How low an axis that reaches up to `top` must go, to have room for the inset.
    pub fn bottom_below(&self, top: f64) -> f64 {
        (self.roof - DEPTH * top) / (1.0 - DEPTH)
    }

    /// The merits have different scales, so each floor's changes count as shares of its own height.
    fn changes(&self) -> impl Iterator<Item = f64> {
        let change = |point: &Point| {
            if self.is_level {
                0.0
            } else {
                point[1] / self.height - 1.0
            }
        };
        self.points.iter().map(change)
    }

    /// The range of the changes that all the insets show, so that they are magnified alike.
    pub fn common_range<'a>(closeups: impl Iterator<Item = &'a Self>) -> AxisRange {
        AxisRange::around(closeups.flat_map(Self::changes))
    }

    /// For a figure whose axis up is `up`.
    pub fn inset(&self, up: AxisRange, changes: AxisRange, ink: Ink) -> Inset {
        let part = AxisRange::around(self.points.iter().map(|point| point[0]));
        let heights = self.points.iter().map(|point| up.share(point[1]));
        let lowest = heights.clone().fold(f64::INFINITY, f64::min);
        let highest = heights.fold(lowest, f64::max);
        let between = |low: f64, high: f64| AxisRange::new(up.at(low), up.at(high.min(1.0)));
        let top = up.share(self.roof) - BOX_MARGIN - GAP;
        let finding = match self.slope {
            _ if self.is_level => "level: no way down",
            slope if slope > 0.0 => "← a way down",
            _ => "a way down →",
        };
        let curve = self.points.iter().zip(self.changes());
        Inset {
            source: [part, between(lowest - BOX_MARGIN, highest + BOX_MARGIN)],
            place: [self.span, between(top - HEIGHT, top)],
            curve: curve
                .map(|(point, change)| [part.share(point[0]), changes.share(change)])
                .collect(),
            finding: finding.into(),
            ink,
        }
    }
}

/// A span for the inset under `part`, and the floor's lowest height there. Paths stay above the
/// floor, so none can cross it.
fn room_under(floor: &Floor, part: AxisRange) -> (AxisRange, f64) {
    /// Shifts from the middle of the part, as shares of the inset's width, best first.
    const SHIFTS: [f64; 7] = [0.0, 0.15, -0.15, 0.3, -0.3, 0.45, -0.45];
    /// A shift must raise the roof by this factor.
    const WORTH_A_SHIFT: f64 = 1.1;
    /// A cliff keeps this share of the inset's width away from it.
    const CLEARANCE: f64 = 0.06;
    let range = floor.site.window[0];
    let room = |shift: f64| {
        let left = range.share(part.at(0.5)) + (shift - 0.5) * WIDTH;
        let left = left.clamp(EDGE[0], 1.0 - EDGE[0] - WIDTH);
        let span = AxisRange::new(range.at(left), range.at(left + WIDTH));
        let heights = floor
            .points()
            .filter(|point| span.padded(CLEARANCE).contains(point[0]));
        (
            span,
            heights.map(|point| point[1]).fold(f64::INFINITY, f64::min),
        )
    };
    SHIFTS[1..]
        .iter()
        .map(|&shift| room(shift))
        .fold(room(SHIFTS[0]), |best, next| {
            if next.1 > WORTH_A_SHIFT * best.1 {
                next
            } else {
                best
            }
        })
}
