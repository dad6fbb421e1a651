//! Draws a figure's axes, lines, markers and labels on a plotters backend. The raster lies on a
//! layer below.

use std::f64::consts::{FRAC_PI_4, PI};

use plotters::prelude::{Color, DrawingBackend, FontDesc, FontFamily, FontStyle, FontTransform};
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::clip::{clip, clip_polygon};
use super::figure::{Figure, Line, Marker, Placing, Point, Scale, Shape, Stroke};
use super::frame::Frame;
use super::labels::{self, Placed};
use super::raster::Raster;
use super::theme::Ink;
use crate::words::rounded;

/// plotters has whole-number coordinates only, so it draws in fractions of a pixel and the surface
/// scales them down.
pub const UNITS_PER_PIXEL: f64 = 8.0;
const FONT: &str = "system-ui, sans-serif";

/// The length of a dash, and of the gap after it, in pixels.
const DASH: f64 = 5.0;

/// Makes the following paths dashed with this length, or solid with 0. plotters has no dashes of
/// its own.
pub type SetDash<'a> = &'a dyn Fn(f64);

/// The axes, the key and the backdrop. `None` if the backend failed.
pub fn draw_axes(backend: &mut impl DrawingBackend, figure: &Figure, frame: &Frame) -> Option<()> {
    let mut pen = Pen {
        backend,
        frame,
        set_dash: None,
    };
    let key_end = figure
        .raster
        .as_ref()
        .and_then(Raster::levels)
        .map_or(Some(0.0), |levels| pen.key(levels.ends()))?;
    pen.axes(figure, key_end)?;
    figure.backdrop.iter().try_for_each(|line| pen.line(line))
}

/// What moves. Without `set_dash`, each dash is a path of its own.
pub fn draw_contents(
    backend: &mut impl DrawingBackend,
    figure: &Figure,
    frame: &Frame,
    set_dash: Option<SetDash>,
) -> Option<()> {
    let mut pen = Pen {
        backend,
        frame,
        set_dash,
    };
    figure.lines.iter().try_for_each(|line| pen.line(line))?;
    let is_strong = |line: &&Line| !matches!(line.stroke, Stroke::Faint | Stroke::Tint);
    let strong = figure
        .backdrop
        .iter()
        .chain(&figure.lines)
        .filter(is_strong);
    let strong_lines: Vec<Vec<Point>> = strong
        .flat_map(|line| visible_pieces(line, frame))
        .collect();
    let placed = labels::place(figure, frame, &strong_lines);
    for Placed { label, leader, .. } in &placed {
        leader
            .iter()
            .try_for_each(|leader| pen.path(leader, label.ink, 0.9, 0.8))?;
    }
    figure
        .markers
        .iter()
        .filter(|marker| frame.contains(marker.at))
        .try_for_each(|marker| pen.marker(marker))?;
    for Placed { label, patch, .. } in placed {
        let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
        pen.polygon(
            &corners
                .map(|side| [0, 1].map(|axis| patch.centre[axis] + side[axis] * patch.reach[axis])),
            Ink::Paper,
            if matches!(label.placing, Placing::OnCurve(_)) {
                0.9
            } else {
                0.72
            },
        )?;
        pen.text(
            &label.text,
            patch.centre,
            label.ink,
            HPos::Center,
            FontTransform::None,
        )?;
    }
    pen.backend.present().ok()
}

fn to_pixels(points: &[Point], frame: &Frame) -> Vec<Point> {
    points.iter().map(|&point| frame.to_pixel(point)).collect()
}

fn visible_pieces(line: &Line, frame: &Frame) -> Vec<Vec<Point>> {
    clip(&line.points, frame.window)
        .iter()
        .map(|piece| to_pixels(piece, frame))
        .collect()
}

struct Pen<'a, B> {
    backend: &'a mut B,
    frame: &'a Frame,
    set_dash: Option<SetDash<'a>>,
}

fn to_units([x, y]: Point) -> (i32, i32) {
    (
        (x * UNITS_PER_PIXEL).round() as i32,
        (y * UNITS_PER_PIXEL).round() as i32,
    )
}

impl<B: DrawingBackend> Pen<'_, B> {
    fn length(&self, pixels: f64) -> u32 {
        (pixels * self.frame.theme.zoom * UNITS_PER_PIXEL).round() as u32
    }

    fn path(&mut self, points: &[Point], ink: Ink, width: f64, opacity: f64) -> Option<()> {
        let style = self
            .frame
            .theme
            .color(ink)
            .mix(opacity)
            .stroke_width(self.length(width));
        self.backend
            .draw_path(points.iter().copied().map(to_units), &style)
            .ok()
    }

    fn polygon(&mut self, points: &[Point], ink: Ink, opacity: f64) -> Option<()> {
        self.backend
            .fill_polygon(
                points.iter().copied().map(to_units),
                &self.frame.theme.color(ink).mix(opacity).filled(),
            )
            .ok()
    }

    fn circle(&mut self, centre: Point, radius: f64, ink: Ink, outline: Option<f64>) -> Option<()> {
        let style = self
            .frame
            .theme
            .color(ink)
            .stroke_width(self.length(outline.unwrap_or(0.0)));
        self.backend
            .draw_circle(
                to_units(centre),
                self.length(radius),
                &style,
                outline.is_none(),
            )
            .ok()
    }

    fn text(
        &mut self,
        text: &str,
        at: Point,
        ink: Ink,
        anchor: HPos,
        turn: FontTransform,
    ) -> Option<()> {
        let font = FontDesc::new(
            FontFamily::Name(FONT),
            self.frame.theme.font_size() * UNITS_PER_PIXEL,
            FontStyle::Normal,
        );
        let style = font
            .transform(turn)
            .color(&self.frame.theme.color(ink))
            .pos(Pos::new(anchor, VPos::Center));
        self.backend.draw_text(text, &style, to_units(at)).ok()
    }

    fn dashes(&mut self, points: &[Point], ink: Ink) -> Option<()> {
        let Some(set_dash) = self.set_dash else {
            let spaced = labels::along(points, 0.5 * DASH * self.frame.theme.zoom);
            return spaced
                .chunks(4)
                .try_for_each(|dash| self.path(&dash[..dash.len().min(3)], ink, 1.4, 0.9));
        };
        set_dash(self.length(DASH).into());
        let drawn = self.path(points, ink, 1.4, 0.9);
        set_dash(0.0);
        drawn
    }

    fn arrow(&mut self, points: &[Point], ink: Ink) -> Option<()> {
        let &[.., from, tip] = points else {
            return Some(());
        };
        let length = (tip[0] - from[0]).hypot(tip[1] - from[1]);
        let head = (11.0 * self.frame.theme.zoom).min(length);
        let [x, y] = [0, 1].map(|axis| (from[axis] - tip[axis]) / length * head);
        let neck = [tip[0] + x, tip[1] + y];
        if length < 1.0 {
            return Some(());
        }
        self.path(&[from, neck], ink, 2.4, 1.0)?;
        self.polygon(
            &[
                tip,
                [neck[0] - 0.45 * y, neck[1] + 0.45 * x],
                [neck[0] + 0.45 * y, neck[1] - 0.45 * x],
            ],
            ink,
            1.0,
        )
    }

    fn stroke(&mut self, points: &[Point], ink: Ink, stroke: Stroke) -> Option<()> {
        match stroke {
            Stroke::Dashed => self.dashes(points, ink),
            Stroke::Faint => self.path(points, ink, 1.3, 0.4),
            Stroke::Strong => self.path(points, ink, 2.1, 1.0),
            Stroke::Arrow => self.arrow(points, ink),
            Stroke::Heavy => self.path(points, ink, 3.0, 1.0),
            Stroke::Thin | Stroke::Tint => self.path(points, ink, 1.2, 1.0),
        }
    }

    fn line(&mut self, line: &Line) -> Option<()> {
        if line.stroke == Stroke::Tint {
            let corners = to_pixels(&clip_polygon(&line.points, self.frame.window), self.frame);
            return if corners.is_empty() {
                Some(())
            } else {
                self.polygon(&corners, line.ink, 0.13)
            };
        }
        visible_pieces(line, self.frame)
            .iter()
            .try_for_each(|piece| self.stroke(piece, line.ink, line.stroke))
    }

    /// The shades between the values at their ends, to the left of the axis's title. Gives its
    /// right edge.
    fn key(&mut self, ends: [f64; 2]) -> Option<f64> {
        const SHADES: u8 = 6;
        let (frame, em) = (self.frame, self.frame.theme.font_size());
        let [low, high] = ends.map(|value| rounded(value, 1));
        let (middle, cell) = (frame.corner[1] + frame.extent[1] + 2.3 * em, 0.55 * em);
        let left = 0.7 * em + frame.theme.text_width(&low);
        self.text(
            &low,
            [left - 0.3 * em, middle],
            Ink::Muted,
            HPos::Right,
            FontTransform::None,
        )?;
        for shade in 0..SHADES {
            let [from, to] = [shade, shade + 1].map(|edge| (left + cell * f64::from(edge)).round());
            let [top, bottom] = [middle - 0.4 * em, middle + 0.4 * em].map(f64::round);
            let corners = [[from, top], [to, top], [to, bottom], [from, bottom]];
            self.polygon(&corners, Ink::High, 1.0)?;
            self.polygon(
                &corners,
                Ink::Low,
                1.0 - f64::from(shade) / f64::from(SHADES - 1),
            )?;
        }
        let right = left + cell * f64::from(SHADES) + 0.3 * em;
        self.text(
            &high,
            [right, middle],
            Ink::Muted,
            HPos::Left,
            FontTransform::None,
        )?;
        Some(right + frame.theme.text_width(&high))
    }

    fn marker(
        &mut self,
        &Marker {
            at,
            shape,
            ink,
            radius,
        }: &Marker,
    ) -> Option<()> {
        let (centre, zoom) = (self.frame.to_pixel(at), self.frame.theme.zoom);
        let corner = |angle: f64, reach: f64| {
            [
                centre[0] + reach * radius * zoom * angle.sin(),
                centre[1] - reach * radius * zoom * angle.cos(),
            ]
        };
        let regular = |corners: u8, turn: f64, reach: [f64; 2]| -> Vec<Point> {
            (0..corners)
                .map(|i| {
                    corner(
                        turn + 2.0 * PI * f64::from(i) / f64::from(corners),
                        reach[usize::from(i % 2)],
                    )
                })
                .collect()
        };
        match shape {
            Shape::Dot => self.circle(centre, radius, ink, None),
            Shape::Square => self.polygon(&regular(4, FRAC_PI_4, [1.3; 2]), ink, 1.0),
            Shape::Triangle => self.polygon(&regular(3, 0.0, [1.45; 2]), ink, 1.0),
            Shape::Diamond => self.polygon(&regular(4, 0.0, [1.4; 2]), ink, 1.0),
            Shape::Wedge => self.polygon(&regular(3, PI, [1.45; 2]), ink, 1.0),
            Shape::Star => self.polygon(&regular(10, 0.0, [1.0, 0.42]), ink, 1.0),
            Shape::Ring => self.circle(centre, radius, ink, Some(2.0)),
            Shape::Handle => self
                .circle(centre, radius, Ink::Paper, None)
                .and_then(|()| self.circle(centre, radius, ink, Some(2.4))),
            Shape::Cross => {
                let tips = regular(4, FRAC_PI_4, [1.0; 2]);
                let arms = [tips[0], tips[2], centre, tips[1], tips[3]];
                self.path(&arms, Ink::Paper, 0.8 * radius, 1.0)
                    .and_then(|()| self.path(&arms, ink, 0.45 * radius, 1.0))
            }
        }
    }

    fn axes(&mut self, figure: &Figure, key_end: f64) -> Option<()> {
        let (frame, em) = (self.frame, self.frame.theme.font_size());
        let ([left, top], [width, height]) = (frame.corner, frame.extent);
        let (right, bottom) = (left + width, top + height);
        // Thin lines are sharp only on the middle of a pixel.
        let crisp = |position: f64| position.floor() + 0.5;
        // The grid and the axes with their ticks are one path each, since every path has a price.
        let (edge, base) = (left - 0.5, bottom + 0.5);
        let (mut grid, mut spine) = (Vec::new(), vec![[edge, top]]);
        for (value, text) in frame.ticks[1].iter().rev() {
            let y = crisp(frame.to_pixel([0.0, *value])[1]);
            grid.extend([[edge, y], [right, y], [edge, y]]);
            spine.extend([[edge, y], [left - 4.0, y], [edge, y]]);
            self.text(
                text,
                [left - 0.55 * em, y],
                Ink::Muted,
                HPos::Right,
                FontTransform::None,
            )?;
        }
        [&mut grid, &mut spine]
            .into_iter()
            .for_each(|path| path.push([edge, base]));
        for (value, text) in &frame.ticks[0] {
            let x = crisp(frame.to_pixel([*value, 0.0])[0]);
            grid.extend([[x, base], [x, top], [x, base]]);
            spine.extend([[x, base], [x, bottom + 4.0], [x, base]]);
            let inside = x.min(frame.size[0] - 0.5 * frame.theme.text_width(text));
            self.text(
                text,
                [inside, bottom + 1.05 * em],
                Ink::Muted,
                HPos::Center,
                FontTransform::None,
            )?;
        }
        spine.push([right, base]);
        if figure.has_grid && figure.raster.is_none() {
            self.path(&grid, Ink::Grid, 1.0, 1.0)?;
        }
        if figure.axes.iter().any(|axis| axis.scale != Scale::Blank) {
            self.path(&spine, Ink::Muted, 1.0, 1.0)?;
        }
        let clear_of_key = key_end + 0.5 * frame.theme.text_width(&figure.axes[0].title) + 0.4 * em;
        self.text(
            &figure.axes[0].title,
            [clear_of_key.max(left + 0.5 * width), bottom + 2.3 * em],
            Ink::Text,
            HPos::Center,
            FontTransform::None,
        )?;
        let title = &figure.axes[1].title;
        let turn = if title.chars().count() > 2 {
            FontTransform::Rotate270
        } else {
            FontTransform::None
        };
        let widest = frame.ticks[1]
            .iter()
            .map(|tick| frame.theme.text_width(&tick.1))
            .fold(2.2 * em, f64::max);
        self.text(
            title,
            [
                (left - widest - 1.25 * em).max(0.85 * em),
                top + 0.5 * height,
            ],
            Ink::Text,
            HPos::Center,
            turn,
        )?;
        frame.heading.iter().try_for_each(|heading| {
            self.text(
                heading,
                [0.5 * frame.size[0], 1.3 * em],
                Ink::Text,
                HPos::Center,
                FontTransform::None,
            )
        })
    }
}
