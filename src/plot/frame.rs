//! Where a figure's axes lie on a surface, in CSS pixels, and the maps between the two.

use super::figure::{Figure, Point};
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
    pub ticks: [Vec<(f64, String)>; 2],
    /// A heading inside the picture, for one that is exported.
    pub heading: Option<String>,
}

impl Frame {
    pub fn new(figure: &Figure, size: [f64; 2], theme: Theme, heading: Option<String>) -> Self {
        let em = theme.font_size();
        let (top, bottom, right) = (if heading.is_some() { 2.8 * em } else { 0.7 * em }, 3.1 * em, 1.0 * em);
        let height = (size[1] - top - bottom).max(1.0).round();
        let widest = |ticks: &[(f64, String)]| ticks.iter().map(|tick| theme.text_width(&tick.1)).fold(0.0, f64::max);
        let up = ticks(&figure.axes[1], (height / (2.4 * em)) as usize);
        // A floor on the margin keeps the plot from shifting under the pointer as its ticks change.
        let left = (2.1 * em + widest(&up).max(2.2 * em)).round();
        let width = (size[0] - left - right).max(1.0).round();
        let room = widest(&ticks(&figure.axes[0], 8)).max(2.0 * em) + 1.2 * em;
        let across = ticks(&figure.axes[0], ((width / room) as usize).min(12));
        Self {
            theme,
            size,
            corner: [left, top.round()],
            extent: [width, height],
            window: figure.window(),
            ticks: [across, up],
            heading,
        }
    }

    pub fn to_pixel(&self, [across, up]: Point) -> Point {
        [
            self.corner[0] + self.extent[0] * self.window[0].share(across),
            self.corner[1] + self.extent[1] * (1.0 - self.window[1].share(up)),
        ]
    }

    fn to_data(&self, window: Window, [x, y]: Point) -> Point {
        [window[0].at((x - self.corner[0]) / self.extent[0]), window[1].at(1.0 - (y - self.corner[1]) / self.extent[1])]
    }

    /// The point under `pixel`, kept inside the axes and rounded to the digits that a pixel can tell.
    pub fn point_under(&self, pixel: Point) -> Point {
        let inside = [0, 1].map(|axis| {
            pixel[axis].clamp(self.corner[axis] + 1.0, self.corner[axis] + self.extent[axis].max(2.0) - 1.0)
        });
        let exact = self.to_data(self.window, inside);
        [0, 1].map(|axis| {
            let decimals = -(self.window[axis].width() / self.extent[axis]).log10().floor();
            format!("{:.*}", decimals.clamp(0.0, 300.0) as usize, exact[axis]).parse().unwrap_or(exact[axis])
        })
    }

    /// What `window` becomes after the picture has been magnified about `pixel` and then moved by `shift`.
    pub fn moved(&self, window: Window, pixel: Point, magnification: f64, shift: Point) -> Window {
        let source = |share: f64| {
            self.to_data(
                window,
                [0, 1].map(|axis| {
                    pixel[axis]
                        + (self.corner[axis] + share * self.extent[axis] - shift[axis] - pixel[axis]) / magnification
                }),
            )
        };
        [0, 1].map(|axis| AxisRange::new(source(0.0)[axis], source(1.0)[axis]))
    }

    /// The iteration whose point is nearest to `pixel`, if one is within `reach`.
    pub fn pick(&self, figure: &Figure, pixel: Point, reach: f64) -> Option<usize> {
        let distance = |at: Point| {
            let [x, y] = self.to_pixel(at);
            (x - pixel[0]).hypot(y - pixel[1])
        };
        let near =
            figure.targets.iter().map(|&(at, iteration)| (distance(at), iteration)).filter(|target| target.0 <= reach);
        near.min_by(|a, b| a.0.total_cmp(&b.0)).map(|target| target.1)
    }
}
