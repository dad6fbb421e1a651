//! The ball that shows where a run is, with its merit beside it.

use super::look;
use crate::analysis::member::Member;
use crate::plot::figure::{Figure, Label, Placing, Point, Shape};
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
        let next = snapshots.get(snapshots.partition_point(|kept| kept.iteration <= selected));
        let to = next.or(member.is_cut().then_some(from))?;
        // A long run keeps only some of its iterates, and the ball rolls from one to the next.
        let steps = rolled.map_or(0.0, |share| {
            (selected - from.iteration) as f64 + share.clamp(0.0, 1.0)
        });
        let share = steps / (to.iteration - from.iteration).max(1) as f64;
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
                in_figures(self.merit, 3, 2)
            );
            let placing = if self.is_rolling {
                Placing::Steady
            } else {
                Placing::Near
            };
            // It has first choice of a place, so that it stays close to the ball.
            let label = Label {
                at,
                text,
                ink: Ink::Text,
                placing,
            };
            figure.labels.insert(0, label);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plot::clip::distance;
    use crate::plot::scenarios::{details, maps, opening, view};
    use crate::plot::scene::View;
    use crate::plot::tabs::Tab;

    fn ball_in(figure: &Figure) -> Option<Point> {
        let ball = figure
            .markers
            .iter()
            .find(|marker| marker.shape == Shape::Ball);
        ball.map(|ball| ball.at)
    }

    #[test]
    fn it_rolls_along_the_step_at_the_true_merit_and_shows_nothing_ahead() {
        let mut scene = opening();
        let replay = View {
            k: Some(20),
            rolled: Some(0.25),
            suspense: true,
            ..view(Tab::Side)
        };
        let picture = scene.picture(&replay);
        let (problem, psi) = (&scene.exploration.problem, &scene.exploration.members[0]);
        let [from, to] = [20, 21].map(|k| &psi.snapshot(k).x);
        let x: Vec<f64> = from
            .iter()
            .zip(to)
            .map(|(from, to)| 0.75 * from + 0.25 * to)
            .collect();
        let merit = psi.options.phi().total(problem, &x, &problem.evaluate(&x));
        let (maps, sides) = (maps(&picture), details(&picture));
        let [map, side, ended] =
            [&maps[0], &sides[0], &maps[1]].map(|card| card.figure.as_ref().unwrap());
        assert!(distance(ball_in(map).unwrap(), [x[3], x[0]]) < 1e-12);
        assert!(distance(ball_in(side).unwrap(), [x[3], merit]) < 1e-12);
        assert_eq!(ball_in(ended), None);

        let ahead = [to[3], to[0]];
        let mut drawn = map.lines.iter().flat_map(|line| &line.points);
        assert!(drawn.all(|&point| distance(point, ahead) > 1e-9));
        assert_eq!(
            map.lines.last().unwrap().points.last().copied(),
            ball_in(map)
        );
        assert!(
            map.targets
                .iter()
                .chain(&side.targets)
                .all(|target| target.1 <= 20)
        );
    }

    #[test]
    fn it_stands_on_a_selected_iterate_and_is_gone_at_the_end() {
        let mut scene = opening();
        let [selected, ended] = [Some(2), None].map(|k| {
            let picture = scene.picture(&View {
                k,
                ..view(Tab::Side)
            });
            ball_in(maps(&picture)[0].figure.as_ref().unwrap())
        });
        let x = &scene.exploration.members[0].snapshot(2).x;
        assert_eq!((selected, ended), (Some([x[3], x[0]]), None));
    }
}
