//! A figure as an SVG document.

use plotters::prelude::SVGBackend;

use super::draw::{HALO_OPACITY, HALO_WIDTH, Medium, UNITS_PER_PIXEL, draw_contents, draw_ground};
use super::figure::Figure;
use super::frame::Frame;
use super::labels;
use super::theme::{Ink, Theme};

/// `raster` is the markup that stands for the figure's raster. `None` if the backend failed.
pub fn svg(figure: &Figure, frame: &Frame, raster: &str) -> Option<String> {
    let ([width, height], mut strokes) = (frame.size, String::new());
    let [across, down] = frame.size.map(|length| (length * UNITS_PER_PIXEL) as u32);
    let mut backend = SVGBackend::with_string(&mut strokes, (across, down));
    let labels = labels::place(figure, frame, &mut None);
    draw_ground(&mut backend, Medium::Svg, figure, frame)?;
    draw_contents(&mut backend, Medium::Svg, figure, frame, &labels)?;
    drop(backend);
    Some(format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">
<rect width="100%" height="100%" fill="{paper}"/>
{raster}
<g transform="scale({scale})" stroke-linejoin="round" stroke-linecap="round">
{strokes}</g>
</svg>
"#,
        paper = frame.theme.hex(Ink::Paper),
        scale = 1.0 / UNITS_PER_PIXEL,
        strokes = with_halos(&strokes, frame.theme),
    ))
}

/// Lays an outlined copy under each bold text. Slide programs do not know `paint-order`.
fn with_halos(markup: &str, theme: Theme) -> String {
    // plotters escapes quotes and brackets, so no text can be taken for these.
    const BOLD: &str = r#"font-weight="bold""#;
    const SEMIBOLD: &str = r#"font-weight="600""#;
    let outlined = format!(
        r#"{SEMIBOLD} aria-hidden="true" stroke="{}" stroke-width="{}" stroke-opacity="{HALO_OPACITY}""#,
        theme.hex(Ink::Paper),
        (HALO_WIDTH * theme.zoom * UNITS_PER_PIXEL).round(),
    );
    let mut finished = String::new();
    for part in markup.split_inclusive("</text>\n") {
        let (before, text) = part.split_at(part.rfind("<text ").unwrap_or(part.len()));
        finished += before;
        if text.contains(BOLD) {
            finished += &text.replace(BOLD, &outlined);
        }
        finished += &text.replace(BOLD, SEMIBOLD);
    }
    finished
}
