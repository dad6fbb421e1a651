//! A figure on two canvases: drawing it, exporting it, and answering where the pointer is.

use plotters_canvas::CanvasBackend;
use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData};

use super::values::{from_js, object, plain_array, to_js};
use crate::plot::draw::{
    CanvasEffects, HALO_OPACITY, HALO_WIDTH, Medium, UNITS_PER_PIXEL, draw_contents, draw_ground,
};
use crate::plot::figure::Figure;
use crate::plot::frame::Frame;
use crate::plot::labels::{self, Side};
use crate::plot::raster::{Raster, Target};
use crate::plot::svg::svg;
use crate::plot::theme::{FONT, Ink, Theme};
use crate::words::rounded;

type Drawn<T> = Result<T, JsValue>;

#[wasm_bindgen(js_name = _Surface)]
pub struct Surface {
    /// Transparent, for what moves.
    upper: Layer,
    /// Lies under it and holds what outlives a drag: the paper, the raster, the axes, the backdrop.
    ground: Layer,
    is_ground_painted: bool,
    /// Device pixels to a CSS pixel in the last drawing.
    scale: f64,
    steady_side: Option<Side>,
    figure: Option<Figure>,
    frame: Option<Frame>,
}

fn failure() -> JsValue {
    js_sys::Error::new("The plot could not be drawn.").into()
}

fn to_device(size: [f64; 2], scale: f64) -> [usize; 2] {
    size.map(|length| (length * scale).round().max(1.0) as usize)
}

struct Layer {
    canvas: HtmlCanvasElement,
    context: CanvasRenderingContext2d,
}

impl Layer {
    /// An opaque canvas is copied to the screen, where any other is blended.
    fn new(canvas: HtmlCanvasElement, is_opaque: bool) -> Drawn<Self> {
        let options = object([("alpha", (!is_opaque).into())]);
        let context = canvas.get_context_with_context_options("2d", &options)?;
        let context = context.ok_or_else(failure)?.dyn_into()?;
        Ok(Self { canvas, context })
    }

    /// Makes it blank, with `size` device pixels.
    fn clear(&self, size: [usize; 2]) -> Drawn<()> {
        let [width, height] = size.map(|length| length as u32);
        // Setting a canvas's size reallocates it, even if the size stays the same.
        if (self.canvas.width(), self.canvas.height()) != (width, height) {
            self.canvas.set_width(width);
            self.canvas.set_height(height);
        }
        self.context.reset_transform()?;
        self.context
            .clear_rect(0.0, 0.0, width.into(), height.into());
        Ok(())
    }

    /// `corner` is in CSS pixels.
    fn put_raster(
        &self,
        raster: &Raster,
        frame: &Frame,
        scale: f64,
        corner: [f64; 2],
    ) -> Drawn<()> {
        let size = to_device(frame.extent, scale);
        let pixels = raster.paint(Target {
            size,
            scale,
            window: frame.window,
            theme: frame.theme,
        });
        let image =
            ImageData::new_with_u8_clamped_array(Clamped(pixels.as_flattened()), size[0] as u32)?;
        let [left, top] = corner.map(|position| (position * scale).round());
        self.context.put_image_data(&image, left, top)
    }

    /// A backend that takes the units of `plot::draw`.
    fn backend(&self, scale: f64) -> Drawn<CanvasBackend> {
        let unit = scale / UNITS_PER_PIXEL;
        self.context.set_transform(unit, 0.0, 0.0, unit, 0.0, 0.0)?;
        self.context.set_line_join("round");
        self.context.set_line_cap("round");
        CanvasBackend::with_canvas_object(self.canvas.clone()).ok_or_else(failure)
    }

    fn paint_ground(&self, figure: &Figure, frame: &Frame, scale: f64) -> Drawn<()> {
        let [width, height] = to_device(frame.size, scale);
        self.clear([width, height])?;
        self.context
            .set_fill_style_str(&frame.theme.hex(Ink::Paper));
        self.context
            .fill_rect(0.0, 0.0, width as f64, height as f64);
        if let Some(raster) = &figure.raster {
            self.put_raster(raster, frame, scale, frame.corner)?;
        }
        let effects = Effects(&self.context, frame.theme);
        draw_ground(
            &mut self.backend(scale)?,
            Medium::Canvas(&effects),
            figure,
            frame,
        )
        .ok_or_else(failure)
    }
}

struct Effects<'a>(&'a CanvasRenderingContext2d, Theme);

// A canvas refuses neither finite lengths nor any text.
impl CanvasEffects for Effects<'_> {
    fn set_dash(&self, lengths: &[f64]) {
        drop(self.0.set_line_dash(&plain_array(lengths)));
    }

    fn halo(&self, text: &str, (x, y): (i32, i32), font_size: f64) {
        let &Self(context, theme) = self;
        let opacity = (255.0 * HALO_OPACITY) as u8;
        context.set_font(&format!("bold {font_size}px {FONT}"));
        context.set_text_align("center");
        context.set_text_baseline("middle");
        context.set_stroke_style_str(&format!("{}{opacity:02x}", theme.hex(Ink::Paper)));
        context.set_line_width(HALO_WIDTH * theme.zoom * UNITS_PER_PIXEL);
        drop(context.stroke_text(text, x.into(), y.into()));
    }
}

#[wasm_bindgen(js_class = _Surface)]
impl Surface {
    #[wasm_bindgen(constructor)]
    pub fn new(upper: HtmlCanvasElement, ground: HtmlCanvasElement) -> Drawn<Self> {
        Ok(Self {
            upper: Layer::new(upper, false)?,
            ground: Layer::new(ground, true)?,
            is_ground_painted: false,
            scale: 1.0,
            steady_side: None,
            figure: None,
            frame: None,
        })
    }

    pub fn load(&mut self, figure: &[u8]) -> Drawn<()> {
        let mut figure: Figure = postcard::from_bytes(figure).map_err(|_| failure())?;
        let earlier = self.figure.take();
        self.is_ground_painted &= earlier
            .as_ref()
            .is_some_and(|earlier| figure.has_ground_of(earlier));
        if figure.keeps_raster {
            figure.raster = earlier.and_then(|earlier| earlier.raster);
        }
        self.figure = Some(figure);
        Ok(())
    }

    /// Has the next drawing paint the ground again, as it must when a font has arrived.
    #[wasm_bindgen(js_name = forgetGround)]
    pub fn forget_ground(&mut self) {
        self.is_ground_painted = false;
    }

    /// Draws at `width` × `height` CSS pixels, with `scale` device pixels to each. A picture with a
    /// `heading` is for export.
    pub fn draw(
        &mut self,
        width: f64,
        height: f64,
        scale: f64,
        theme: JsValue,
        heading: Option<String>,
    ) -> Drawn<()> {
        let Some(figure) = &self.figure else {
            return Ok(());
        };
        let (size, theme) = ([width, height], from_js(theme)?);
        let still_fits = |frame: &Frame| {
            (frame.size, frame.theme, &frame.heading, self.scale) == (size, theme, &heading, scale)
        };
        let frame = match self.frame.take() {
            Some(frame) if self.is_ground_painted && still_fits(&frame) => frame,
            _ => {
                let frame = Frame::new(figure, size, theme, heading);
                self.ground.paint_ground(figure, &frame, scale)?;
                frame
            }
        };
        let labels = labels::place(figure, &frame, &mut self.steady_side);
        let effects = Effects(&self.upper.context, theme);
        self.upper.clear(to_device(size, scale))?;
        let mut backend = self.upper.backend(scale)?;
        draw_contents(
            &mut backend,
            Medium::Canvas(&effects),
            figure,
            &frame,
            &labels,
        )
        .ok_or_else(failure)?;
        (self.frame, self.scale, self.is_ground_painted) = (Some(frame), scale, true);
        Ok(())
    }

    /// The last drawing as SVG, with its raster embedded as a PNG.
    pub fn svg(&self) -> Drawn<String> {
        let (figure, frame) = self
            .figure
            .as_ref()
            .zip(self.frame.as_ref())
            .ok_or_else(failure)?;
        let image = figure
            .raster
            .as_ref()
            .map(|raster| self.embedded(raster, frame));
        svg(figure, frame, &image.transpose()?.unwrap_or_default()).ok_or_else(failure)
    }

    fn embedded(&self, raster: &Raster, frame: &Frame) -> Drawn<String> {
        let document = self.upper.canvas.owner_document().ok_or_else(failure)?;
        let picture = Layer::new(document.create_element("canvas")?.dyn_into()?, true)?;
        picture.clear(to_device(frame.extent, self.scale))?;
        picture.put_raster(raster, frame, self.scale, [0.0; 2])?;
        let ([x, y], [width, height]) = (frame.corner, frame.extent);
        let address = picture.canvas.to_data_url()?;
        Ok(format!(
            r#"<image x="{x}" y="{y}" width="{width}" height="{height}" href="{address}"/>"#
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
