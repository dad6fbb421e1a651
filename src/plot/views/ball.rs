//! The ball that shows where a run is, with its merit beside it.

use super::look;
use crate::analysis::member::Member;
use crate::plot::figure::{Figure, Placing, Point, Shape};
use crate::plot::theme::Ink;
use crate::plot::ticks::in_figures;
use crate::problem::Problem;

const RADIUS: f64 = 6.5;
/// A ball that is higher than a view from the side waits at this share of its height.
const HIGHEST: f64 = 0.95;

pub struct Ball<'a> {
    member: &'a Member,
    pub x: Vec<f64>,
    pub merit: f64,
    is_rolling: bool,
}

impl<'a> Ball<'a> {
    /// At the share `rolled` of the step after `selected`. A run that has ended has none.
    pub fn of(
        problem: &Problem,
        member: &'a Member,
        selected: usize,
        rolled: Option<f64>,
    ) -> Option<Self> {
        let from = member.snapshot(selected);
        let snapshots = &member.trace.snapshots;
        let to = snapshots.get(snapshots.partition_point(|kept| kept.iteration <= selected))?;
        // A long run keeps only some of its iterates, and the ball rolls from one to the next.
        let steps = rolled.map_or(0.0, |share| {
            (selected - from.iteration) as f64 + share.clamp(0.0, 1.0)
        });
        let share = steps / (to.iteration - from.iteration) as f64;
        let mut x = from.x.clone();
        if share > 0.0 {
            x.iter_mut()
                .zip(&to.x)
                .for_each(|(entry, next)| *entry += share * (next - *entry));
        }
        Some(Self {
            member,
            merit: member
                .options
                .phi()
                .total(problem, &x, &problem.evaluate(&x)),
            x,
            is_rolling: rolled.is_some(),
        })
    }

    pub fn draw(&self, figure: &mut Figure, at: Point) {
        self.draw_with(figure, at, "");
    }

    /// On a figure whose axis up is the merit.
    pub fn draw_at_height(&self, figure: &mut Figure, position: f64) {
        let up = figure.axes[1].range;
        let pointer = if self.merit > up.high() { " ↑" } else { "" };
        self.draw_with(figure, [position, self.merit.min(up.at(HIGHEST))], pointer);
    }

    fn draw_with(&self, figure: &mut Figure, at: Point, suffix: &str) {
        figure.marker(at, Shape::Ball, look(self.member).0, RADIUS);
        // Pivots pay no heed to a merit.
        if !self.member.options.method.pivots() {
            let text = format!(
                "{} = {}{suffix}",
                self.member.symbol(),
                in_figures(self.merit, 3)
            );
            let placing = if self.is_rolling {
                Placing::Steady
            } else {
                Placing::Near
            };
            figure.label_placed(at, text, Ink::Text, placing);
        }
    }
}
