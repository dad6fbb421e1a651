//! A landscape at a slant, as a lit block. Each column of pixels is a cut through it, which is
//! painted from the front to the back.

use serde::{Deserialize, Serialize};

use super::color::{BLACK, Color, Pixel, blend, channels, opaque, wash};
use super::grid::{Spline, locate};
use super::levels::{CEILING, FLOOR};
use super::terraces::Palette;
use super::{Landscape, Target};
use crate::plot::figure::Point;
use crate::plot::theme::Ink;

/// The surface stands on the square [−1, 1]², and is this high.
pub const HEIGHT: f64 = 0.8;
const HEIGHT_OF_A_TERRACE: f64 = HEIGHT / (CEILING - FLOOR) as f64;
/// The nodes to a side of the grid that is painted.
const NODES: usize = 257;
/// A cut advances by this much of the square, which is about one cell.
const STRIDE: f64 = 2.0 / NODES as f64;
/// Cuts to a CSS pixel, so that a steep outline is smooth.
const CUTS: f64 = 2.0;
/// Light is taken from the slope over this many nodes to each side, which softens a crease.
const LIGHT_REACH: usize = 3;

/// In degrees: the turn about the upright axis, and how far above the horizon the eye is.
#[tsify::declare]
pub type Pose = [f64; 2];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Relief {
    pub landscape: Landscape,
    pub pose: Pose,
}

fn altitude(level: f32) -> f64 {
    HEIGHT_OF_A_TERRACE * f64::from(level - FLOOR) - 0.5 * HEIGHT
}

/// The place on the screen and the nearness to the eye of a point at `shares` of the axes and at
/// the height `level`.
pub fn projection([turn, tilt]: Pose) -> impl Fn(Point, f32) -> [f64; 3] {
    let ((sin, cos), (rise, run)) = (turn.to_radians().sin_cos(), tilt.to_radians().sin_cos());
    move |shares, level| {
        let [u, v] = shares.map(|share| 2.0 * share - 1.0);
        let (away, z) = (u * sin + v * cos, altitude(level));
        [
            u * cos - v * sin,
            away * rise + z * run,
            z * rise - away * run,
        ]
    }
}

/// The line of sight from a point toward the eye: how the shares of the axes and the level change
/// over a unit of its length.
pub fn sight_line([turn, tilt]: Pose) -> (Point, f64) {
    let ((sin, cos), (rise, run)) = (turn.to_radians().sin_cos(), tilt.to_radians().sin_cos());
    (
        [sin, cos].map(|way| -0.5 * way * run),
        rise / HEIGHT_OF_A_TERRACE,
    )
}

/// The surface at one point.
#[derive(Clone, Copy)]
struct Spot {
    level: f32,
    /// The level's change over a unit of the square, to the right of the screen.
    sideways: f32,
    /// From 0 in full light to 1.
    shadow: f32,
}

impl Spot {
    #[inline(always)]
    fn toward(self, other: Self, share: f32) -> Self {
        Self {
            level: self.level + share * (other.level - self.level),
            sideways: self.sideways + share * (other.sideways - self.sideways),
            shadow: self.shadow + share * (other.shadow - self.shadow),
        }
    }
}

/// One column of pixels, from the bottom up. Nothing below the horizon is painted again.
struct Column {
    colors: Vec<Color>,
    paper: Color,
    /// How many cuts share it.
    cuts: f32,
    horizon: f32,
}

impl Column {
    /// Covers it from the horizon up to `top`, with the `color` at each height.
    #[inline(always)]
    fn cover(&mut self, top: f32, color: impl Fn(f32) -> Color) {
        let top = top.min(self.colors.len() as f32);
        while self.horizon < top {
            let pixel = self.horizon as usize;
            let until = top.min((pixel + 1) as f32);
            let (color, share) = (
                color(0.5 * (self.horizon + until)),
                (until - self.horizon) / self.cuts,
            );
            for ((sum, channel), paper) in self.colors[pixel].iter_mut().zip(color).zip(self.paper)
            {
                *sum += share * (channel - paper);
            }
            self.horizon = until;
        }
    }
}

struct Painter {
    spots: Vec<Spot>,
    /// The sine and cosine of the turn, and of the tilt.
    turn: (f64, f64),
    tilt: (f64, f64),
    /// Pixels to a unit, across and up, and the pixel row of the origin.
    pixels: [f64; 2],
    middle: f64,
    palette: Palette,
    darkest: Color,
    /// The colours of the sides that face along each axis.
    walls: [Color; 2],
}

impl Relief {
    /// The surface on a fine grid, lit from high up on the viewer's left.
    fn spots(&self) -> Vec<Spot> {
        let shares = (0..NODES).map(|node| node as f64 / (NODES - 1) as f64);
        let spline = Spline::new(&self.landscape, shares.clone());
        let levels: Vec<f32> = shares
            .flat_map(|down| spline.row(down))
            .map(|value| {
                self.landscape
                    .levels
                    .height_of_tempered(value)
                    .clamp(FLOOR, CEILING)
            })
            .collect();
        let (sin, cos) = (self.pose[0] as f32).to_radians().sin_cos();
        let spot = |node: usize| {
            let slope = |index: usize, stride: usize| {
                let (back, ahead) = (index.min(LIGHT_REACH), (NODES - 1 - index).min(LIGHT_REACH));
                let rise = levels[node + ahead * stride] - levels[node - back * stride];
                let slope = rise / ((back + ahead) as f32 * STRIDE as f32);
                if slope.is_nan() { 0.0 } else { slope }
            };
            let (east, north) = (slope(node % NODES, 1), -slope(node / NODES, NODES));
            let (sideways, away) = (east * cos - north * sin, east * sin + north * cos);
            let [right, back] = [sideways, away].map(|slope| slope * HEIGHT_OF_A_TERRACE as f32);
            let light =
                (0.82 + 0.52 * right + 0.24 * back) / (1.0 + right * right + back * back).sqrt();
            Spot {
                level: levels[node],
                sideways,
                shadow: (0.9 - light).clamp(0.0, 1.0),
            }
        };
        (0..NODES * NODES).map(spot).collect()
    }

    pub(super) fn paint(&self, target: Target) -> Vec<Pixel> {
        let Target {
            size: [width, height],
            window,
            theme,
            scale,
        } = target;
        let (ink, paper) = (self.landscape.ink, channels(theme.color(Ink::Paper)));
        let palette = Palette::new(ink, theme, scale);
        let painter = Painter {
            spots: self.spots(),
            turn: self.pose[0].to_radians().sin_cos(),
            tilt: self.pose[1].to_radians().sin_cos(),
            pixels: [0, 1].map(|axis| target.size[axis] as f64 / window[axis].width()),
            middle: window[1].share(0.0) * height as f64,
            darkest: blend(palette.shades[0], BLACK, 0.5),
            palette,
            walls: [0.2, 0.12]
                .map(|share| blend(wash(theme, Ink::Muted, share), wash(theme, ink, share), 0.5)),
        };
        let cuts = (CUTS / scale).ceil() as usize;
        let mut pixels = vec![opaque(paper); width * height];
        let mut column = Column {
            colors: vec![paper; height],
            paper,
            cuts: cuts as f32,
            horizon: 0.0,
        };
        for x in 0..width {
            column.colors.fill(paper);
            for cut in 0..cuts {
                let share = (x as f64 + (cut as f64 + 0.5) / cuts as f64) / width as f64;
                painter.cut(window[0].at(share), &mut column);
            }
            for (y, &color) in column.colors.iter().rev().enumerate() {
                pixels[y * width + x] = opaque(color);
            }
        }
        pixels
    }
}

impl Painter {
    fn spot_at(&self, sideways: f64, away: f64) -> Spot {
        let (sin, cos) = self.turn;
        let (column, right) = locate(NODES, 0.5 + 0.5 * (sideways * cos + away * sin));
        let (row, down) = locate(NODES, 0.5 - 0.5 * (away * cos - sideways * sin));
        let in_row = |row: usize| {
            let node = row * NODES + column;
            self.spots[node].toward(self.spots[node + 1], right as f32)
        };
        in_row(row).toward(in_row(row + 1), down as f32)
    }

    /// The pixel row of a point, counted from the bottom.
    fn row_of(&self, away: f64, level: f32) -> f32 {
        let (rise, run) = self.tilt;
        (self.middle + self.pixels[1] * (away * rise + altitude(level) * run)) as f32
    }

    /// Paints what is seen at one distance to the right of the middle.
    fn cut(&self, sideways: f64, column: &mut Column) {
        let (sin, cos) = self.turn;
        // How far away the cut meets the two sides that bound each axis.
        let [first, second] =
            [(sideways * cos, sin), (-sideways * sin, cos)].map(|(offset, rate)| {
                let [one, other] = [-1.0, 1.0].map(|side| (side - offset) / rate);
                (one.min(other), one.max(other))
            });
        let (front, back) = (first.0.max(second.0), first.1.min(second.1));
        if !(back - front).is_finite() || front >= back {
            return;
        }
        let mut near = self.spot_at(sideways, front);
        let mut from = self.row_of(front, near.level);
        column.horizon = self.row_of(front, FLOOR).max(0.0);
        if !from.is_nan() {
            column.cover(from, |_| self.walls[usize::from(second.0 > first.0)]);
        }
        let steps = ((back - front) / STRIDE).ceil();
        for step in 1..=steps as usize {
            let away = front + (back - front) * step as f64 / steps;
            let far = self.spot_at(sideways, away);
            let to = self.row_of(away, far.level);
            if from.is_nan() {
                // Behind a gap where the landscape is undefined, the block has another side.
                if !to.is_nan() {
                    column.horizon = column.horizon.max(self.row_of(away, FLOOR));
                    column.cover(to, |_| self.walls[0]);
                }
            } else if to > column.horizon {
                let upward = (far.level - near.level) / (to - from);
                column.cover(to, |row| {
                    self.color(near.toward(far, (row - from) / (to - from)), upward)
                });
            }
            (near, from) = (far, to);
        }
    }

    /// `upward` is the level's change from one pixel to the one above.
    fn color(&self, spot: Spot, upward: f32) -> Color {
        const DEEPEST_SHADOW: f32 = 0.42;
        // A higher point is drawn higher up, which takes back a part of its slope to the side.
        let rows_to_a_level = (HEIGHT_OF_A_TERRACE * self.tilt.1 * self.pixels[1]) as f32;
        let across = spot.sideways / self.pixels[0] as f32 * (1.0 - upward * rows_to_a_level);
        let slope = (across * across + upward * upward).sqrt() + f32::EPSILON;
        let height = spot.level.clamp(FLOOR, CEILING) - FLOOR.floor();
        let terrace = height as usize;
        let above = height - terrace as f32;
        let shade = self
            .palette
            .color(terrace, [above / slope, (1.0 - above) / slope]);
        blend(shade, self.darkest, DEEPEST_SHADOW * spot.shadow)
    }
}
