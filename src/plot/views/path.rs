//! A run's iterates in a figure, joined by a line.

use super::look;
use crate::analysis::member::{Member, Role};
use crate::plot::figure::{Figure, Point, Shape, Stroke};
use crate::plot::theme::Ink;

/// A longer path has no marks on its iterates.
const MOST_MARKS: usize = 130;
/// Any closer, and marks would lie on each other.
const MARKS_TO_AN_AXIS: f64 = 55.0;
/// The mark of an iterate still to come, as a share of that of one reached.
const AHEAD: f64 = 0.55;

/// A point, and the iteration that it stands for.
type Stop = (Point, usize);

pub struct Path<'a> {
    member: &'a Member,
    stops: &'a [Stop],
    selected: usize,
    ink: Ink,
    stroke: Stroke,
    /// The shape and radius of an iterate's mark.
    mark: Option<(Shape, f64)>,
    /// Whether the iterates still to come have marks too.
    marks_ahead: bool,
    /// Whether it marks the selected iterate itself. Otherwise a ball does.
    marks_selected: bool,
    /// Where the ball is, between the selected iterate and the next.
    ball: Option<Point>,
}

impl<'a> Path<'a> {
    /// In the run's own ink and shape.
    pub fn in_chart(member: &'a Member, stops: &'a [Stop], selected: usize) -> Self {
        let (ink, shape) = look(member);
        Self {
            member,
            stops,
            selected,
            ink,
            stroke: Stroke::Strong,
            mark: Some((shape, 2.6)),
            marks_ahead: true,
            marks_selected: true,
            ball: None,
        }
    }

    /// A line with a mark at its end only.
    pub fn plain(member: &'a Member, stops: &'a [Stop], selected: usize) -> Self {
        Self {
            mark: None,
            ..Self::in_chart(member, stops, selected)
        }
    }

    /// The ground has the run's ink, so this has the text's.
    pub fn on_map(member: &'a Member, stops: &'a [Stop], selected: usize) -> Self {
        Self {
            ink: Ink::Text,
            stroke: Stroke::Route,
            mark: Some((Shape::Bead, 2.6)),
            marks_selected: false,
            ..Self::in_chart(member, stops, selected)
        }
    }

    /// Light, since the floor is the subject.
    pub fn from_the_side(member: &'a Member, stops: &'a [Stop], selected: usize) -> Self {
        Self {
            stroke: Stroke::Faint,
            mark: Some((Shape::Dot, 1.8)),
            marks_ahead: false,
            ..Self::on_map(member, stops, selected)
        }
    }

    pub fn rolling_to(self, ball: Option<Point>) -> Self {
        Self { ball, ..self }
    }

    /// The stops up to the selected one, and those after it unless they are kept back.
    fn split(&self) -> (&'a [Stop], &'a [Stop]) {
        if self.member.role == Role::Pinned {
            return (self.stops, &[]);
        }
        let reached = self.stops.partition_point(|stop| stop.1 <= self.selected);
        let (past, future) = self.stops.split_at(reached.max(1));
        (past, if self.member.is_withheld { &[] } else { future })
    }

    /// With straight steps, which are faint after the selected iterate.
    pub fn draw(&self, figure: &mut Figure) {
        let (past, future) = self.split();
        let visible = |stops: &[Stop]| {
            let steps = figure.visible_steps(stops.iter().copied());
            steps.into_iter().map(|step| step.0)
        };
        let route: Vec<Point> = visible(past).chain(self.ball).collect();
        let ahead = route.last().copied().into_iter().chain(visible(future));
        figure.line(ahead, self.ink, Stroke::Faint);
        self.draw_along(figure, route);
    }

    /// With `route` as the way so far. A ghost's is dashed.
    pub fn draw_along(&self, figure: &mut Figure, route: Vec<Point>) {
        let is_answer = self.member.run.assessment.is_answer();
        let end = self.stops[self.stops.len() - 1];
        if self.member.role == Role::Pinned {
            let (shape, radius) = if is_answer || self.member.is_withheld {
                (Shape::Ring, 3.0)
            } else {
                (Shape::Cross, 5.5)
            };
            figure.line(route, self.ink, Stroke::Dashed);
            return figure.marker(end.0, shape, self.ink, radius);
        }
        figure.line(route, self.ink, self.stroke);
        let (past, future) = self.split();
        let future = if self.marks_ahead { future } else { &[] };
        let [past, future] = [past, future].map(|part| figure.visible_steps(part.iter().copied()));
        if let Some((shape, radius)) = self
            .mark
            .filter(|_| past.len() + future.len() <= MOST_MARKS)
        {
            for (part, radius) in [(&future, AHEAD * radius), (&past, radius)] {
                for (at, _) in figure.spaced_steps(part.iter().copied(), MARKS_TO_AN_AXIS) {
                    figure.marker(at, shape, self.ink, radius);
                }
            }
        }
        let (at, reached) = past[past.len() - 1];
        let has_ended = reached == end.1 && !self.member.is_withheld;
        match (has_ended, self.marks_selected) {
            (true, _) if !is_answer => figure.marker(at, Shape::Cross, self.ink, 6.5),
            (true, true) => figure.marker(at, Shape::Bead, self.ink, 3.8),
            (false, true) => figure.marker(at, Shape::Ball, self.ink, 4.6),
            (_, false) => {}
        }
        let stops = past.into_iter().chain(future);
        let targets: Vec<Stop> = stops.filter(|stop| figure.contains(stop.0)).collect();
        figure.targets.extend(targets);
    }
}
