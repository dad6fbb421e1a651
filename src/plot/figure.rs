//! A plot as plain data, in the coordinates of its axes and independent of size and theme.

use serde::{Deserialize, Serialize};

use super::raster::Raster;
use super::theme::{Face, Ink};
use crate::analysis::range::{AxisRange, Window};

pub type Point = [f64; 2];

/// How far the arrowheads around a point that can be dragged reach, in pixels.
pub const GRIP_REACH: f64 = 17.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Figure {
    pub axes: [Axis; 2],
    pub raster: Option<Raster>,
    /// During a drag: the raster is that of the figure before, and is not sent again.
    pub keeps_raster: bool,
    /// Whether grid lines are drawn where there is no raster.
    pub has_grid: bool,
    /// Whether a unit is as long across as up. The axes are then widened to fill the plot, at most
    /// to [`overscanned`].
    pub has_equal_scales: bool,
    /// Says what the ground is, in a line of its own at the top.
    pub caption: String,
    /// Whether its margins are the same whatever its ticks say, so that it lines up with another.
    pub is_aligned: bool,
    pub inset: Option<Inset>,
    /// Lines that do not move with the runs. They are painted once, with the axes.
    pub backdrop: Vec<Line>,
    pub lines: Vec<Line>,
    pub markers: Vec<Marker>,
    pub labels: Vec<Label>,
    /// Points that select an iteration.
    pub targets: Vec<(Point, usize)>,
    /// Where the start can be dragged from.
    pub handle: Option<Point>,
}

/// A part of a curve, magnified within the same figure.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Inset {
    /// The box around that part, and the one below it that shows it magnified.
    pub source: Window,
    pub place: Window,
    /// In shares of the room that it has.
    pub curve: Vec<Point>,
    pub finding: String,
    pub ink: Ink,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Axis {
    pub title: String,
    pub range: AxisRange,
    pub scale: Scale,
    /// If there are any, they are its ticks, at 1, 2, ….
    pub names: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Scale {
    Linear,
    /// Linear, with no ticks below 0.
    NonNegative,
    /// Ticks at whole numbers only.
    Count,
    /// Coordinates are log₁₀ of the values.
    Log,
    /// Like `Log`, but with plain numbers, also between the decades.
    Ratio,
    /// Like `Log`, but the given coordinate stands for exactly 0.
    LogWithZero(i32),
    /// Coordinates are asinh(value / 10ⁿ): linear below 10ⁿ in size, and logarithmic above.
    SignedLog(i32),
    /// No ticks: the axis means nothing.
    Blank,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Line {
    /// A point that is not finite breaks the line.
    pub points: Vec<Point>,
    pub ink: Ink,
    pub stroke: Stroke,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Stroke {
    Thin,
    Strong,
    Heavy,
    /// A strong line with a halo, which sets it off from any ground.
    Route,
    Dashed,
    Dotted,
    /// A strong line with a head at its end.
    Arrow,
    /// For what lies after the selected iteration.
    Faint,
    /// The points outline an area.
    Tint,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Marker {
    pub at: Point,
    pub shape: Shape,
    pub ink: Ink,
    pub radius: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Shape {
    Dot,
    /// A dot with a halo.
    Bead,
    /// Where a run is now.
    Ball,
    Square,
    Triangle,
    Diamond,
    /// A triangle on its tip.
    Wedge,
    Ring,
    Handle,
    Cross,
    Star,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Label {
    pub at: Point,
    pub text: String,
    pub ink: Ink,
    pub placing: Placing,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Placing {
    /// Near its point, on whichever side has room.
    Near,
    /// The same, but it keeps its side from frame to frame for as long as there is room.
    Steady,
    /// In this direction on the screen and no other, as for the ticks of a slanted axis.
    Toward(Point),
    /// Beside the curve that it names: at its point, or at one of these.
    Along(Vec<Point>),
    /// Within the area that it names: on its point, or on one of these.
    Within(Vec<Point>),
}

/// How many times wider or higher than its square a figure with equal scales may be drawn.
pub const OVERSCAN: [f64; 2] = [3.4, 1.5];

/// The smallest square around `window`, with the same centre.
pub fn squared(window: Window) -> Window {
    let side = window[0].width().max(window[1].width());
    window.map(|range| range.stretched(side / range.width()))
}

pub fn overscanned(window: Window) -> Window {
    [0, 1].map(|axis| window[axis].stretched(OVERSCAN[axis]))
}

impl Label {
    pub fn face(&self) -> Face {
        match (&self.placing, self.ink) {
            (Placing::Toward(_), Ink::Muted) => Face::Tick,
            _ => Face::Label,
        }
    }
}

impl Scale {
    /// Where `value` lies on a linear or a signed-log axis.
    pub fn coordinate(self, value: f64) -> f64 {
        match self {
            Self::SignedLog(exponent) => (value / 10f64.powi(exponent)).asinh(),
            _ => value,
        }
    }

    /// The inverse of [`Self::coordinate`].
    pub fn value(self, coordinate: f64) -> f64 {
        match self {
            Self::SignedLog(exponent) => coordinate.sinh() * 10f64.powi(exponent),
            _ => coordinate,
        }
    }
}

impl Axis {
    pub fn new(title: impl Into<String>, range: AxisRange, scale: Scale) -> Self {
        Self {
            title: title.into(),
            range,
            scale,
            names: Vec::new(),
        }
    }

    /// With room for at least `rows` names. Those that it has come last.
    pub fn named(names: Vec<String>, rows: usize) -> Self {
        let end = names.len() as f64 + 0.5;
        let range = AxisRange::new(end - rows.max(names.len()) as f64, end);
        Self {
            names,
            ..Self::new("", range, Scale::Count)
        }
    }

    pub fn linear(title: impl Into<String>, range: AxisRange) -> Self {
        Self::new(title, range, Scale::Linear)
    }
}

impl Figure {
    pub fn new(across: Axis, up: Axis) -> Self {
        Self {
            axes: [across, up],
            raster: None,
            keeps_raster: false,
            has_grid: true,
            has_equal_scales: false,
            caption: String::new(),
            is_aligned: false,
            inset: None,
            backdrop: Vec::new(),
            lines: Vec::new(),
            markers: Vec::new(),
            labels: Vec::new(),
            targets: Vec::new(),
            handle: None,
        }
    }

    /// `window` must be a square.
    pub fn with_equal_scales([across, up]: [String; 2], window: Window) -> Self {
        Self {
            has_equal_scales: true,
            ..Self::new(Axis::linear(across, window[0]), Axis::linear(up, window[1]))
        }
    }

    pub fn window(&self) -> Window {
        self.axes.each_ref().map(|axis| axis.range)
    }

    pub fn contains(&self, point: Point) -> bool {
        let window = if self.has_equal_scales {
            overscanned(self.window())
        } else {
            self.window()
        };
        window[0].contains(point[0]) && window[1].contains(point[1])
    }

    pub fn line(&mut self, points: impl IntoIterator<Item = Point>, ink: Ink, stroke: Stroke) {
        self.lines.push(Line {
            points: points.into_iter().collect(),
            ink,
            stroke,
        });
    }

    /// Moves the lines so far into the backdrop.
    pub fn settle_lines(&mut self) {
        self.backdrop.append(&mut self.lines);
    }

    pub fn marker(&mut self, at: Point, shape: Shape, ink: Ink, radius: f64) {
        if self.contains(at) {
            self.markers.push(Marker {
                at,
                shape,
                ink,
                radius,
            });
        }
    }

    pub fn label(&mut self, at: Point, text: impl Into<String>, ink: Ink) {
        self.label_placed(at, text, ink, Placing::Near);
    }

    pub fn label_placed(&mut self, at: Point, text: impl Into<String>, ink: Ink, placing: Placing) {
        if self.contains(at) {
            self.labels.push(Label {
                at,
                text: text.into(),
                ink,
                placing,
            });
        }
    }

    /// Whether all that holds still under the runs is as in `earlier`.
    pub fn has_ground_of(&self, earlier: &Self) -> bool {
        let layout = |of: &Self| [of.has_grid, of.has_equal_scales, of.is_aligned];
        self.axes == earlier.axes
            && layout(self) == layout(earlier)
            && self.caption == earlier.caption
            && self.inset == earlier.inset
            && self.backdrop == earlier.backdrop
            && (self.keeps_raster || self.raster == earlier.raster)
    }

    /// Drops the points that lie too close to the one before to be seen. The last one stays.
    pub fn visible_steps<T>(&self, points: impl Iterator<Item = (Point, T)>) -> Vec<(Point, T)> {
        const RESOLUTION: f64 = 700.0;
        self.spaced_steps(points, RESOLUTION)
    }

    /// The same, where an axis has room for `resolution` points.
    pub fn spaced_steps<T>(
        &self,
        points: impl Iterator<Item = (Point, T)>,
        resolution: f64,
    ) -> Vec<(Point, T)> {
        let is_apart = |a: Point, b: Point| !self.is_one_spot([a, b], resolution);
        let (mut kept, mut points) = (Vec::<(Point, T)>::new(), points.peekable());
        while let Some(point) = points.next() {
            if points.peek().is_none() || kept.last().is_none_or(|last| is_apart(last.0, point.0)) {
                kept.push(point);
            }
        }
        kept
    }

    /// Whether two points cannot be told apart, where an axis has room for `resolution` points.
    pub fn is_one_spot(&self, [a, b]: [Point; 2], resolution: f64) -> bool {
        let is_close =
            |axis: usize| (a[axis] - b[axis]).abs() * resolution <= self.axes[axis].range.width();
        is_close(0) && is_close(1)
    }
}
