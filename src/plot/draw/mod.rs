//! Draws a figure on a plotters backend, in two layers: the ground, which holds still, and what
//! moves over it. The raster lies below both.

mod axes;
mod inset;
mod marks;
mod pen;

use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;

pub use pen::{CanvasEffects, HALO_OPACITY, HALO_WIDTH, Medium, UNITS_PER_PIXEL};

use super::figure::Figure;
use super::frame::Frame;
use super::labels::Placed;
use pen::{Lettering, Pen};

/// The axes, the caption, the backdrop and the inset. `None` if the backend failed.
pub fn draw_ground(
    backend: &mut impl DrawingBackend,
    medium: Medium,
    figure: &Figure,
    frame: &Frame,
) -> Option<()> {
    let mut pen = Pen::new(backend, medium, frame);
    pen.grid(figure)?;
    figure.backdrop.iter().try_for_each(|line| pen.line(line))?;
    pen.panel(figure)?;
    pen.axes(figure)?;
    figure.inset.iter().try_for_each(|inset| pen.inset(inset))
}

/// The lines, the markers and the labels.
pub fn draw_contents(
    backend: &mut impl DrawingBackend,
    medium: Medium,
    figure: &Figure,
    frame: &Frame,
    labels: &[Placed],
) -> Option<()> {
    let mut pen = Pen::new(backend, medium, frame);
    let is_on_page = frame.heading.is_none();
    if let Some(at) = figure.handle.filter(|&at| is_on_page && frame.contains(at)) {
        pen.grip(frame.to_pixel(at))?;
    }
    figure.lines.iter().try_for_each(|line| pen.line(line))?;
    for Placed { label, leader, .. } in labels {
        if let Some(leader) = leader {
            pen.path(leader, label.ink, 0.9, 0.7)?;
        }
    }
    for marker in figure
        .markers
        .iter()
        .filter(|marker| frame.contains(marker.at))
    {
        pen.marker(marker)?;
    }
    labels.iter().try_for_each(|Placed { label, patch, .. }| {
        let lettering = Lettering::new(label.face(), label.ink, HPos::Center);
        pen.text(&label.text, patch.centre, lettering)
    })
}
