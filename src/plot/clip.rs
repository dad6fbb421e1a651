//! Cuts a line: into even steps, and at the edge of the plot. Left to plotters, outside points would
//! be clamped, which bends it.

use super::figure::Point;
use crate::analysis::range::Window;

/// The pieces of the line through `points` that lie within `window`.
pub fn clip(points: &[Point], window: Window) -> Vec<Vec<Point>> {
    let mut pieces: Vec<Vec<Point>> = Vec::new();
    for [from, to] in points
        .windows(2)
        .filter_map(|ends| clip_segment([ends[0], ends[1]], window))
    {
        match pieces.last_mut() {
            Some(piece) if piece.last() == Some(&from) => piece.push(to),
            _ => pieces.push(vec![from, to]),
        }
    }
    pieces
}

/// The part of a polygon within `window` (Sutherland and Hodgman, 1974).
pub fn clip_polygon(corners: &[Point], window: Window) -> Vec<Point> {
    let mut corners = corners.to_vec();
    for (axis, range) in window.into_iter().enumerate() {
        for (edge, outward) in [(range.low(), -1.0), (range.high(), 1.0)] {
            let (is_inside, mut kept) = (
                |point: Point| outward * (point[axis] - edge) <= 0.0,
                Vec::new(),
            );
            for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                let share = (edge - from[axis]) / (to[axis] - from[axis]);
                kept.extend(is_inside(from).then_some(from));
                kept.extend(
                    (is_inside(from) != is_inside(to))
                        .then(|| [0, 1].map(|k| from[k] + share * (to[k] - from[k]))),
                );
            }
            corners = kept;
        }
    }
    corners
}

/// Points at even distances along a line, the first at its beginning.
pub fn along(line: &[Point], step: f64) -> Vec<Point> {
    let (mut points, mut ahead) = (Vec::new(), 0.0);
    for ends in line.windows(2) {
        let length = distance(ends[0], ends[1]);
        while ahead < length {
            points.push(between(ends[0], ends[1], ahead / length));
            ahead += step;
        }
        ahead -= length;
    }
    points
}

pub fn distance(a: Point, b: Point) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

pub fn between(from: Point, to: Point, share: f64) -> Point {
    [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))
}

fn clip_segment(mut ends: [Point; 2], window: Window) -> Option<[Point; 2]> {
    if !ends.as_flattened().iter().all(|value| value.is_finite()) {
        return None;
    }
    for (axis, range) in window.into_iter().enumerate() {
        for (edge, outward) in [(range.low(), -1.0), (range.high(), 1.0)] {
            let outside = match ends.map(|end| outward * (end[axis] - edge) > 0.0) {
                [true, true] => return None,
                [false, false] => continue,
                [first, _] => usize::from(!first),
            };
            // Measured from the inner end, which keeps the precision when the outer one is far
            // away.
            let (inner, outer, other) = (ends[1 - outside], ends[outside], 1 - axis);
            let share = (edge - inner[axis]) / (outer[axis] - inner[axis]);
            ends[outside][other] = inner[other] + share * (outer[other] - inner[other]);
            ends[outside][axis] = edge;
        }
    }
    ends.as_flattened()
        .iter()
        .all(|value| value.is_finite())
        .then_some(ends)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::range::AxisRange;

    #[test]
    fn a_path_that_leaves_is_cut_and_not_bent() {
        let window = [AxisRange::new(0.0, 1.0); 2];
        let path = [
            [0.5, 0.5],
            [2.5, 1.0],
            [0.5, 0.0],
            [f64::NAN, 0.0],
            [0.0, 0.0],
            [1e200, 5e199],
        ];
        let expected = [
            vec![[0.5, 0.5], [1.0, 0.625]],
            vec![[1.0, 0.25], [0.5, 0.0]],
            vec![[0.0, 0.0], [1.0, 0.5]],
        ];
        assert_eq!(clip(&path, window), expected);
        assert!(clip(&[[-1.0, 0.5], [0.5, 3.0]], window).is_empty());
    }
}
