//! Finds each label a place that covers as little as possible, and leaves no doubt about what it
//! names.

use super::clip::clip;
use super::figure::{Figure, Label, Placing, Point};
use super::frame::Frame;

#[derive(Clone, Copy)]
pub struct Patch {
    pub centre: Point,
    /// Half the width and half the height.
    pub reach: [f64; 2],
}

impl Patch {
    fn overlaps(self, other: Self) -> bool {
        (0..2).all(|axis| {
            (self.centre[axis] - other.centre[axis]).abs() < self.reach[axis] + other.reach[axis]
        })
    }

    fn nearest_to(self, point: Point) -> Point {
        [0, 1].map(|axis| {
            point[axis]
                .max(self.centre[axis] - self.reach[axis])
                .min(self.centre[axis] + self.reach[axis])
        })
    }

    fn gap_to(self, point: Point) -> f64 {
        distance(self.nearest_to(point), point)
    }
}

pub struct Placed<'a> {
    pub label: &'a Label,
    pub patch: Patch,
    /// A line to its marker, where nearness alone does not tell which that is.
    pub leader: Option<[Point; 2]>,
}

const SIDES: [Point; 8] = [
    [1.0, 0.0],
    [1.0, -1.0],
    [1.0, 1.0],
    [0.0, 1.0],
    [0.0, -1.0],
    [-1.0, 0.0],
    [-1.0, 1.0],
    [-1.0, -1.0],
];
/// In pixels between a point and its label.
const GAPS: [f64; 2] = [11.0, 26.0];
/// Points that are this close are one to the eye.
const SAME: f64 = 2.0;
const LABEL_COST: f64 = 1000.0;
/// For lying as near to another label's point as to its own. That is worse than covering a line.
const DOUBT_COST: f64 = 120.0;
/// For each curve under the label of one, which it could be taken to name.
const CURVE_COST: f64 = 40.0;
/// Another point raises doubt unless it is this many times as far from a label as the label's own.
const CLEAR: f64 = 1.3;

fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// `lines` are the figure's lines in pixels. A label that could only lie on another is left out.
pub fn place<'a>(figure: &'a Figure, frame: &Frame, lines: &[Vec<Point>]) -> Vec<Placed<'a>> {
    let (zoom, em) = (frame.theme.zoom, frame.theme.font_size());
    let marked = figure.markers.iter().map(|marker| {
        (
            Patch {
                centre: frame.to_pixel(marker.at),
                reach: [marker.radius * zoom; 2],
            },
            marker.radius * marker.radius,
        )
    });
    let mut obstacles: Vec<(Patch, f64)> = marked.collect();
    let step = 5.0f64.max(lines.iter().map(Vec::len).sum::<usize>() as f64 / 200.0);
    obstacles.extend(
        lines
            .iter()
            .flat_map(|line| along(line, step))
            .map(|centre| {
                (
                    Patch {
                        centre,
                        reach: [1.0; 2],
                    },
                    3.0,
                )
            }),
    );
    let shown = || {
        figure
            .labels
            .iter()
            .filter(|label| frame.contains(label.at))
    };
    let named: Vec<Point> = shown()
        .filter(|label| matches!(label.placing, Placing::Near))
        .map(|label| frame.to_pixel(label.at))
        .collect();
    let names_curves = shown().any(|label| matches!(label.placing, Placing::OnCurve(_)));
    let pieces = figure
        .backdrop
        .iter()
        .filter(|_| names_curves)
        .flat_map(|line| clip(&line.points, frame.window));
    let curves: Vec<Vec<Point>> = pieces
        .map(|piece| {
            along(
                &piece
                    .into_iter()
                    .map(|at| frame.to_pixel(at))
                    .collect::<Vec<Point>>(),
                em,
            )
        })
        .collect();
    let curves_under = |patch: Patch| {
        let is_under = |&centre: &Point| {
            patch.overlaps(Patch {
                centre,
                reach: [SAME; 2],
            })
        };
        curves
            .iter()
            .filter(|curve| curve.iter().any(is_under))
            .count() as f64
    };

    let mut placed = Vec::new();
    for label in shown() {
        let (anchor, reach) = (
            frame.to_pixel(label.at),
            [0.5 * frame.theme.text_width(&label.text) + 2.0, 0.62 * em],
        );
        let patch_at = |centre: Point| {
            let inside = |axis: usize| {
                // Runs end at the right edge, so their names may use the margin there.
                let last = frame.corner[axis] + frame.extent[axis] - reach[axis]
                    + if axis == 0 { em } else { 0.0 };
                centre[axis]
                    .min(last)
                    .max(frame.corner[axis] + reach[axis] + 1.0)
            };
            Patch {
                centre: [0, 1].map(inside),
                reach,
            }
        };
        let is_in_doubt = |patch: Patch| {
            named
                .iter()
                .filter(|&&other| distance(other, anchor) > SAME)
                .any(|&other| {
                    patch.gap_to(other) < CLEAR * patch.gap_to(anchor) + SAME
                        || distance(other, patch.centre) < distance(anchor, patch.centre)
                })
        };
        let beside = |gap: f64, side: Point| {
            let gap = if side.contains(&0.0) { gap } else { 0.7 * gap };
            let patch =
                patch_at([0, 1].map(|axis| anchor[axis] + side[axis] * (gap * zoom + reach[axis])));
            (
                0.2 * gap + if is_in_doubt(patch) { DOUBT_COST } else { 0.0 },
                patch,
            )
        };
        let candidates: Vec<(f64, Patch)> = match &label.placing {
            Placing::Near => GAPS
                .into_iter()
                .flat_map(|gap| SIDES.map(|side| beside(gap, side)))
                .collect(),
            Placing::Left => vec![beside(0.4 * GAPS[0], [-1.0, 0.0])],
            Placing::OnCurve(others) => {
                let spots = [&label.at]
                    .into_iter()
                    .chain(others)
                    .map(|&spot| frame.to_pixel(spot));
                // As a last resort, it stands on the curve like a word on a line.
                let raised = |(rank, [x, y]): (usize, Point)| {
                    [
                        (rank as f64, [x, y]),
                        (
                            rank as f64 + 2.0 * DOUBT_COST,
                            [x, y - reach[1] - 3.0 * SAME],
                        ),
                    ]
                };
                let fits = |&(_, centre): &(f64, Point)| {
                    let patch = patch_at(centre);
                    distance(patch.centre, centre) <= SAME
                        && named.iter().all(|&point| patch.gap_to(point) > 2.0 * SAME)
                };
                let priced = |(cost, centre)| {
                    (
                        cost + CURVE_COST * curves_under(patch_at(centre)),
                        patch_at(centre),
                    )
                };
                spots
                    .enumerate()
                    .flat_map(raised)
                    .filter(fits)
                    .map(priced)
                    .collect()
            }
        };
        let with_cover = |(cost, patch): (f64, Patch)| {
            let covered = obstacles
                .iter()
                .filter(|obstacle| obstacle.0.overlaps(patch));
            (
                cost + covered.map(|obstacle| obstacle.1).sum::<f64>(),
                patch,
            )
        };
        let allowed = candidates
            .into_iter()
            .map(with_cover)
            .filter(|candidate| candidate.0 < LABEL_COST);
        let Some((_, patch)) = allowed.min_by(|a, b| a.0.total_cmp(&b.0)) else {
            continue;
        };
        let needs_leader = matches!(label.placing, Placing::Near)
            && (is_in_doubt(patch) || patch.gap_to(anchor) > 1.5 * GAPS[0] * zoom)
            && figure.markers.iter().any(|marker| marker.at == label.at);
        obstacles.push((patch, LABEL_COST));
        placed.push(Placed {
            label,
            patch,
            leader: needs_leader.then(|| [patch.nearest_to(anchor), anchor]),
        });
    }
    placed
}

/// Points at even distances along a line, the first at its beginning.
pub fn along(line: &[Point], step: f64) -> Vec<Point> {
    let (mut points, mut ahead) = (Vec::new(), 0.0);
    for ends in line.windows(2) {
        let length = (ends[1][0] - ends[0][0]).hypot(ends[1][1] - ends[0][1]);
        while ahead < length {
            points.push(
                [0, 1].map(|axis| ends[0][axis] + ahead / length * (ends[1][axis] - ends[0][axis])),
            );
            ahead += step;
        }
        ahead -= length;
    }
    points
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::range::AxisRange;
    use crate::plot::figure::{Axis, Shape, Stroke};
    use crate::plot::theme::{Ink, Theme};

    fn blank() -> (Figure, Frame) {
        let axis = Axis::linear("", AxisRange::new(0.0, 1.0));
        let figure = Figure::new(axis.clone(), axis);
        let frame = Frame::new(
            &figure,
            [340.0, 260.0],
            Theme {
                dark: false,
                zoom: 1.0,
            },
            None,
        );
        (figure, frame)
    }

    #[test]
    fn a_label_is_nearest_to_its_own_point_or_is_joined_to_it() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..100 {
            let (mut figure, frame) = blank();
            let points = [(); 6].map(|()| [rng.f64(), rng.f64()]);
            for point in points {
                figure.marker(point, Shape::Ring, Ink::Text, 4.0);
                figure.label(point, "KKT point 5", Ink::Text);
            }
            let placed = place(&figure, &frame, &[]);
            assert!(placed.len() >= 5);
            for Placed { label, patch, .. } in
                placed.into_iter().filter(|placed| placed.leader.is_none())
            {
                let away = |point: Point| distance(frame.to_pixel(point), patch.centre);
                assert!(
                    points
                        .iter()
                        .all(|&point| away(point) + SAME >= away(label.at)),
                    "{points:?}"
                );
            }
        }
    }

    #[test]
    fn the_label_of_a_curve_stays_on_it_when_its_place_is_taken() {
        let (mut figure, frame) = blank();
        let (taken, at_edge, free) = ([0.5, 0.5], [0.99, 0.5], [0.3, 0.8]);
        for others in [Vec::new(), vec![at_edge, free]] {
            let placing = Placing::OnCurve(others);
            figure.labels.push(Label {
                at: taken,
                text: "f = −0.2".into(),
                ink: Ink::Muted,
                placing,
            });
        }
        let centres: Vec<Point> = place(&figure, &frame, &[])
            .iter()
            .map(|placed| placed.patch.centre)
            .collect();
        assert_eq!(centres, [taken, free].map(|spot| frame.to_pixel(spot)));
    }

    #[test]
    fn the_label_of_a_curve_avoids_its_neighbour_and_never_hides_a_named_point() {
        let (mut figure, frame) = blank();
        let (crowded, alone) = ([0.5, 0.8], [0.5, 0.2]);
        figure.line([[0.5, 0.0], [0.5, 1.0]], Ink::Muted, Stroke::Faint);
        figure.line([[0.55, 0.5], [0.55, 1.0]], Ink::Muted, Stroke::Faint);
        figure.settle_lines();
        let placing = Placing::OnCurve(vec![alone]);
        figure.labels.push(Label {
            at: crowded,
            text: "f = −0.2".into(),
            ink: Ink::Muted,
            placing,
        });
        assert_eq!(
            place(&figure, &frame, &[])[0].patch.centre,
            frame.to_pixel(alone)
        );
        figure.label(alone, "solution", Ink::Text);
        assert_eq!(
            place(&figure, &frame, &[])[0].patch.centre,
            frame.to_pixel(crowded)
        );
    }
}
