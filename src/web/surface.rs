//! A figure on a canvas: drawing it, exporting it, and answering where the pointer is.

use plotters::prelude::SVGBackend;
use plotters_canvas::CanvasBackend;
use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData};

use super::values::{from_js, to_js};
use crate::plot::draw::{UNITS_PER_PIXEL, draw};
use crate::plot::figure::{Figure, MOVABLE_START};
use crate::plot::frame::Frame;
use crate::plot::theme::{Ink, Theme};

type Drawn<T> = Result<T, JsValue>;

#[wasm_bindgen(js_name = _Surface)]
pub struct Surface {
    canvas: HtmlCanvasElement,
    /// Holds the painted raster, which outlives many frames during a drag.
    layer: HtmlCanvasElement,
    painted: Option<([usize; 2], Theme)>,
    figure: Option<Figure>,
    frame: Option<Frame>,
}

fn failure() -> JsValue {
    js_sys::Error::new("The plot could not be drawn.").into()
}

fn context(canvas: &HtmlCanvasElement) -> Drawn<CanvasRenderingContext2d> {
    Ok(canvas.get_context("2d")?.ok_or_else(failure)?.dyn_into()?)
}

/// Setting a canvas's size reallocates it, even if the size stays the same.
fn resize(canvas: &HtmlCanvasElement, [width, height]: [usize; 2]) {
    if (canvas.width(), canvas.height()) != (width as u32, height as u32) {
        canvas.set_width(width as u32);
        canvas.set_height(height as u32);
    }
}

fn css_color(theme: Theme, ink: Ink) -> String {
    let color = theme.color(ink);
    format!("#{:02x}{:02x}{:02x}", color.0, color.1, color.2)
}

#[wasm_bindgen(js_class = _Surface)]
impl Surface {
    #[wasm_bindgen(constructor)]
    pub fn new(canvas: HtmlCanvasElement) -> Drawn<Self> {
        let layer = canvas.owner_document().ok_or_else(failure)?.create_element("canvas")?.dyn_into()?;
        Ok(Self { canvas, layer, painted: None, figure: None, frame: None })
    }

    pub fn load(&mut self, figure: &[u8]) -> Drawn<()> {
        let mut figure: Figure = postcard::from_bytes(figure).map_err(|_| failure())?;
        let earlier = self.figure.take().and_then(|earlier| earlier.raster);
        if figure.keeps_raster {
            figure.raster = earlier;
        } else if figure.raster != earlier {
            self.painted = None;
        }
        self.figure = Some(figure);
        Ok(())
    }

    /// Draws at `width` × `height` CSS pixels, with `scale` device pixels to each.
    pub fn draw(&mut self, width: f64, height: f64, scale: f64, theme: JsValue, heading: Option<String>) -> Drawn<()> {
        let Some(figure) = &mut self.figure else { return Ok(()) };
        if heading.is_some() {
            figure
                .labels
                .iter_mut()
                .filter(|label| label.text == MOVABLE_START)
                .for_each(|label| label.text = "start".into());
        }
        let frame = Frame::new(figure, [width, height], from_js(theme)?, heading);
        let to_device = |size: [f64; 2]| size.map(|length| (length * scale).round().max(1.0) as usize);
        resize(&self.canvas, to_device(frame.size));
        let context = context(&self.canvas)?;
        context.reset_transform()?;
        context.set_fill_style_str(&css_color(frame.theme, Ink::Paper));
        context.fill_rect(0.0, 0.0, self.canvas.width().into(), self.canvas.height().into());
        if let Some(raster) = &figure.raster {
            let size = to_device(frame.extent);
            if self.painted != Some((size, frame.theme)) {
                let pixels = raster.paint(size, frame.theme, scale);
                resize(&self.layer, size);
                let image = ImageData::new_with_u8_clamped_array(Clamped(pixels.as_flattened()), size[0] as u32)?;
                self::context(&self.layer)?.put_image_data(&image, 0.0, 0.0)?;
                self.painted = Some((size, frame.theme));
            }
            let [left, top] = frame.corner.map(|position| (position * scale).round());
            context.draw_image_with_html_canvas_element(&self.layer, left, top)?;
        }
        context.scale(scale / UNITS_PER_PIXEL, scale / UNITS_PER_PIXEL)?;
        context.set_line_join("round");
        context.set_line_cap("round");
        draw(&mut CanvasBackend::with_canvas_object(self.canvas.clone()).ok_or_else(failure)?, figure, &frame)
            .ok_or_else(failure)?;
        self.frame = Some(frame);
        Ok(())
    }

    /// The last drawing as SVG, with its raster embedded as a PNG.
    pub fn svg(&self) -> Drawn<String> {
        let (figure, frame) = self.figure.as_ref().zip(self.frame.as_ref()).ok_or_else(failure)?;
        let ([width, height], mut strokes) = (frame.size, String::new());
        let units = ((width * UNITS_PER_PIXEL) as u32, (height * UNITS_PER_PIXEL) as u32);
        draw(&mut SVGBackend::with_string(&mut strokes, units), figure, frame).ok_or_else(failure)?;
        let ([x, y], [across, down]) = (frame.corner, frame.extent);
        let image = match figure.raster {
            Some(_) => format!(
                r#"<image x="{x}" y="{y}" width="{across}" height="{down}" href="{}"/>"#,
                self.layer.to_data_url()?
            ),
            None => String::new(),
        };
        Ok(format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}"><rect width="100%" height="100%" fill="{}"/>{image}<g transform="scale({})" stroke-linejoin="round" stroke-linecap="round">{strokes}</g></svg>"#,
            css_color(frame.theme, Ink::Paper),
            1.0 / UNITS_PER_PIXEL,
        ))
    }

    /// The iteration drawn nearest to a pixel, if one is within `reach`.
    pub fn pick(&self, x: f64, y: f64, reach: f64) -> Option<usize> {
        self.frame.as_ref()?.pick(self.figure.as_ref()?, [x, y], reach)
    }

    /// The pixel where the start is drawn.
    pub fn handle(&self) -> Option<Vec<f64>> {
        Some(self.frame.as_ref()?.to_pixel(self.figure.as_ref()?.handle?).into())
    }

    #[wasm_bindgen(js_name = pointUnder)]
    pub fn point_under(&self, x: f64, y: f64) -> Option<Vec<f64>> {
        Some(self.frame.as_ref()?.point_under([x, y]).into())
    }

    /// What `window` becomes when the picture is magnified about a pixel and then shifted.
    #[wasm_bindgen(unchecked_return_type = "[[number, number], [number, number]]")]
    pub fn moved(&self, window: JsValue, pixel: &[f64], magnification: f64, shift: &[f64]) -> Drawn<JsValue> {
        let frame = self.frame.as_ref().ok_or_else(failure)?;
        let (&[x, y], &[right, down]) = (pixel, shift) else { return Err(failure()) };
        Ok(to_js(&frame.moved(from_js(window)?, [x, y], magnification, [right, down])))
    }
}
