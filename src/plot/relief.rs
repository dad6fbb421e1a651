//! Tilts a landscape into a surface. Its height is its shading, the logarithm of the merit, and the
//! path lies on it.

pub use super::raster::Pose;

use super::clip::{along, clip};
use super::figure::{Axis, Figure, Label, Placing, Point, Scale, Shape, Stroke};
use super::raster::{CEILING, FLOOR, HEIGHT, Levels, Raster, Relief, bilinear, projection};
use super::theme::Ink;
use super::ticks::ticks;
use crate::analysis::range::AxisRange;

/// The room for the labels of the height, left of the surface.
const MARGIN: f64 = 0.45;
/// Lines are laid on it in pieces of this share of an axis.
const PIECE: f64 = 0.01;

/// A figure that is no landscape comes back as it is. `quantity` names the height.
pub fn tilted(flat: Figure, pose: Pose, quantity: &str) -> Figure {
    let Some(Raster::Terraces(landscape)) = &flat.raster else {
        return flat;
    };
    let (window, project) = (flat.window(), projection(pose));
    let to_shares = |point: Point| [0, 1].map(|axis| window[axis].share(point[axis]));
    let seen = |shares: Point, level: f32| {
        let [x, y, _] = project(shares, level);
        [x, y]
    };
    let height = |node: usize| f64::from(landscape.heights[node].clamp(FLOOR, CEILING));
    let draped = |shares: Point| seen(shares, bilinear(landscape.size, shares, height) as f32);

    let (rise, run) = pose[1].to_radians().sin_cos();
    let (wide, high) = (
        1.5,
        std::f64::consts::SQRT_2 * rise + 0.5 * HEIGHT * run + 0.16,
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
    for (level, text) in height_ticks(landscape.levels) {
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
        let drape = |spots: &[Point]| spots.iter().map(|&at| draped(to_shares(at))).collect();
        let placing = match &label.placing {
            Placing::Along(spots) => Placing::Along(drape(spots)),
            other => other.clone(),
        };
        figure.label_placed(draped(to_shares(label.at)), &label.text, label.ink, placing);
    }
    let landscape = landscape.clone();
    Figure {
        raster: Some(Raster::Relief(Relief { landscape, pose })),
        caption: flat.caption,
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
