//! A figure on a canvas: drawing it, exporting it, and answering where the pointer is.

use plotters::prelude::SVGBackend;
use plotters_canvas::CanvasBackend;
use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData};

use super::values::{from_js, object, plain_array, to_js};
use crate::plot::draw::{UNITS_PER_PIXEL, draw_axes, draw_contents};
use crate::plot::figure::{DRAG_HINT, Figure};
use crate::plot::frame::Frame;
use crate::plot::raster::Raster;
use crate::plot::theme::{Ink, Theme};
use crate::words::rounded;

type Drawn<T> = Result<T, JsValue>;

#[wasm_bindgen(js_name = _Surface)]
pub struct Surface {
    canvas: HtmlCanvasElement,
    /// Holds the raster, the axes and the backdrop, which outlive many frames during a drag.
    layer: HtmlCanvasElement,
    /// The size and theme that the layer was painted in.
    painted: Option<([usize; 2], Theme)>,
    /// Ground that changes with every frame is not worth keeping.
    is_ground_new: bool,
    /// Device pixels to a CSS pixel in the last drawing.
    scale: f64,
    figure: Option<Figure>,
    frame: Option<Frame>,
}

fn failure() -> JsValue {
    js_sys::Error::new("The plot could not be drawn.").into()
}

fn context(canvas: &HtmlCanvasElement) -> Drawn<CanvasRenderingContext2d> {
    // An opaque canvas is copied, where any other would be blended.
    let options = object([("alpha", false.into())]);
    Ok(canvas
        .get_context_with_context_options("2d", &options)?
        .ok_or_else(failure)?
        .dyn_into()?)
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

fn to_device(size: [f64; 2], scale: f64) -> [usize; 2] {
    size.map(|length| (length * scale).round().max(1.0) as usize)
}

fn new_canvas(sibling: &HtmlCanvasElement) -> Drawn<HtmlCanvasElement> {
    Ok(sibling
        .owner_document()
        .ok_or_else(failure)?
        .create_element("canvas")?
        .dyn_into()?)
}

/// `corner` is in CSS pixels.
fn put_raster(
    canvas: &HtmlCanvasElement,
    raster: &Raster,
    frame: &Frame,
    scale: f64,
    corner: [f64; 2],
) -> Drawn<()> {
    let (size, [left, top]) = (
        to_device(frame.extent, scale),
        corner.map(|position| (position * scale).round()),
    );
    let pixels = raster.paint(size, frame.window, frame.theme, scale);
    let image =
        ImageData::new_with_u8_clamped_array(Clamped(pixels.as_flattened()), size[0] as u32)?;
    context(canvas)?.put_image_data(&image, left, top)
}

/// A backend on `canvas` that takes the units of `plot::draw`.
fn backend(canvas: &HtmlCanvasElement, scale: f64) -> Drawn<CanvasBackend> {
    let (context, unit) = (context(canvas)?, scale / UNITS_PER_PIXEL);
    context.set_transform(unit, 0.0, 0.0, unit, 0.0, 0.0)?;
    context.set_line_join("round");
    context.set_line_cap("round");
    CanvasBackend::with_canvas_object(canvas.clone()).ok_or_else(failure)
}

/// The paper, the raster and the axes.
fn paint_ground(
    canvas: &HtmlCanvasElement,
    figure: &Figure,
    frame: &Frame,
    scale: f64,
) -> Drawn<()> {
    let context = context(canvas)?;
    context.reset_transform()?;
    context.set_fill_style_str(&css_color(frame.theme, Ink::Paper));
    context.fill_rect(0.0, 0.0, canvas.width().into(), canvas.height().into());
    figure
        .raster
        .iter()
        .try_for_each(|raster| put_raster(canvas, raster, frame, scale, frame.corner))?;
    draw_axes(&mut backend(canvas, scale)?, figure, frame).ok_or_else(failure)
}

#[wasm_bindgen(js_class = _Surface)]
impl Surface {
    #[wasm_bindgen(constructor)]
    pub fn new(canvas: HtmlCanvasElement) -> Drawn<Self> {
        Ok(Self {
            layer: new_canvas(&canvas)?,
            canvas,
            painted: None,
            is_ground_new: true,
            scale: 1.0,
            figure: None,
            frame: None,
        })
    }

    pub fn load(&mut self, figure: &[u8]) -> Drawn<()> {
        let mut figure: Figure = postcard::from_bytes(figure).map_err(|_| failure())?;
        let earlier = self.figure.take();
        self.is_ground_new = earlier.as_ref().is_none_or(|earlier| {
            earlier.axes != figure.axes
                || earlier.backdrop != figure.backdrop
                || !(figure.keeps_raster || figure.raster == earlier.raster)
        });
        if self.is_ground_new {
            self.painted = None;
        }
        if figure.keeps_raster {
            figure.raster = earlier.and_then(|earlier| earlier.raster);
        }
        self.figure = Some(figure);
        Ok(())
    }

    /// Draws at `width` × `height` CSS pixels, with `scale` device pixels to each.
    pub fn draw(
        &mut self,
        width: f64,
        height: f64,
        scale: f64,
        theme: JsValue,
        heading: Option<String>,
    ) -> Drawn<()> {
        let Some(figure) = &mut self.figure else {
            return Ok(());
        };
        if heading.is_some() {
            figure
                .labels
                .iter_mut()
                .for_each(|label| label.text = label.text.trim_end_matches(DRAG_HINT).into());
        }
        let frame = Frame::new(figure, [width, height], from_js(theme)?, heading);
        let (size, context) = (to_device(frame.size, scale), context(&self.canvas)?);
        resize(&self.canvas, size);
        if figure.raster.is_none() && self.is_ground_new {
            paint_ground(&self.canvas, figure, &frame, scale)?;
        } else {
            if self.painted.replace((size, frame.theme)) != Some((size, frame.theme)) {
                resize(&self.layer, size);
                paint_ground(&self.layer, figure, &frame, scale)?;
            }
            context.reset_transform()?;
            context.draw_image_with_html_canvas_element(&self.layer, 0.0, 0.0)?;
        }
        // A list of finite lengths is never refused.
        let set_dash = |length: f64| {
            drop(context.set_line_dash(&plain_array(if length > 0.0 {
                std::slice::from_ref(&length)
            } else {
                &[]
            })))
        };
        draw_contents(
            &mut backend(&self.canvas, scale)?,
            figure,
            &frame,
            Some(&set_dash),
        )
        .ok_or_else(failure)?;
        (self.frame, self.scale) = (Some(frame), scale);
        Ok(())
    }

    /// The last drawing as SVG, with its raster embedded as a PNG.
    pub fn svg(&self) -> Drawn<String> {
        let (figure, frame) = self
            .figure
            .as_ref()
            .zip(self.frame.as_ref())
            .ok_or_else(failure)?;
        let ([width, height], mut strokes) = (frame.size, String::new());
        let units = (
            (width * UNITS_PER_PIXEL) as u32,
            (height * UNITS_PER_PIXEL) as u32,
        );
        let mut backend = SVGBackend::with_string(&mut strokes, units);
        draw_axes(&mut backend, figure, frame)
            .and_then(|()| draw_contents(&mut backend, figure, frame, None))
            .ok_or_else(failure)?;
        drop(backend);
        let ([x, y], [across, down]) = (frame.corner, frame.extent);
        let image = match &figure.raster {
            Some(raster) => {
                let picture = new_canvas(&self.canvas)?;
                resize(&picture, to_device(frame.extent, self.scale));
                put_raster(&picture, raster, frame, self.scale, [0.0; 2])?;
                format!(
                    r#"<image x="{x}" y="{y}" width="{across}" height="{down}" href="{}"/>"#,
                    picture.to_data_url()?
                )
            }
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
        self.frame
            .as_ref()?
            .pick(self.figure.as_ref()?, [x, y], reach)
    }

    /// The pixel where the start is drawn.
    pub fn handle(&self) -> Option<Vec<f64>> {
        let (frame, at) = (self.frame.as_ref()?, self.figure.as_ref()?.handle?);
        frame.contains(at).then(|| frame.to_pixel(at).into())
    }

    #[wasm_bindgen(js_name = pointUnder)]
    pub fn point_under(&self, x: f64, y: f64) -> Option<Vec<f64>> {
        Some(self.frame.as_ref()?.point_under([x, y]).into())
    }

    /// A landscape's value at a pixel, in words.
    #[wasm_bindgen(js_name = valueUnder)]
    pub fn value_under(&self, x: f64, y: f64) -> Option<String> {
        let (frame, raster) = (self.frame.as_ref()?, self.figure.as_ref()?.raster.as_ref()?);
        let shares = [
            (x - frame.corner[0]) / frame.extent[0],
            1.0 - (y - frame.corner[1]) / frame.extent[1],
        ];
        let value = raster
            .value_at(shares)
            .filter(|_| shares.iter().all(|share| (0.0..=1.0).contains(share)))?;
        value.is_finite().then(|| rounded(value, 2))
    }

    /// What `window` becomes when the picture is magnified about a pixel and then shifted.
    #[wasm_bindgen(unchecked_return_type = "[[number, number], [number, number]]")]
    pub fn moved(
        &self,
        window: JsValue,
        pixel: &[f64],
        magnification: f64,
        shift: &[f64],
    ) -> Drawn<JsValue> {
        let frame = self.frame.as_ref().ok_or_else(failure)?;
        let (&[x, y], &[right, down]) = (pixel, shift) else {
            return Err(failure());
        };
        Ok(to_js(&frame.moved(
            from_js(window)?,
            [x, y],
            magnification,
            [right, down],
        )))
    }
}
