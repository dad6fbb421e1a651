//! Tilts a landscape into a surface. Its height is its shading, the logarithm of the merit, and the
//! path lies on it.

use serde::{Deserialize, Serialize};

use super::clip::clip;
use super::figure::{Axis, DRAG_HINT, Figure, Label, Placing, Point, Scale, Shape, Stroke};
use super::labels::along;
use super::raster::{BANDS, Color, FLOOR, Levels, Raster, bilinear, blend, opaque};
use super::theme::Ink;
use super::ticks::ticks;
use crate::analysis::range::{AxisRange, Window};

/// Above the highest band, the surface is cut off level.
const CEILING: f32 = BANDS + 2.0;
/// The surface stands on the square [−1, 1]², and is this high.
const HEIGHT: f64 = 1.1;
/// The room for the labels of the height, left of the surface.
const MARGIN: f64 = 0.45;
/// Lines are laid on it in pieces of this share of an axis.
const PIECE: f64 = 0.01;

/// In degrees: the turn about the upright axis, and how far above the horizon the eye is.
#[tsify::declare]
pub type Pose = [f64; 2];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Relief {
    size: usize,
    heights: Vec<f32>,
    pub levels: Levels,
    pose: Pose,
}

/// The place on the screen and the nearness to the eye of a point at `shares` of the axes and at
/// the height `level`.
fn projection([turn, tilt]: Pose) -> impl Fn(Point, f32) -> [f64; 3] {
    let ((sin, cos), (rise, run)) = (turn.to_radians().sin_cos(), tilt.to_radians().sin_cos());
    move |shares, level| {
        let [u, v] = shares.map(|share| 2.0 * share - 1.0);
        let z = HEIGHT * (f64::from((level - FLOOR) / (CEILING - FLOOR)) - 0.5);
        let away = u * sin + v * cos;
        [
            u * cos - v * sin,
            away * rise + z * run,
            z * rise - away * run,
        ]
    }
}

/// A figure that is no landscape comes back as it is. `quantity` names the height.
pub fn tilted(flat: Figure, pose: Pose, quantity: &str) -> Figure {
    let Some(Raster::Contours {
        size,
        heights,
        levels,
    }) = &flat.raster
    else {
        return flat;
    };
    let heights = heights
        .iter()
        .map(|height| height.clamp(FLOOR, CEILING))
        .collect();
    let (relief, window, project) = (
        Relief {
            size: *size,
            heights,
            levels: *levels,
            pose,
        },
        flat.window(),
        projection(pose),
    );
    let to_shares = |point: Point| [0, 1].map(|axis| window[axis].share(point[axis]));
    let seen = |shares: Point, level: f32| {
        let [x, y, _] = project(shares, level);
        [x, y]
    };
    let draped = |shares: Point| {
        seen(
            shares,
            bilinear(relief.size, shares, |node| relief.heights[node].into()) as f32,
        )
    };

    let (rise, run) = pose[1].to_radians().sin_cos();
    let (wide, high) = (
        1.5,
        std::f64::consts::SQRT_2 * rise + 0.5 * HEIGHT * run + 0.1,
    );
    let [across, up] = [
        AxisRange::new(-wide - MARGIN, wide),
        AxisRange::new(-high, high),
    ]
    .map(|range| Axis::new("", range, Scale::Blank));
    let mut figure = Figure::new(across, up);
    for line in flat.backdrop.iter().chain(&flat.lines) {
        for piece in clip(&line.points, window) {
            let shares: Vec<Point> = piece.into_iter().map(to_shares).collect();
            let steps = shares
                .windows(2)
                .flat_map(|ends| along(ends, PIECE))
                .chain(shares.last().copied());
            figure.line(steps.map(draped), line.ink, line.stroke);
        }
    }
    flat.markers.iter().for_each(|mark| {
        figure.marker(
            draped(to_shares(mark.at)),
            mark.shape,
            mark.ink,
            mark.radius,
        )
    });
    figure.targets = flat
        .targets
        .iter()
        .map(|&(at, iteration)| (draped(to_shares(at)), iteration))
        .collect();

    // The two edges of the base that face the eye carry the axes.
    let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
    let extreme = |measure: &dyn Fn([f64; 3]) -> f64| {
        corners
            .into_iter()
            .max_by(|&a, &b| measure(project(a, FLOOR)).total_cmp(&measure(project(b, FLOOR))))
            .unwrap_or_default()
    };
    let (nearest, leftmost) = (extreme(&|at| at[2]), extreme(&|at| -at[0]));
    // Nothing of the surface lies left of this corner, so its labels are clear of it.
    let on_pole = |level: f32| seen(leftmost, level);
    let left = |level: f32, text: String, ink: Ink| Label {
        at: on_pole(level),
        text,
        ink,
        placing: Placing::Left,
    };
    figure.line(
        [FLOOR, CEILING + 1.0].map(on_pole),
        Ink::Muted,
        Stroke::Thin,
    );
    figure
        .labels
        .push(left(CEILING + 1.0, quantity.into(), Ink::Text));
    for (level, text) in height_ticks(*levels) {
        figure.marker(on_pole(level), Shape::Dot, Ink::Muted, 1.8);
        figure.labels.push(left(level, text, Ink::Muted));
    }
    for (axis, range) in window.iter().enumerate() {
        let on_edge = |share: f64| {
            seen(
                if axis == 0 {
                    [share, nearest[1]]
                } else {
                    [nearest[0], share]
                },
                FLOOR,
            )
        };
        figure.line([0.0, 1.0].map(on_edge), Ink::Muted, Stroke::Thin);
        figure.label(on_edge(0.5), &flat.axes[axis].title, Ink::Text);
        let ticks = ticks(&flat.axes[axis], 5);
        for (value, text) in ticks.first().into_iter().chain(ticks.last()) {
            figure.marker(on_edge(range.share(*value)), Shape::Dot, Ink::Muted, 1.8);
            figure.label(on_edge(range.share(*value)), text, Ink::Muted);
        }
    }
    for label in &flat.labels {
        figure.label(
            draped(to_shares(label.at)),
            label.text.trim_end_matches(DRAG_HINT),
            label.ink,
        );
    }
    Figure {
        raster: Some(Raster::Relief(relief)),
        ..figure
    }
}

/// Powers of ten, or plain numbers where the surface spans too few of those.
fn height_ticks(levels: Levels) -> Vec<(f32, String)> {
    let [low, high] = [FLOOR, CEILING].map(|level| levels.value(level));
    let decades = ticks(
        &Axis::new("", AxisRange::new(low.log10(), high.log10()), Scale::Log),
        4,
    );
    if decades.len() >= 2 {
        return decades
            .into_iter()
            .map(|(power, text)| (levels.height(10f64.powf(power)), text))
            .collect();
    }
    let plain = ticks(&Axis::linear("", AxisRange::new(low, high)), 4);
    plain
        .into_iter()
        .map(|(value, text)| (levels.height(value), text))
        .collect()
}

impl Relief {
    /// Each triangle of the grid is lit, and banded as the flat picture is. The nearest shows.
    pub(super) fn paint(
        &self,
        [width, height]: [usize; 2],
        shown: Window,
        color: &dyn Fn(Ink) -> Color,
    ) -> Vec<[u8; 4]> {
        let (size, project) = (self.size, projection(self.pose));
        let vertex = |node: usize| {
            let shares = [(node % size) as f64, (size - 1 - node / size) as f64]
                .map(|index| index / (size - 1) as f64);
            let [x, y, nearness] = project(shares, self.heights[node]);
            [
                shown[0].share(x) * width as f64,
                (1.0 - shown[1].share(y)) * height as f64,
                nearness,
                self.heights[node].into(),
            ]
        };
        let vertices: Vec<[f64; 4]> = (0..size * size).map(vertex).collect();
        let (mut pixels, mut nearest) = (
            vec![opaque(color(Ink::Paper)); width * height],
            vec![f64::NEG_INFINITY; width * height],
        );
        let [low, high] = [Ink::Low, Ink::High].map(color);
        for node in (0..size * (size - 1)).filter(|node| node % size + 1 < size) {
            let steepness = HEIGHT as f32 * 0.5 * (size - 1) as f32 / (CEILING - FLOOR);
            let [east, south] = [node + 1, node + size]
                .map(|next| (self.heights[next] - self.heights[node]) * steepness);
            // The light comes from high in the north-west.
            let light = (0.8 + 0.42 * (east + south)) / (1.0 + east * east + south * south).sqrt();
            for corners in [
                [node, node + 1, node + size],
                [node + size + 1, node + size, node + 1],
            ] {
                fill(
                    corners.map(|corner| vertices[corner]),
                    [width, height],
                    |at, nearness, level| {
                        if nearness > nearest[at] {
                            let shade =
                                blend(low, high, (level as f32 + 2.0).floor() / (BANDS + 3.0));
                            let dimmed = blend(
                                shade,
                                [20.0, 28.0, 44.0],
                                0.1 + 0.42 * (0.85 - light).clamp(0.0, 1.0),
                            );
                            (nearest[at], pixels[at]) = (nearness, opaque(dimmed));
                        }
                    },
                );
            }
        }
        pixels
    }
}

/// Calls `emit` for each pixel of a triangle, with the last two entries of its corners
/// interpolated.
fn fill([a, b, c]: [[f64; 4]; 3], size: [usize; 2], mut emit: impl FnMut(usize, f64, f64)) {
    // So that rounding leaves no seam between two triangles.
    const OVERLAP: f64 = -1e-9;
    let area = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
    if !area.is_normal() {
        return;
    }
    let span = |axis: usize| {
        let (least, most) = (
            a[axis].min(b[axis]).min(c[axis]),
            a[axis].max(b[axis]).max(c[axis]),
        );
        least.ceil() as usize..(most as usize + 1).min(size[axis])
    };
    for (x, y) in span(1).flat_map(|y| span(0).map(move |x| (x, y))) {
        let (right, down) = (x as f64 - a[0], y as f64 - a[1]);
        let to_b = (right * (c[1] - a[1]) - (c[0] - a[0]) * down) / area;
        let to_c = ((b[0] - a[0]) * down - right * (b[1] - a[1])) / area;
        if to_b >= OVERLAP && to_c >= OVERLAP && 1.0 - to_b - to_c >= OVERLAP {
            let between = |entry: usize| {
                a[entry] + to_b * (b[entry] - a[entry]) + to_c * (c[entry] - a[entry])
            };
            emit(y * size[0] + x, between(2), between(3));
        }
    }
}
