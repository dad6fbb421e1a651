//! Finds each label a place where it covers nothing, and leaves no doubt about what it names.

mod room;
#[cfg(test)]
mod tests;

use super::clip::{along, between, distance};
use super::figure::{Figure, GRIP_REACH, Label, Marker, Placing, Point, Shape, Stroke};
use super::frame::Frame;
use super::raster::Raster;
use super::theme::Face;
use room::{Patch, Room};

pub struct Placed<'a> {
    pub label: &'a Label,
    pub patch: Patch,
    /// A line to its point, where nearness alone does not tell which that is.
    pub leader: Option<[Point; 2]>,
}

/// The direction from a point to its label.
pub type Side = Point;

/// Best first.
const SIDES: [Side; 16] = [
    [0.0, -1.0],
    [-1.0, 0.0],
    [1.0, 0.0],
    [0.0, 1.0],
    [1.0, -1.0],
    [-1.0, -1.0],
    [1.0, 1.0],
    [-1.0, 1.0],
    [0.6, -1.0],
    [-0.6, -1.0],
    [0.6, 1.0],
    [-0.6, 1.0],
    [1.0, -0.5],
    [-1.0, -0.5],
    [1.0, 0.5],
    [-1.0, 0.5],
];
/// In pixels, between a marker's edge and its label.
const GAPS: [f64; 9] = [5.0, 10.0, 18.0, 28.0, 40.0, 56.0, 76.0, 100.0, 135.0];
/// A label that is farther from its marker than this has a leader.
const WIDEST_PLAIN_GAP: f64 = 15.0;
/// Kept free around a label, for half the width of a line and its halo.
const CLEARANCE: f64 = 2.0;
/// Points that are this close are one to the eye.
const SAME: f64 = 2.0;
/// Another point raises doubt unless it is this many times as far from a label as the label's own.
const CLEAR: f64 = 1.3;

// A place costs its gap in pixels, and these.
/// For each better side or spot that is passed over.
const RANK_COST: f64 = 0.25;
/// For lying as near to another label's point as to its own.
const DOUBT_COST: f64 = 30.0;
/// For lying on a faint line of the backdrop, such as a contour.
const CONTOUR_COST: f64 = 8.0;
/// For a leader that crosses a line or a marker. It is the last resort.
const CROSSING_COST: f64 = 150.0;
/// For a steady label that changes its side.
const JUMP_COST: f64 = 30.0;

/// How far a marker reaches from its centre, in pixels.
fn reach_of(marker: &Marker, figure: &Figure, frame: &Frame) -> f64 {
    let reach = match marker.shape {
        Shape::Handle if figure.handle == Some(marker.at) => GRIP_REACH,
        Shape::Square | Shape::Triangle | Shape::Diamond | Shape::Wedge => 1.4 * marker.radius,
        Shape::Ring | Shape::Handle | Shape::Ball => marker.radius + 1.0,
        Shape::Dot | Shape::Bead | Shape::Star | Shape::Cross => marker.radius,
    };
    reach * frame.theme.zoom
}

/// A label for which there is no room is left out. `steady_side` is where the steady label was in
/// the frame before, and is brought up to date.
pub fn place<'a>(
    figure: &'a Figure,
    frame: &Frame,
    steady_side: &mut Option<Side>,
) -> Vec<Placed<'a>> {
    let earlier_side = steady_side.take();
    if figure.labels.is_empty() {
        return Vec::new();
    }
    let (mut layout, mut placed) = (Layout::new(figure, frame), Vec::new());
    for label in figure
        .labels
        .iter()
        .filter(|label| frame.contains(label.at))
    {
        let is_steady = matches!(label.placing, Placing::Steady);
        let Some(Choice {
            patch,
            leader,
            side,
            ..
        }) = layout.best_place(label, earlier_side.filter(|_| is_steady))
        else {
            continue;
        };
        if is_steady {
            *steady_side = Some(side);
        }
        layout.taken.take(patch);
        leader
            .iter()
            .for_each(|leader| layout.taken.take_line(leader));
        layout.texts.push(patch);
        placed.push(Placed {
            label,
            patch,
            leader,
        });
    }
    placed
}

struct Layout<'f> {
    frame: &'f Frame,
    taken: Room,
    contours: Room,
    /// Each marker's centre and reach.
    markers: Vec<(Point, f64)>,
    /// The points that have a label of their own.
    named: Vec<Point>,
    /// The caption, the inset and the labels so far, which no leader may cross.
    texts: Vec<Patch>,
    /// The highest that a label may reach.
    top: f64,
}

struct Choice {
    cost: f64,
    patch: Patch,
    leader: Option<[Point; 2]>,
    side: Side,
}

impl<'f> Layout<'f> {
    fn new(figure: &Figure, frame: &'f Frame) -> Self {
        let [mut taken, mut contours] = [(); 2].map(|()| Room::new(frame.size));
        for (lines, is_backdrop) in [(&figure.backdrop, true), (&figure.lines, false)] {
            for line in lines {
                let room = match line.stroke {
                    Stroke::Tint => continue,
                    Stroke::Faint if is_backdrop => &mut contours,
                    _ => &mut taken,
                };
                for piece in frame.pieces_of(&line.points) {
                    room.take_line(&piece);
                }
            }
        }
        let shown = figure
            .markers
            .iter()
            .filter(|marker| frame.contains(marker.at));
        let markers: Vec<(Point, f64)> = shown
            .map(|marker| (frame.to_pixel(marker.at), reach_of(marker, figure, frame)))
            .collect();
        for &(centre, reach) in &markers {
            taken.take(Patch {
                centre,
                reach: [reach; 2],
            });
        }
        let theme = frame.theme;
        let caption = frame.caption.iter().enumerate().map(|(row, line)| {
            let [left, middle] = frame.caption_start(row);
            let reach = [
                0.5 * theme.text_width(line, Face::Caption),
                0.5 * theme.size_of(Face::Caption),
            ];
            Patch {
                centre: [left + reach[0], middle],
                reach,
            }
        });
        let patch_of = |window| Patch::between(frame.corners_of(window));
        let inset = figure.inset.iter().map(|inset| patch_of(inset.place));
        let texts: Vec<Patch> = caption.chain(inset).collect();
        let source = figure.inset.iter().map(|inset| patch_of(inset.source));
        texts
            .iter()
            .copied()
            .chain(source)
            .for_each(|patch| taken.take(patch));
        // A strip that is not tinted is open sky, with room beside the caption.
        let is_tinted = figure.raster.as_ref().and_then(Raster::tint).is_some();
        let names_a_point =
            |label: &&Label| matches!(label.placing, Placing::Near) && frame.contains(label.at);
        let named = figure.labels.iter().filter(names_a_point);
        Self {
            frame,
            taken,
            contours,
            markers,
            named: named.map(|label| frame.to_pixel(label.at)).collect(),
            texts,
            top: frame.corner[1] - if is_tinted { 0.0 } else { frame.strip },
        }
    }

    fn best_place(&self, label: &Label, earlier_side: Option<Side>) -> Option<Choice> {
        let (frame, theme) = (self.frame, self.frame.theme);
        let reach = [
            0.5 * theme.text_width(&label.text, label.face()) + 1.0,
            0.56 * theme.size_of(label.face()),
        ];
        let (others, sides, gaps): (&[Point], &[Side], &[f64]) = match &label.placing {
            Placing::Near | Placing::Steady => (&[], &SIDES, &GAPS),
            Placing::Toward(side) => (&[], std::slice::from_ref(side), &GAPS[..2]),
            Placing::Along(others) | Placing::Within(others) => (others, &SIDES[..8], &GAPS[..5]),
        };
        let spots = [&label.at].into_iter().chain(others);
        let spots: Vec<Point> = spots
            .filter(|&&spot| frame.contains(spot))
            .map(|&spot| frame.to_pixel(spot))
            .collect();
        if matches!(label.placing, Placing::Within(_)) {
            let mut centred = spots
                .iter()
                .map(|&centre| self.kept_inside(Patch { centre, reach }));
            if let Some(patch) = centred.find(|&patch| self.has_room_for(patch)) {
                return Some(Choice {
                    cost: 0.0,
                    patch,
                    leader: None,
                    side: [0.0; 2],
                });
            }
        }
        let mut best: Option<Choice> = None;
        for &gap in gaps {
            for (spot_rank, &spot) in spots.iter().enumerate() {
                let radius = self.radius_at(spot);
                for (side_rank, &side) in sides.iter().enumerate() {
                    let jumps = earlier_side.is_some_and(|earlier| earlier != side);
                    let cost = gap
                        + RANK_COST * (spot_rank + side_rank) as f64
                        + if jumps { JUMP_COST } else { 0.0 };
                    let to_beat = best.as_ref().map_or(f64::INFINITY, |best| best.cost);
                    if cost >= to_beat {
                        continue;
                    }
                    let away = radius + gap * theme.zoom;
                    let centre = [0, 1].map(|axis| spot[axis] + side[axis] * (away + reach[axis]));
                    let patch = self.kept_inside(Patch { centre, reach });
                    if let Some((faults, leader)) = self.judge(patch, spot, radius)
                        && cost + faults < to_beat
                    {
                        best = Some(Choice {
                            cost: cost + faults,
                            patch,
                            leader,
                            side,
                        });
                    }
                }
            }
        }
        best
    }

    /// The reach of the largest marker at `spot`.
    fn radius_at(&self, spot: Point) -> f64 {
        let there = self
            .markers
            .iter()
            .filter(|marker| distance(marker.0, spot) <= SAME);
        there.map(|marker| marker.1).fold(0.0, f64::max)
    }

    fn kept_inside(&self, Patch { centre, reach }: Patch) -> Patch {
        let (near, far) = ([self.frame.corner[0], self.top], self.frame.far_corner());
        let inside = |axis: usize| {
            let margin = reach[axis] + CLEARANCE;
            centre[axis]
                .min(far[axis] - margin)
                .max(near[axis] + margin)
        };
        Patch {
            centre: [0, 1].map(inside),
            reach,
        }
    }

    fn has_room_for(&self, patch: Patch) -> bool {
        patch.centre[0] + patch.reach[0] <= self.frame.size[0]
            && self.taken.is_free(patch.widened(CLEARANCE))
    }

    /// What speaks against `patch` for the label of `spot`, and the leader that it needs. `None` if
    /// either would cover something.
    fn judge(&self, patch: Patch, spot: Point, radius: f64) -> Option<(f64, Option<[Point; 2]>)> {
        if !self.has_room_for(patch) {
            return None;
        }
        let gap = patch.gap_to(spot);
        let is_in_doubt = self.named.iter().any(|&other| {
            distance(other, spot) > SAME
                && (patch.gap_to(other) < CLEAR * gap + SAME
                    || distance(other, patch.centre) < distance(spot, patch.centre))
        });
        let cost_if = |applies: bool, cost: f64| if applies { cost } else { 0.0 };
        let cost =
            cost_if(is_in_doubt, DOUBT_COST) + cost_if(!self.contours.is_free(patch), CONTOUR_COST);
        // Diagonally, the corner of a marker's box is what the label stands beside.
        let around = Patch {
            centre: spot,
            reach: [radius; 2],
        };
        let from = patch.nearest_to(spot);
        let is_far = around.gap_to(from) > WIDEST_PLAIN_GAP * self.frame.theme.zoom;
        if !(is_in_doubt || is_far) || gap <= radius {
            return Some((cost, None));
        }
        let leader = [from, between(spot, from, radius / gap)];
        let steps = along(&leader, SAME);
        let is_on_a_text = |&step: &Point| self.texts.iter().any(|text| text.gap_to(step) < SAME);
        let is_on_a_line = |&centre: &Point| {
            around.gap_to(centre) > 2.0 * SAME
                && !self.taken.is_free(Patch {
                    centre,
                    reach: [1.0; 2],
                })
        };
        let cost = cost + cost_if(steps.iter().any(is_on_a_line), CROSSING_COST);
        (!steps.iter().any(is_on_a_text)).then_some((cost, Some(leader)))
    }
}
