//! Finds each label a place near its point that covers as little as possible.

use super::figure::{Figure, Label, Point};
use super::frame::Frame;

#[derive(Clone, Copy)]
pub struct Patch {
    pub centre: Point,
    /// Half the width and half the height.
    pub reach: [f64; 2],
}

impl Patch {
    fn overlaps(self, other: Self) -> bool {
        (0..2).all(|axis| (self.centre[axis] - other.centre[axis]).abs() < self.reach[axis] + other.reach[axis])
    }
}

const SIDES: [Point; 8] =
    [[1.0, 0.0], [1.0, -1.0], [1.0, 1.0], [0.0, 1.0], [0.0, -1.0], [-1.0, 0.0], [-1.0, 1.0], [-1.0, -1.0]];
const LABEL_COST: f64 = 1000.0;

/// `lines` are the figure's lines in pixels. A label that could only lie on another is left out.
pub fn place<'a>(figure: &'a Figure, frame: &Frame, lines: &[Vec<Point>]) -> Vec<(&'a Label, Patch)> {
    let (zoom, em) = (frame.theme.zoom, frame.theme.font_size());
    let marked = figure.markers.iter().map(|marker| {
        (Patch { centre: frame.to_pixel(marker.at), reach: [marker.radius * zoom; 2] }, marker.radius * marker.radius)
    });
    let mut obstacles: Vec<(Patch, f64)> = marked.collect();
    let step = 5.0f64.max(lines.iter().map(Vec::len).sum::<usize>() as f64 / 200.0);
    obstacles
        .extend(lines.iter().flat_map(|line| along(line, step)).map(|centre| (Patch { centre, reach: [1.0; 2] }, 3.0)));

    let mut placed = Vec::new();
    for label in figure.labels.iter().filter(|label| frame.contains(label.at)) {
        let (anchor, reach) = (frame.to_pixel(label.at), [0.5 * frame.theme.text_width(&label.text) + 2.0, 0.62 * em]);
        let candidate = |gap: f64, side: Point| {
            let gap = if side.contains(&0.0) { gap } else { 0.7 * gap };
            let centre = [0, 1].map(|axis| {
                let (first, last) =
                    (frame.corner[axis] + reach[axis] + 1.0, frame.corner[axis] + frame.extent[axis] - reach[axis]);
                (anchor[axis] + side[axis] * (gap * zoom + reach[axis])).min(last).max(first)
            });
            let patch = Patch { centre, reach };
            (
                0.2 * gap
                    + obstacles
                        .iter()
                        .filter(|obstacle| obstacle.0.overlaps(patch))
                        .map(|obstacle| obstacle.1)
                        .sum::<f64>(),
                patch,
            )
        };
        let candidates = [11.0, 26.0].into_iter().flat_map(|gap| SIDES.map(|side| candidate(gap, side)));
        if let Some((_, patch)) =
            candidates.filter(|candidate| candidate.0 < LABEL_COST).min_by(|a, b| a.0.total_cmp(&b.0))
        {
            obstacles.push((patch, LABEL_COST));
            placed.push((label, patch));
        }
    }
    placed
}

/// Points at even distances along a line, the first at its beginning.
pub fn along(line: &[Point], step: f64) -> Vec<Point> {
    let (mut points, mut ahead) = (Vec::new(), 0.0);
    for ends in line.windows(2) {
        let length = (ends[1][0] - ends[0][0]).hypot(ends[1][1] - ends[0][1]);
        while ahead < length {
            points.push([0, 1].map(|axis| ends[0][axis] + ahead / length * (ends[1][axis] - ends[0][axis])));
            ahead += step;
        }
        ahead -= length;
    }
    points
}
