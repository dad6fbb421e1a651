//! Where a figure's axes lie on a surface, in CSS pixels, and the maps between the two.

use super::clip::clip;
use super::figure::{Axis, Figure, OVERSCAN, Point, Scale};
use super::raster::Raster;
use super::theme::{Face, Theme};
use super::ticks::ticks;
use crate::analysis::range::{AxisRange, Window};

// Lengths are in units of the font's size.
/// The margin for the ticks up. It is a floor, so that a plot holds still as its ticks change.
const LEFT_MARGIN: f64 = 3.2;
/// Between a tick's label and the plot.
pub const TICK_GAP: f64 = 0.5;
/// A margin that holds nothing.
const BARE_MARGIN: f64 = 0.4;
/// A line of text.
pub const ROW: f64 = 1.35;
const TICK_ROW: f64 = 1.7;
pub const HEADING_ROW: f64 = 2.4;
/// Around a caption. Below it there is room for half a marker on the plot's edge.
pub const CAPTION_INDENT: f64 = 0.9;
const ABOVE_CAPTION: f64 = 0.25;
const BELOW_CAPTION: f64 = 0.5;
/// A title up to this width stands among the ticks. A longer one has a row of its own.
const SHORT_TITLE: f64 = 2.6;
const TICK_SPACING: f64 = 3.2;
/// Across and up.
const MOST_TICKS: [usize; 2] = [7, 5];

pub struct Frame {
    pub theme: Theme,
    pub size: [f64; 2],
    /// The top left corner and the size of the area that the axes span.
    pub corner: Point,
    pub extent: [f64; 2],
    pub window: Window,
    /// How much wider that is than the figure asked for.
    stretch: [f64; 2],
    pub ticks: [Vec<(f64, String)>; 2],
    /// Whether the axis across has its ticks and title.
    pub labels_across: bool,
    /// Whether each axis's title has a row of its own.
    pub has_title_row: [bool; 2],
    /// The caption's lines, and the height of their strip on top of the area.
    pub caption: Vec<String>,
    pub strip: f64,
    /// A heading inside the picture, for one that is exported.
    pub heading: Option<String>,
}

pub fn widest(ticks: &[(f64, String)], theme: Theme) -> f64 {
    let widths = ticks
        .iter()
        .map(|tick| theme.text_width(&tick.1, Face::Tick));
    widths.fold(0.0, f64::max)
}

fn wrapped(caption: &str, width: f64, theme: Theme) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in caption.split(' ').filter(|word| !word.is_empty()) {
        match lines.last_mut() {
            Some(line) if theme.text_width(&format!("{line} {word}"), Face::Caption) <= width => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(word.into()),
        }
    }
    lines
}

fn ticks_up(axis: &Axis, height: f64, theme: Theme) -> Vec<(f64, String)> {
    let room = height / (TICK_SPACING * theme.font_size());
    ticks(axis, (room as usize).min(MOST_TICKS[1]))
}

fn ticks_across(axis: &Axis, width: f64, theme: Theme) -> Vec<(f64, String)> {
    let most = ticks(axis, MOST_TICKS[0]);
    let room = width / (widest(&most, theme) + 0.6 * TICK_SPACING * theme.font_size());
    if room as usize >= most.len() {
        most
    } else {
        ticks(axis, room as usize)
    }
}

fn left_margin(figure: &Figure, height: f64, theme: Theme) -> f64 {
    let em = theme.font_size();
    if figure.is_aligned {
        LEFT_MARGIN * em
    } else if figure.axes.iter().all(|axis| axis.scale == Scale::Blank) {
        BARE_MARGIN * em
    } else {
        let labels = widest(&ticks_up(&figure.axes[1], height, theme), theme);
        (labels + (TICK_GAP + BARE_MARGIN) * em).max(LEFT_MARGIN * em)
    }
}

impl Frame {
    pub fn new(figure: &Figure, size: [f64; 2], theme: Theme, heading: Option<String>) -> Self {
        let em = theme.font_size();
        let rows = |count: f64, is_there: bool| if is_there { count * em } else { 0.0 };
        let left = left_margin(figure, size[1], theme).round();
        let width = (size[0] - left - BARE_MARGIN * em).max(1.0).round();

        let caption = wrapped(&figure.caption, width - 2.0 * CAPTION_INDENT * em, theme);
        let has_caption = !caption.is_empty();
        let strip = ABOVE_CAPTION + ROW * caption.len() as f64 + BELOW_CAPTION;
        let strip = rows(strip, has_caption).round();
        let [across, up] = &figure.axes;
        let is_long = |axis: &Axis| theme.text_width(&axis.title, Face::Title) > SHORT_TITLE * em;
        let is_exported = heading.is_some();
        let labels_across = across.scale != Scale::Blank;
        let has_title_row = [
            labels_across && is_long(across),
            !up.title.is_empty() && (is_long(up) || !has_caption),
        ];
        let has_key = is_exported && figure.raster.as_ref().and_then(Raster::key).is_some();
        let top = rows(HEADING_ROW, is_exported)
            + rows(ROW + 0.3, has_title_row[1])
            + rows(BARE_MARGIN, !has_caption && !has_title_row[1])
            + strip;
        let bottom = rows(TICK_ROW, labels_across).max(BARE_MARGIN * em)
            + rows(ROW, has_title_row[0])
            + rows(ROW, has_key);

        let mut corner = [left, top.round()];
        let mut extent = [width, (size[1] - corner[1] - bottom).max(1.0).round()];
        let mut axes = figure.axes.clone();
        if figure.has_equal_scales {
            let side = extent[0].min(extent[1]);
            for (index, axis) in axes.iter_mut().enumerate() {
                let length = extent[index].min((OVERSCAN[index] * side).floor());
                corner[index] += (0.5 * (extent[index] - length)).round();
                (extent[index], axis.range) = (length, axis.range.stretched(length / side));
            }
        }
        let across = ticks_across(&axes[0], extent[0], theme);
        let window = axes.each_ref().map(|axis| axis.range);
        Self {
            theme,
            size,
            corner,
            extent,
            window,
            stretch: [0, 1].map(|axis| window[axis].width() / figure.axes[axis].range.width()),
            ticks: [across, ticks_up(&axes[1], extent[1], theme)],
            labels_across,
            has_title_row,
            caption,
            strip,
            heading,
        }
    }

    /// The bottom right corner of the area that the axes span.
    pub fn far_corner(&self) -> Point {
        [0, 1].map(|axis| self.corner[axis] + self.extent[axis])
    }

    /// Where a line of the caption begins, level with its middle.
    pub fn caption_start(&self, row: usize) -> Point {
        let em = self.theme.font_size();
        let down = (ABOVE_CAPTION + ROW * (row as f64 + 0.5)) * em;
        [
            self.corner[0] + CAPTION_INDENT * em,
            self.corner[1] - self.strip + down,
        ]
    }

    /// The top left and the bottom right corner of `window`, in pixels.
    pub fn corners_of(&self, [across, up]: Window) -> [Point; 2] {
        [[across.low(), up.high()], [across.high(), up.low()]].map(|at| self.to_pixel(at))
    }

    /// The pieces of the line through `points` that can be seen, in pixels.
    pub fn pieces_of(&self, points: &[Point]) -> Vec<Vec<Point>> {
        let mut pieces = clip(points, self.window);
        for point in pieces.iter_mut().flatten() {
            *point = self.to_pixel(*point);
        }
        pieces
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plot::scenarios::{details, framed, maps, opening, view};
    use crate::plot::tabs::Tab;

    #[test]
    fn a_map_is_large_and_lines_up_with_its_side_view_whatever_their_ticks() {
        let picture = opening().picture(&view(Tab::Side));
        let [map, mut side] = [maps(&picture), details(&picture)]
            .map(|mut cards| cards.swap_remove(0).figure.unwrap());
        side.axes[1].range = AxisRange::new(123_456.0, 123_456.01);
        let (above, below) = (framed(&map, [530.0, 440.0]), framed(&side, [530.0, 195.0]));
        assert_eq!(
            (above.corner[0], above.extent[0]),
            (below.corner[0], below.extent[0])
        );
        assert!(above.extent[0] * above.extent[1] >= 180_000.0);
        assert_eq!(above.ticks[0], below.ticks[0]);
        assert_eq!(above.caption.len(), 1);
        assert_eq!(framed(&map, [340.0, 300.0]).caption.len(), 2);
    }
}
