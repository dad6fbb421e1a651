//! A box around a part of a curve, and that part magnified in a box below.

use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;

use super::pen::{Lettering, Pen, rounded_corners};
use crate::plot::figure::{Inset, Point, Stroke};
use crate::plot::theme::{Face, Ink};

/// In pixels.
const CORNER_RADIUS: f64 = 5.0;
const OUTLINE_OPACITY: f64 = 0.6;
/// In units of the font's size: the room left and right of the curve, and that of a line of text.
const INDENT: f64 = 0.7;
const TEXT_ROW: f64 = 1.45;
/// Words in a lower row would touch the curve.
const LEAST_TEXT_ROW: f64 = 1.2;
/// The room above a curve that has no heading.
const HEADROOM: f64 = 0.2;
/// Two rows of words and half a row for the curve. A lower box goes without its heading.
const ROWS_WITH_HEADING: f64 = 2.5;

impl<B: DrawingBackend> Pen<'_, B> {
    pub fn inset(&mut self, inset: &Inset) -> Option<()> {
        let (frame, em) = (self.frame, self.frame.theme.font_size());
        // Thin lines are sharp only on the middle of a pixel.
        let [source, place] = [inset.source, inset.place].map(|window| {
            frame
                .corners_of(window)
                .map(|at| at.map(|x| x.floor() + 0.5))
        });
        let radius = CORNER_RADIUS * frame.theme.zoom;
        let [source_outline, place_outline] = [source, place].map(|corners| {
            let outline = rounded_corners(corners, radius).concat();
            [&outline[..], &outline[..1]].concat()
        });
        for (side, inward) in [(0, radius), (1, -radius)] {
            let ends = [
                [source[side][0] + inward, source[1][1]],
                [place[side][0] + inward, place[0][1]],
            ];
            self.dashes(&ends, Ink::Muted, 0.7, [2, 3])?;
        }
        self.polygon(&place_outline, Ink::Paper, 1.0)?;
        self.path(&source_outline, Ink::Muted, 1.0, OUTLINE_OPACITY)?;
        self.path(&place_outline, Ink::Muted, 1.0, OUTLINE_OPACITY)?;

        let [[left, top], [right, bottom]] = place;
        let (left, right) = (left + INDENT * em, right - INDENT * em);
        let row = (0.34 * (bottom - top)).clamp(LEAST_TEXT_ROW * em, TEXT_ROW * em);
        let has_heading = bottom - top >= ROWS_WITH_HEADING * row;
        let above = if has_heading { row } else { HEADROOM * em };
        let (ceiling, floor) = (top + above + 2.0, bottom - row - 2.0);
        let to_pixel = |&[across, up]: &Point| {
            [
                left + across * (right - left),
                floor + up * (ceiling - floor),
            ]
        };
        let curve: Vec<Point> = inset.curve.iter().map(to_pixel).collect();
        self.stroke(&curve, inset.ink, Stroke::Strong)?;
        if has_heading {
            let muted = Lettering::new(Face::Tick, Ink::Muted, HPos::Left);
            self.text(
                "magnified",
                [left, top + 0.58 * row],
                muted.within(right - left),
            )?;
        }
        let finding = Lettering::new(Face::Label, inset.ink, HPos::Center).within(right - left);
        self.text(
            &inset.finding,
            [0.5 * (left + right), bottom - 0.58 * row],
            finding,
        )
    }
}
