//! One module per view. Each gives cards: a figure, its text equivalent, and what goes beside it.

pub mod basins;
pub mod convergence;
pub mod iterations;
pub mod landscape;
pub mod line_search;
pub mod membrane;
pub mod pairs;
pub mod profile;
pub mod run;
pub mod values;
pub mod why;

use serde::{Serialize, Serializer};

use super::figure::{Figure, Point, Shape, Stroke};
use super::theme::Ink;
use crate::analysis::study::{Member, Role};
use crate::merit::Merit;

#[derive(Serialize)]
pub struct Card {
    pub title: String,
    pub ink: Ink,
    #[serde(serialize_with = "as_bytes")]
    pub figure: Option<Figure>,
    /// What the figure shows, for those who cannot see it.
    pub description: String,
    pub notes: Vec<Note>,
    pub table: Option<Table>,
}

#[derive(Serialize)]
pub struct Note {
    pub heading: &'static str,
    pub text: String,
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Table {
    pub head: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// The iteration of the first row, where each row is one.
    pub first: Option<usize>,
    /// Whether the last row is the one that must be in view.
    pub shows_end: bool,
}

/// Figures cross from the worker to the page as one buffer, not as thousands of objects.
pub fn as_bytes<S: Serializer>(data: &Option<impl Serialize>, serializer: S) -> Result<S::Ok, S::Error> {
    match data {
        Some(data) => serializer.serialize_bytes(&postcard::to_allocvec(data).map_err(serde::ser::Error::custom)?),
        None => serializer.serialize_none(),
    }
}

impl Card {
    fn titled(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            ink: Ink::Text,
            figure: None,
            description: String::new(),
            notes: Vec::new(),
            table: None,
        }
    }

    fn about(member: &Member) -> Self {
        Self { ink: look(member).0, ..Self::titled(member.title()) }
    }

    fn at(self, iteration: usize) -> Self {
        Self { title: format!("{} ·\u{a0}k\u{a0}=\u{a0}{iteration}", self.title), ..self }
    }

    fn showing(self, figure: Figure, description: String) -> Self {
        Self { figure: Some(figure), description, ..self }
    }

    fn noting(mut self, text: impl Into<String>) -> Self {
        self.notes.push(Note { heading: "", text: text.into() });
        self
    }
}

/// A run has the same colour and marker in every view.
fn look(member: &Member) -> (Ink, Shape) {
    match member.options.merit {
        _ if member.role == Role::Beside || !member.options.method.follows_merit() => (Ink::Beside, Shape::Triangle),
        Merit::FischerBurmeister => (Ink::Psi, Shape::Dot),
        Merit::MangasarianSolodov => (Ink::M, Shape::Square),
    }
}

/// Draws a run's `(point, iteration)`s: strong up to `selected` and faint after it, or dashed for a ghost.
fn draw_path(figure: &mut Figure, member: &Member, points: &[(Point, usize)], selected: usize) {
    const MOST_MARKERS: usize = 130;
    let (ink, shape) = look(member);
    if member.role == Role::Pinned {
        let steps = figure.visible_steps(points.iter().copied());
        figure.line(steps.iter().map(|step| step.0), ink, Stroke::Dashed);
        points.last().into_iter().for_each(|end| figure.marker(end.0, Shape::Ring, ink, 3.0));
        return;
    }
    let reached = points.partition_point(|point| point.1 <= selected).max(1);
    let [past, future] =
        [&points[..reached], &points[reached - 1..]].map(|part| figure.visible_steps(part.iter().copied()));
    figure.line(future.iter().map(|step| step.0), ink, Stroke::Faint);
    figure.line(past.iter().map(|step| step.0), ink, Stroke::Strong);
    if past.len() + future.len() <= MOST_MARKERS {
        past.iter().for_each(|step| figure.marker(step.0, shape, ink, 2.6));
        future.iter().for_each(|step| figure.marker(step.0, shape, ink, 1.5));
    }
    let current = points[reached - 1].0;
    if reached < points.len() {
        figure.marker(current, Shape::Ring, ink, 6.5);
    } else if !member.run.assessment.is_answer() {
        figure.marker(current, Shape::Cross, ink, 7.0);
    }
    let targets: Vec<(Point, usize)> =
        past.into_iter().chain(future).filter(|target| figure.contains(target.0)).collect();
    figure.targets.extend(targets);
}
