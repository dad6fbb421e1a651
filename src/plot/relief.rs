//! Tilts a landscape into a surface. Its height is its shading, the logarithm of the merit, and the
//! path lies on it.

pub use super::raster::Pose;

use super::clip::{along, clip};
use super::figure::{Axis, Figure, Line, Placing, Point, Scale, Shape, Stroke};
use super::raster::{
    CEILING, FLOOR, HEIGHT, Landscape, Levels, Raster, Relief, bilinear, projection, sight_line,
};
use super::theme::Ink;
use super::ticks::ticks;
use crate::analysis::range::{AxisRange, Window};

/// Half the diagonal of the square that the surface stands on.
const REACH: f64 = std::f64::consts::SQRT_2;
/// The room for labels: left of the surface, right of it, and above and below.
const MARGINS: [f64; 3] = [0.45, 0.2, 0.16];
/// Lines are laid on it in pieces of this share of an axis.
const PIECE: f64 = 0.01;
const LEFT: Placing = Placing::Toward([-1.0, 0.0]);

/// A figure that is no landscape comes back as it is. `quantity` names the height.
pub fn tilted(flat: Figure, pose: Pose, quantity: &str) -> Figure {
    let Some(Raster::Terraces(landscape)) = &flat.raster else {
        return flat;
    };
    let (rise, run) = pose[1].to_radians().sin_cos();
    let high = REACH * rise + 0.5 * HEIGHT * run + MARGINS[2];
    let [across, up] = [
        AxisRange::new(-REACH - MARGINS[0], REACH + MARGINS[1]),
        AxisRange::new(-high, high),
    ]
    .map(|range| Axis::new("", range, Scale::Blank));
    let mut figure = Figure::new(across, up);
    let slant = Slant {
        landscape,
        window: flat.window(),
        pose,
        project: &projection(pose),
    };
    slant.draw_axes(&mut figure, &flat.axes, quantity);
    figure.settle_lines();
    slant.draw_contents(&mut figure, &flat);
    let landscape = landscape.clone();
    Figure {
        raster: Some(Raster::Relief(Relief { landscape, pose })),
        caption: flat.caption,
        ..figure
    }
}

/// Places on the landscape are given in shares of its axes.
struct Slant<'a> {
    landscape: &'a Landscape,
    window: Window,
    pose: Pose,
    project: &'a dyn Fn(Point, f32) -> [f64; 3],
}

impl Slant<'_> {
    fn shares_of(&self, point: Point) -> Point {
        [0, 1].map(|axis| self.window[axis].share(point[axis]))
    }

    fn level_at(&self, shares: Point) -> f64 {
        let Landscape { size, heights, .. } = self.landscape;
        bilinear(*size, shares, |node| {
            heights[node].clamp(FLOOR, CEILING).into()
        })
    }

    fn seen(&self, shares: Point, level: f32) -> Point {
        let [x, y, _] = (self.project)(shares, level);
        [x, y]
    }

    fn draped(&self, shares: Point) -> Point {
        self.seen(shares, self.level_at(shares) as f32)
    }

    /// Whether a nearer part of the surface stands before it.
    fn is_hidden(&self, shares: Point) -> bool {
        const STEPS: u8 = 60;
        /// In terraces. A line that only grazes the surface would flicker in and out of sight.
        const GRAZING: f64 = 0.4;
        let (level, (way, climb)) = (self.level_at(shares), sight_line(self.pose));
        (1..=STEPS)
            .map(|step| 2.0 * REACH * f64::from(step) / f64::from(STEPS))
            .map(|length| {
                (
                    [0, 1].map(|axis| shares[axis] + length * way[axis]),
                    level + length * climb,
                )
            })
            .take_while(|(at, _)| at.iter().all(|share| (0.0..=1.0).contains(share)))
            .any(|(at, sight)| self.level_at(at) > sight + GRAZING)
    }

    /// Its hidden parts are faint.
    fn lay(&self, figure: &mut Figure, line: &Line) {
        for piece in clip(&line.points, self.window) {
            let corners: Vec<Point> = piece.into_iter().map(|at| self.shares_of(at)).collect();
            let steps = corners.windows(2).flat_map(|ends| along(ends, PIECE));
            let steps = steps.chain(corners.last().copied());
            let steps: Vec<(Point, bool)> = steps
                .map(|at| (self.draped(at), self.is_hidden(at)))
                .collect();
            let mut joint = None;
            for part in steps.chunk_by(|a, b| a.1 == b.1) {
                let stroke = if part[0].1 {
                    Stroke::Faint
                } else {
                    line.stroke
                };
                figure.line(
                    joint.into_iter().chain(part.iter().map(|step| step.0)),
                    line.ink,
                    stroke,
                );
                joint = part.last().map(|step| step.0);
            }
        }
    }

    fn draw_contents(&self, figure: &mut Figure, flat: &Figure) {
        let draped = |point: Point| self.draped(self.shares_of(point));
        flat.backdrop
            .iter()
            .chain(&flat.lines)
            .for_each(|line| self.lay(figure, line));
        for mark in &flat.markers {
            if mark.shape != Shape::Bead || !self.is_hidden(self.shares_of(mark.at)) {
                figure.marker(draped(mark.at), mark.shape, mark.ink, mark.radius);
            }
        }
        for label in flat.labels.iter().filter(|label| flat.contains(label.at)) {
            let placing = match &label.placing {
                Placing::Along(spots) => {
                    Placing::Along(spots.iter().copied().map(draped).collect())
                }
                other => other.clone(),
            };
            figure.label_placed(draped(label.at), &label.text, label.ink, placing);
        }
        figure.targets = flat
            .targets
            .iter()
            .map(|&(at, iteration)| (draped(at), iteration))
            .collect();
    }

    /// The corner of the base for which `measure` of its projection is greatest.
    fn corner_by(&self, measure: fn([f64; 3]) -> f64) -> Point {
        let of = |corner: &Point| measure((self.project)(*corner, FLOOR));
        let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].into_iter();
        corners
            .max_by(|a, b| of(a).total_cmp(&of(b)))
            .unwrap_or_default()
    }

    fn draw_axes(&self, figure: &mut Figure, axes: &[Axis; 2], quantity: &str) {
        let tick = |figure: &mut Figure, at: Point, text: &str, placing: Placing| {
            figure.marker(at, Shape::Dot, Ink::Muted, 1.6);
            figure.label_placed(at, text, Ink::Muted, placing);
        };
        // Nothing of the surface lies left of this corner, so its labels are clear of it.
        let leftmost = self.corner_by(|at| -at[0]);
        let on_pole = |level: f32| self.seen(leftmost, level);
        figure.line(
            [FLOOR, CEILING + 1.0].map(on_pole),
            Ink::Muted,
            Stroke::Thin,
        );
        figure.label_placed(
            on_pole(CEILING + 1.0),
            quantity,
            Ink::Text,
            Placing::Toward([0.0, -1.0]),
        );
        for (level, text) in height_ticks(self.landscape.levels) {
            tick(figure, on_pole(level), &text, LEFT);
        }
        // The two edges of the base that face the eye carry the axes.
        let nearest = self.corner_by(|at| at[2]);
        for (index, axis) in axes.iter().enumerate() {
            let on_edge = |share: f64| {
                let mut shares = nearest;
                shares[index] = share;
                self.seen(shares, FLOOR)
            };
            let outward = Placing::Toward([on_edge(0.5)[0].signum(), 1.0]);
            figure.line([0.0, 1.0].map(on_edge), Ink::Muted, Stroke::Thin);
            let ticks = ticks(axis, 5);
            for (value, text) in ticks.first().into_iter().chain(ticks.last()) {
                tick(
                    figure,
                    on_edge(axis.range.share(*value)),
                    text,
                    outward.clone(),
                );
            }
            // A long title may find no room there, and must not be left out.
            let is_short = axis.title.chars().count() <= 3;
            figure.label_placed(
                on_edge(0.5),
                &axis.title,
                Ink::Text,
                if is_short { outward } else { Placing::Near },
            );
        }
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
