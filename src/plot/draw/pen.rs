//! Paths, areas and text in CSS pixels, on any plotters backend.

use std::f64::consts::FRAC_PI_2;

use plotters::prelude::{Color, DrawingBackend, FontDesc, FontFamily, FontStyle, FontTransform};
use plotters::style::RGBAColor;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::plot::clip::along;
use crate::plot::figure::Point;
use crate::plot::frame::Frame;
use crate::plot::theme::{FONT, Face, Ink};

/// plotters has whole-number coordinates only, so it draws in fractions of a pixel and the surface
/// scales them down.
pub const UNITS_PER_PIXEL: f64 = 8.0;
/// Of the stroke around a label's letters, in pixels.
pub const HALO_WIDTH: f64 = 3.3;
pub const HALO_OPACITY: f64 = 0.88;
/// plotters' SVG backend divides a font's size by this.
const SVG_FONT_DIVISOR: f64 = 1.24;

/// What a canvas can do, and plotters cannot ask of it. Lengths are in plotters' units.
pub trait CanvasEffects {
    /// The following paths have dashes and gaps of these lengths, or are solid if there are none.
    fn set_dash(&self, lengths: &[f64]);
    /// Strokes the outline of bold text that is centred on `at`.
    fn halo(&self, text: &str, at: (i32, i32), font_size: f64);
}

#[derive(Clone, Copy)]
pub enum Medium<'a> {
    Canvas(&'a dyn CanvasEffects),
    /// Each dash is a path of its own, and halos are added to the markup afterwards.
    Svg,
}

pub struct Pen<'a, B> {
    backend: &'a mut B,
    medium: Medium<'a>,
    pub frame: &'a Frame,
}

/// How a text is set.
#[derive(Clone, Copy)]
pub struct Lettering {
    pub face: Face,
    pub ink: Ink,
    pub anchor: HPos,
    /// A text that would be wider is set smaller.
    pub room: f64,
    /// Whether it reads upward.
    pub is_turned: bool,
}

impl Lettering {
    pub fn new(face: Face, ink: Ink, anchor: HPos) -> Self {
        Self {
            face,
            ink,
            anchor,
            room: f64::INFINITY,
            is_turned: false,
        }
    }

    pub fn within(self, room: f64) -> Self {
        Self { room, ..self }
    }
}

fn to_units([x, y]: Point) -> (i32, i32) {
    (
        (x * UNITS_PER_PIXEL).round() as i32,
        (y * UNITS_PER_PIXEL).round() as i32,
    )
}

/// The four arcs of a box with rounded corners, clockwise from the top left.
pub fn rounded_corners([[left, top], [right, bottom]]: [Point; 2], radius: f64) -> [Vec<Point>; 4] {
    const PIECES: u8 = 6;
    let radius = radius.min(0.5 * (right - left)).min(0.5 * (bottom - top));
    let centres = [
        [left + radius, top + radius],
        [right - radius, top + radius],
        [right - radius, bottom - radius],
        [left + radius, bottom - radius],
    ];
    [0u8, 1, 2, 3].map(|quarter| {
        let [x, y] = centres[usize::from(quarter)];
        let point = |piece: u8| {
            let angle = FRAC_PI_2 * (f64::from(quarter) + f64::from(piece) / f64::from(PIECES));
            [x - radius * angle.cos(), y - radius * angle.sin()]
        };
        (0..=PIECES).map(point).collect()
    })
}

impl<'a, B: DrawingBackend> Pen<'a, B> {
    pub fn new(backend: &'a mut B, medium: Medium<'a>, frame: &'a Frame) -> Self {
        Self {
            backend,
            medium,
            frame,
        }
    }

    /// Widths and radii grow with the zoom.
    fn length(&self, pixels: f64) -> u32 {
        (pixels * self.frame.theme.zoom * UNITS_PER_PIXEL).round() as u32
    }

    fn color(&self, ink: Ink, opacity: f64) -> RGBAColor {
        self.frame.theme.color(ink).mix(opacity)
    }

    pub fn path(&mut self, points: &[Point], ink: Ink, width: f64, opacity: f64) -> Option<()> {
        let style = self.color(ink, opacity).stroke_width(self.length(width));
        let points = points.iter().copied().map(to_units);
        self.backend.draw_path(points, &style).ok()
    }

    /// `pattern` has the lengths of a dash and of the gap after it, in whole pixels.
    pub fn dashes(
        &mut self,
        points: &[Point],
        ink: Ink,
        width: f64,
        pattern: [u8; 2],
    ) -> Option<()> {
        const OPACITY: f64 = 0.85;
        let Medium::Canvas(effects) = self.medium else {
            let [dash, gap] = pattern.map(usize::from);
            return along(points, self.frame.theme.zoom)
                .chunks(dash + gap)
                .map(|period| [period[0], period[dash.min(period.len() - 1)]])
                .try_for_each(|ends| self.path(&ends, ink, width, OPACITY));
        };
        effects.set_dash(&pattern.map(|length| self.length(length.into()).into()));
        let drawn = self.path(points, ink, width, OPACITY);
        effects.set_dash(&[]);
        drawn
    }

    pub fn polygon(&mut self, points: &[Point], ink: Ink, opacity: f64) -> Option<()> {
        self.fill(points, self.color(ink, opacity))
    }

    pub fn fill(&mut self, points: &[Point], color: RGBAColor) -> Option<()> {
        let points = points.iter().copied().map(to_units);
        self.backend.fill_polygon(points, &color.filled()).ok()
    }

    pub fn disc(&mut self, centre: Point, radius: f64, ink: Ink, opacity: f64) -> Option<()> {
        let (style, radius) = (self.color(ink, opacity), self.length(radius));
        self.backend
            .draw_circle(to_units(centre), radius, &style, true)
            .ok()
    }

    pub fn ring(&mut self, centre: Point, radius: f64, ink: Ink, width: f64) -> Option<()> {
        let style = self.color(ink, 1.0).stroke_width(self.length(width));
        let radius = self.length(radius);
        self.backend
            .draw_circle(to_units(centre), radius, &style, false)
            .ok()
    }

    /// `at` is level with the middle of the text.
    pub fn text(&mut self, text: &str, at: Point, lettering: Lettering) -> Option<()> {
        if text.is_empty() {
            return Some(());
        }
        let (theme, face) = (self.frame.theme, lettering.face);
        let shrinking = (lettering.room / theme.text_width(text, face)).clamp(0.1, 1.0);
        let mut size = (theme.size_of(face) * shrinking * UNITS_PER_PIXEL).round();
        let style = match face {
            Face::Label => FontStyle::Bold,
            _ => FontStyle::Normal,
        };
        match self.medium {
            Medium::Canvas(effects) if face == Face::Label => {
                effects.halo(text, to_units(at), size)
            }
            Medium::Canvas(_) => {}
            Medium::Svg => size *= SVG_FONT_DIVISOR,
        }
        let turn = if lettering.is_turned {
            FontTransform::Rotate270
        } else {
            FontTransform::None
        };
        let style = FontDesc::new(FontFamily::Name(FONT), size, style)
            .transform(turn)
            .color(&theme.color(lettering.ink))
            .pos(Pos::new(lettering.anchor, VPos::Center));
        self.backend.draw_text(text, &style, to_units(at)).ok()
    }
}
