//! How each kind of line and marker looks.

use std::f64::consts::{FRAC_PI_4, PI, TAU};

use plotters::prelude::DrawingBackend;

use super::pen::{HALO_OPACITY, Pen};
use crate::plot::clip::{between, clip_polygon, distance};
use crate::plot::figure::{GRIP_REACH, Line, Marker, Point, Shape, Stroke};
use crate::plot::theme::Ink;

/// How far a halo reaches beyond a line or a marker, in pixels.
const HALO: f64 = 1.2;
const STRONG: f64 = 2.1;

impl<B: DrawingBackend> Pen<'_, B> {
    pub fn line(&mut self, line: &Line) -> Option<()> {
        let frame = self.frame;
        if line.stroke == Stroke::Tint {
            let corners = clip_polygon(&line.points, frame.window);
            let corners: Vec<Point> = corners.into_iter().map(|at| frame.to_pixel(at)).collect();
            return self.fill(&corners, frame.theme.tint(line.ink));
        }
        frame
            .pieces_of(&line.points)
            .iter()
            .try_for_each(|piece| self.stroke(piece, line.ink, line.stroke))
    }

    pub fn stroke(&mut self, points: &[Point], ink: Ink, stroke: Stroke) -> Option<()> {
        match stroke {
            Stroke::Dashed => self.dashes(points, ink, 1.4, [5, 5]),
            Stroke::Dotted => self.dashes(points, ink, 1.5, [1, 5]),
            Stroke::Faint => self.path(points, ink, 1.2, 0.4),
            Stroke::Strong => self.path(points, ink, STRONG, 1.0),
            Stroke::Route => {
                self.path(points, Ink::Paper, STRONG + 2.0 * HALO, HALO_OPACITY)?;
                self.path(points, ink, STRONG, 1.0)
            }
            Stroke::Arrow => self.arrow(points, ink),
            Stroke::Heavy => self.path(points, ink, 3.0, 1.0),
            Stroke::Thin | Stroke::Tint => self.path(points, ink, 1.2, 1.0),
        }
    }

    fn arrow(&mut self, points: &[Point], ink: Ink) -> Option<()> {
        const HEAD: f64 = 11.0;
        let &[.., from, tip] = points else {
            return Some(());
        };
        let length = distance(from, tip);
        if length < 1.0 {
            return Some(());
        }
        let neck = between(tip, from, (HEAD * self.frame.theme.zoom / length).min(1.0));
        self.path(&[from, neck], ink, 2.4, 1.0)?;
        self.polygon(&arrowhead(neck, tip, 0.45), ink, 1.0)
    }

    /// Arrowheads around a point that can be dragged. None reaches out of the plot.
    pub fn grip(&mut self, centre: Point) -> Option<()> {
        const HEAD: f64 = 4.5;
        let (frame, zoom) = (self.frame, self.frame.theme.zoom);
        for way in [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]] {
            let [neck, tip] = [GRIP_REACH - HEAD, GRIP_REACH]
                .map(|reach| [0, 1].map(|axis| centre[axis] + way[axis] * reach * zoom));
            let is_inside =
                |axis: usize| (frame.corner[axis]..frame.far_corner()[axis]).contains(&tip[axis]);
            if is_inside(0) && is_inside(1) {
                self.haloed(&arrowhead(neck, tip, 0.85), Ink::Text)?;
            }
        }
        Some(())
    }

    fn haloed(&mut self, corners: &[Point], ink: Ink) -> Option<()> {
        let outline = [corners, &corners[..1]].concat();
        self.path(&outline, Ink::Paper, 2.0 * HALO, HALO_OPACITY)?;
        self.polygon(corners, ink, 1.0)
    }

    pub fn marker(&mut self, marker: &Marker) -> Option<()> {
        let &Marker { ink, radius, .. } = marker;
        let centre = self.frame.to_pixel(marker.at);
        let size = radius * self.frame.theme.zoom;
        // Its corners lie at the two reaches in turn.
        let regular = |corners: u8, turn: f64, reaches: [f64; 2]| -> Vec<Point> {
            let corner = |index: u8| {
                let angle = turn + TAU * f64::from(index) / f64::from(corners);
                let reach = size * reaches[usize::from(index % 2)];
                [
                    centre[0] + reach * angle.sin(),
                    centre[1] - reach * angle.cos(),
                ]
            };
            (0..corners).map(corner).collect()
        };
        match marker.shape {
            Shape::Dot => self.disc(centre, radius, ink, 1.0),
            Shape::Bead => {
                self.disc(centre, radius + HALO, Ink::Paper, HALO_OPACITY)?;
                self.disc(centre, radius, ink, 1.0)
            }
            Shape::Ball => {
                self.disc(centre, radius + HALO, Ink::Text, 1.0)?;
                self.disc(centre, radius, Ink::Paper, 1.0)?;
                self.disc(centre, radius - HALO, ink, 1.0)
            }
            Shape::Square => self.polygon(&regular(4, FRAC_PI_4, [1.3; 2]), ink, 1.0),
            Shape::Triangle => self.polygon(&regular(3, 0.0, [1.45; 2]), ink, 1.0),
            Shape::Diamond => self.polygon(&regular(4, 0.0, [1.4; 2]), ink, 1.0),
            Shape::Wedge => self.polygon(&regular(3, PI, [1.45; 2]), ink, 1.0),
            Shape::Star => self.haloed(&regular(10, 0.0, [1.0, 0.44]), ink),
            Shape::Ring => self.ring(centre, radius, ink, 2.0),
            Shape::Handle => {
                self.disc(centre, radius + 1.0 + HALO, Ink::Paper, 1.0)?;
                self.ring(centre, radius, ink, 2.2)
            }
            Shape::Cross => {
                let tips = regular(4, FRAC_PI_4, [1.0; 2]);
                let arms = [tips[0], tips[2], centre, tips[1], tips[3]];
                let width = 0.36 * radius;
                self.path(&arms, Ink::Paper, width + 2.0 * HALO, 1.0)?;
                self.path(&arms, ink, width, 1.0)
            }
        }
    }
}

/// `spread` is half its width, as a share of its length.
fn arrowhead(neck: Point, tip: Point, spread: f64) -> [Point; 3] {
    let [x, y] = [0, 1].map(|axis| spread * (neck[axis] - tip[axis]));
    [tip, [neck[0] - y, neck[1] + x], [neck[0] + y, neck[1] - x]]
}
