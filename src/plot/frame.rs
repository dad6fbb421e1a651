//! Where a figure's axes lie on a surface, in CSS pixels, and the maps between the two.

use super::figure::{Axis, Figure, OVERSCAN, Point, Scale};
use super::theme::Theme;
use super::ticks::ticks;
use crate::analysis::range::{AxisRange, Window};

pub struct Frame {
    pub theme: Theme,
    pub size: [f64; 2],
    /// The plot area's top left corner and its size.
    pub corner: Point,
    pub extent: [f64; 2],
    pub window: Window,
    /// How much wider that is than the figure asked for.
    stretch: [f64; 2],
    pub ticks: [Vec<(f64, String)>; 2],
    /// A heading inside the picture, for one that is exported.
    pub heading: Option<String>,
}

impl Frame {
    pub fn new(figure: &Figure, size: [f64; 2], theme: Theme, heading: Option<String>) -> Self {
        let em = theme.font_size();
        let (top, bottom, right) = (
            if heading.is_some() {
                2.8 * em
            } else {
                0.7 * em
            },
            3.1 * em,
            1.0 * em,
        );
        let height = (size[1] - top - bottom).max(1.0).round();
        let widest = |ticks: &[(f64, String)]| {
            ticks
                .iter()
                .map(|tick| theme.text_width(&tick.1))
                .fold(0.0, f64::max)
        };
        let up_ticks = |axis: &Axis, height: f64| ticks(axis, (height / (2.4 * em)) as usize);
        // A floor on the margin keeps the plot from shifting under the pointer as its ticks change.
        let left = (2.1 * em + widest(&up_ticks(&figure.axes[1], height)).max(2.2 * em)).round();
        let left = if figure.axes.iter().all(|axis| axis.scale == Scale::Blank) {
            right.round()
        } else {
            left
        };
        let (mut corner, mut extent) = (
            [left, top.round()],
            [(size[0] - left - right).max(1.0).round(), height],
        );
        let mut axes = figure.axes.clone();
        if figure.has_equal_scales {
            let side = extent[0].min(extent[1]);
            for (index, axis) in axes.iter_mut().enumerate() {
                let length = extent[index].min((OVERSCAN[index] * side).floor());
                corner[index] += (0.5 * (extent[index] - length)).round();
                (extent[index], axis.range) = (length, axis.range.stretched(length / side));
            }
        }
        let room = widest(&ticks(&axes[0], 8)).max(2.0 * em) + 1.2 * em;
        let across = ticks(&axes[0], ((extent[0] / room) as usize).min(12));
        let (window, ticks) = (
            axes.each_ref().map(|axis| axis.range),
            [across, up_ticks(&axes[1], extent[1])],
        );
        let stretch = [0, 1].map(|axis| window[axis].width() / figure.axes[axis].range.width());
        Self {
            theme,
            size,
            corner,
            extent,
            window,
            stretch,
            ticks,
            heading,
        }
    }

    pub fn contains(&self, point: Point) -> bool {
        self.window[0].contains(point[0]) && self.window[1].contains(point[1])
    }

    pub fn to_pixel(&self, [across, up]: Point) -> Point {
        [
            self.corner[0] + self.extent[0] * self.window[0].share(across),
            self.corner[1] + self.extent[1] * (1.0 - self.window[1].share(up)),
        ]
    }

    fn to_data(&self, window: Window, [x, y]: Point) -> Point {
        [
            window[0].at((x - self.corner[0]) / self.extent[0]),
            window[1].at(1.0 - (y - self.corner[1]) / self.extent[1]),
        ]
    }

    /// The point under `pixel`, kept inside the axes and rounded to the digits that a pixel can
    /// tell.
    pub fn point_under(&self, pixel: Point) -> Point {
        let inside = [0, 1].map(|axis| {
            pixel[axis].clamp(
                self.corner[axis] + 1.0,
                self.corner[axis] + self.extent[axis].max(2.0) - 1.0,
            )
        });
        let exact = self.to_data(self.window, inside);
        [0, 1].map(|axis| {
            let decimals = -(self.window[axis].width() / self.extent[axis])
                .log10()
                .floor();
            format!("{:.*}", decimals.clamp(0.0, 300.0) as usize, exact[axis])
                .parse()
                .unwrap_or(exact[axis])
        })
    }

    /// What `window` becomes after the picture has been magnified about `pixel` and then moved by
    /// `shift`.
    pub fn moved(&self, window: Window, pixel: Point, magnification: f64, shift: Point) -> Window {
        let window = [0, 1].map(|axis| window[axis].stretched(self.stretch[axis]));
        let source = |share: f64| {
            self.to_data(
                window,
                [0, 1].map(|axis| {
                    pixel[axis]
                        + (self.corner[axis] + share * self.extent[axis]
                            - shift[axis]
                            - pixel[axis])
                            / magnification
                }),
            )
        };
        [0, 1].map(|axis| {
            AxisRange::new(source(0.0)[axis], source(1.0)[axis]).stretched(1.0 / self.stretch[axis])
        })
    }

    /// The iteration whose point is nearest to `pixel`, if one is within `reach`.
    pub fn pick(&self, figure: &Figure, pixel: Point, reach: f64) -> Option<usize> {
        let distance = |at: Point| {
            let [x, y] = self.to_pixel(at);
            (x - pixel[0]).hypot(y - pixel[1])
        };
        let near = figure
            .targets
            .iter()
            .map(|&(at, iteration)| (distance(at), iteration))
            .filter(|target| target.0 <= reach);
        near.min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|target| target.1)
    }
}
