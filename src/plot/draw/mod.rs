//! Draws a figure on a plotters backend, in two layers: the ground, which holds still, and what
//! moves over it. The raster lies below both.

mod axes;
mod inset;
mod marks;
mod pen;

use plotters::prelude::DrawingBackend;

pub use pen::{CanvasEffects, HALO_OPACITY, HALO_WIDTH, Medium, UNITS_PER_PIXEL};

use super::figure::Figure;
use super::frame::Frame;
use super::labels::Placed;
use pen::Pen;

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
    figure.lines.iter().try_for_each(|line| pen.line(line))?;
    for Placed { label, leader, .. } in labels {
        if let Some(leader) = leader {
            pen.path(leader, label.ink, 0.9, 0.7)?;
        }
    }
    if let Some(at) = figure
        .handle
        .filter(|&at| frame.contains(at) && frame.heading.is_none())
    {
        pen.grip(frame.to_pixel(at))?;
    }
    for marker in figure
        .markers
        .iter()
        .filter(|marker| frame.contains(marker.at))
    {
        pen.marker(marker)?;
    }
    labels
        .iter()
        .try_for_each(|placed| pen.label(&placed.label.text, placed.patch.centre, placed.label.ink))
}
