//! What stands around a plot: its caption, ticks and titles, and an export's heading and key.

use plotters::prelude::{Color, DrawingBackend};
use plotters::style::text_anchor::HPos;

use super::pen::{Lettering, Pen, rounded_corners};
use crate::plot::figure::{Figure, Point};
use crate::plot::frame::{CAPTION_INDENT, HEADING_ROW, ROW, TICK_GAP, widest};
use crate::plot::raster::{Key, Raster};
use crate::plot::theme::{Face, Ink};
use crate::words::rounded;

/// In pixels.
const CORNER_RADIUS: f64 = 8.0;
/// A caption's strip is lighter than other tints.
const STRIP_OPACITY: f64 = 0.7;
/// Ticks that would have to shrink below this share of their size are turned instead.
const LEAST_SHRINKING: f64 = 0.8;
/// From the plot down to the middle of the ticks across, in units of the font's size.
const TICK_DROP: f64 = 1.0;

fn box_between([left, top]: Point, [right, bottom]: Point) -> [Point; 4] {
    [[left, top], [right, top], [right, bottom], [left, bottom]]
}

impl<B: DrawingBackend> Pen<'_, B> {
    pub fn grid(&mut self, figure: &Figure) -> Option<()> {
        if !figure.has_grid || figure.raster.is_some() {
            return Some(());
        }
        let frame = self.frame;
        frame.ticks[1].iter().try_for_each(|tick| {
            // Thin lines are sharp only on the middle of a pixel.
            let y = frame.to_pixel([0.0, tick.0])[1].floor() + 0.5;
            let ends = [frame.corner[0], frame.far_corner()[0]].map(|x| [x, y]);
            self.path(&ends, Ink::Grid, 1.0, 0.8)
        })
    }

    /// The caption on its strip, and the rounded corners of a plot that is filled.
    pub fn panel(&mut self, figure: &Figure) -> Option<()> {
        let (frame, em) = (self.frame, self.frame.theme.font_size());
        let near = [frame.corner[0], frame.corner[1] - frame.strip];
        let far = frame.far_corner();
        let tint = figure.raster.as_ref().and_then(Raster::tint);
        if let Some(ink) = tint.filter(|_| frame.strip > 0.0) {
            let strip = box_between(near, [far[0], frame.corner[1]]);
            self.fill(&strip, frame.theme.tint(ink).mix(STRIP_OPACITY))?;
        }
        if tint.is_some() || figure.is_aligned {
            let arcs = rounded_corners([near, far], CORNER_RADIUS * frame.theme.zoom);
            // The paper is laid over each corner from a pixel outside, so that no fringe is left.
            let outside = box_between(near.map(|at| at - 1.0), far.map(|at| at + 1.0));
            for (arc, corner) in arcs.into_iter().zip(outside) {
                self.polygon(&[arc, vec![corner]].concat(), Ink::Paper, 1.0)?;
            }
        }
        let lettering = Lettering::new(Face::Caption, Ink::Muted, HPos::Left)
            .within(frame.extent[0] - CAPTION_INDENT * em);
        for (row, line) in frame.caption.iter().enumerate() {
            self.text(line, frame.caption_start(row), lettering)?;
        }
        Some(())
    }

    pub fn axes(&mut self, figure: &Figure) -> Option<()> {
        let (frame, em) = (self.frame, self.frame.theme.font_size());
        self.axis_up(&figure.axes[1].title)?;
        if frame.labels_across {
            self.axis_across(&figure.axes[0].title)?;
        }
        let Some(heading) = &frame.heading else {
            return Some(());
        };
        let lettering = Lettering::new(Face::Title, Ink::Text, HPos::Center);
        let at = [0.5 * frame.size[0], 0.5 * HEADING_ROW * em];
        self.text(heading, at, lettering.within(frame.size[0] - em))?;
        let key = figure.raster.as_ref().and_then(Raster::key);
        key.into_iter().try_for_each(|key| self.key(key))
    }

    fn axis_up(&mut self, title: &str) -> Option<()> {
        let (frame, theme) = (self.frame, self.frame.theme);
        let em = theme.font_size();
        let edge = frame.corner[0] - TICK_GAP * em;
        let widest = widest(&frame.ticks[1], theme);
        let shrinking = ((edge - 1.0) / widest).min(1.0);
        let mut free_below = frame.size[1];
        for (value, text) in &frame.ticks[1] {
            let y = frame.to_pixel([0.0, *value])[1];
            let width = theme.text_width(text, Face::Tick);
            if shrinking >= LEAST_SHRINKING {
                let lettering = Lettering::new(Face::Tick, Ink::Muted, HPos::Right);
                let y = y.clamp(0.5 * em, (frame.size[1] - 0.5 * em).max(0.5 * em));
                self.text(text, [edge, y], lettering.within(shrinking * width))?;
            } else if y + 0.5 * width <= free_below && y - 0.5 * width >= frame.corner[1] {
                let lettering = Lettering {
                    is_turned: true,
                    ..Lettering::new(Face::Tick, Ink::Muted, HPos::Center)
                };
                self.text(text, [edge - 0.5 * em, y], lettering)?;
                free_below = y - 0.5 * width - TICK_GAP * em;
            }
        }
        let top = frame.corner[1] - frame.strip;
        let y = if frame.has_title_row[1] {
            top - (0.5 * ROW + 0.3) * em
        } else {
            frame.caption_start(0)[1]
        };
        // It ends above the ticks if it can. One that runs on over the plot would pass for a heading.
        let (x, title) = match edge - theme.text_width(title, Face::Title) {
            x if x >= 0.0 || title.is_empty() => (x, title.into()),
            _ => (1.0, format!("↑ {title}")),
        };
        let lettering = Lettering::new(Face::Title, Ink::Text, HPos::Left);
        self.text(&title, [x, y], lettering.within(frame.size[0] - x))
    }

    fn axis_across(&mut self, title: &str) -> Option<()> {
        let (frame, theme) = (self.frame, self.frame.theme);
        let (em, [right, bottom]) = (theme.font_size(), frame.far_corner());
        let y = bottom + TICK_DROP * em;
        let (title_y, free_until) = if frame.has_title_row[0] {
            (y + 0.95 * ROW * em, frame.size[0])
        } else {
            (
                y,
                right - theme.text_width(title, Face::Title) - TICK_GAP * em,
            )
        };
        for (value, text) in &frame.ticks[0] {
            let reach = 0.5 * theme.text_width(text, Face::Tick);
            let x = frame.to_pixel([*value, 0.0])[0].min(frame.size[0] - reach - 1.0);
            if x + reach <= free_until {
                self.text(
                    text,
                    [x, y],
                    Lettering::new(Face::Tick, Ink::Muted, HPos::Center),
                )?;
            }
        }
        let lettering = Lettering::new(Face::Title, Ink::Text, HPos::Right);
        self.text(title, [right, title_y], lettering.within(right))
    }

    /// The shades between the values at their ends, in the bottom left corner.
    fn key(&mut self, key: Key) -> Option<()> {
        let (frame, em) = (self.frame, self.frame.theme.font_size());
        let [low, high] = key.ends().map(|value| rounded(value, 1));
        let lettering = Lettering::new(Face::Tick, Ink::Muted, HPos::Left);
        let middle = frame.size[1] - 0.55 * ROW * em;
        self.text(&low, [frame.corner[0], middle], lettering)?;
        let mut left = frame.corner[0] + frame.theme.text_width(&low, Face::Tick) + TICK_GAP * em;
        left = left.round();
        for shade in key.shades(frame.theme) {
            let right = left + (0.4 * em).round();
            let cell = box_between([left, middle - 0.4 * em], [right, middle + 0.4 * em]);
            self.fill(&cell, shade.to_rgba())?;
            left = right;
        }
        self.text(&high, [left + TICK_GAP * em, middle], lettering)
    }
}
