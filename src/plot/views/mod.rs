//! One module per view. Each gives cards: a figure, its text equivalent, and what goes beside it.

mod areas;
mod ball;
mod bars;
pub mod basins;
mod climb;
pub mod cones;
pub mod convergence;
pub mod indexed;
pub mod inspector;
pub mod iterations;
mod landmarks;
pub mod landscape;
pub mod lead;
pub mod line_search;
pub mod listing;
pub mod membrane;
pub mod order;
mod overlay;
pub mod overview;
pub mod pairs;
mod path;
mod penalty;
pub mod problem;
pub mod products;
pub mod profile;
pub mod properties;
pub mod run;
pub mod side;
pub mod solutions;
pub mod study;
pub mod sweep;
pub mod tableau;
pub mod values;
pub mod why;

use serde::{Serialize, Serializer};

use super::figure::{Figure, Shape};
use super::theme::Ink;
use crate::analysis::exploration::Exploration;
use crate::analysis::member::{Member, Role};
use crate::merit::Merit;
use crate::vector::sorted_by;

#[derive(Clone, Serialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct Card {
    pub title: String,
    pub ink: Ink,
    #[serde(serialize_with = "as_bytes")]
    #[tsify(type = "Uint8Array | null")]
    pub figure: Option<Figure>,
    /// What the figure shows, for those who cannot see it.
    pub description: String,
    /// The labels of the runs that the figure shows, for its legend.
    pub runs: Vec<String>,
    /// Whether their paths have the text's ink, since the ground has their own.
    pub is_map: bool,
    pub notes: Vec<Note>,
    /// Results by label, shown above `table`.
    pub summaries: Vec<Table>,
    pub table: Option<Table>,
}

#[derive(Clone, Serialize, tsify::Tsify)]
pub struct Note {
    pub heading: &'static str,
    pub text: String,
}

#[derive(Clone, Default, Serialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct Table {
    pub head: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// The iteration of the first row, where each row is one.
    pub first: Option<usize>,
    /// The rows, from the first to before the second, that stay folded until they are asked for.
    pub folded: Option<[usize; 2]>,
    /// A row and a column that stand out.
    pub marked: [Option<usize>; 2],
    /// Whether its cells are words, which may wrap.
    pub is_prose: bool,
}

/// Figures cross from the worker to the page as one buffer, not as thousands of objects.
pub fn as_bytes<S: Serializer>(
    data: &Option<impl Serialize>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    match data {
        Some(data) => serializer
            .serialize_bytes(&postcard::to_allocvec(data).map_err(serde::ser::Error::custom)?),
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
            runs: Vec::new(),
            is_map: false,
            notes: Vec::new(),
            summaries: Vec::new(),
            table: None,
        }
    }

    fn about(member: &Member) -> Self {
        Self {
            ink: look(member).0,
            ..Self::titled(member.title()).of([member])
        }
    }

    fn of<'a>(mut self, members: impl IntoIterator<Item = &'a Member>) -> Self {
        let labels = members.into_iter().map(|member| member.label.clone());
        self.runs.extend(labels);
        self
    }

    /// For the paths of `member` and `ghosts` over a ground.
    fn map<'a>(member: &Member, ghosts: impl Iterator<Item = &'a Member>) -> Self {
        Self {
            is_map: true,
            ..Self::about(member).of(ghosts)
        }
    }

    fn at(self, iteration: usize) -> Self {
        Self {
            title: format!("{} ·\u{a0}step\u{a0}{iteration}", self.title),
            ..self
        }
    }

    fn showing(self, figure: Figure, description: String) -> Self {
        Self {
            figure: Some(figure),
            description,
            ..self
        }
    }

    fn noting(mut self, text: impl Into<String>) -> Self {
        self.notes.push(Note {
            heading: "",
            text: text.into(),
        });
        self
    }
}

/// The fewest steps that a chart has room for. With the outcome hidden, a short axis would promise
/// a short run.
fn shortest_axis(exploration: &Exploration) -> f64 {
    if exploration.is_veiled() { 10.0 } else { 1.0 }
}

/// A run has the same colour and marker in every view.
pub fn look(member: &Member) -> (Ink, Shape) {
    let is_beside =
        member.role == Role::Beside || !(member.options.follows_merit() || member.has_rival);
    if is_beside {
        (Ink::Beside, Shape::Triangle)
    } else {
        look_of(member.options.merit)
    }
}

/// Merit functions take these in the order of their list.
pub fn look_of(merit: Merit) -> (Ink, Shape) {
    const LOOKS: [(Ink, Shape); 6] = [
        (Ink::Psi, Shape::Dot),
        (Ink::M, Shape::Square),
        (Ink::Rose, Shape::Diamond),
        (Ink::Olive, Shape::Wedge),
        (Ink::Violet, Shape::Diamond),
        (Ink::Violet, Shape::Dot),
    ];
    LOOKS[merit as usize % LOOKS.len()]
}

/// Whether the picture at `selected` shows the run's end, and that is no answer.
fn has_failed_by(member: &Member, selected: usize) -> bool {
    member.has_ended_by(selected) && !member.run.assessment.is_answer()
}

/// A star is larger than the end of a run, so the marks of ends are put on top of it, and a ball
/// on top of all.
fn raise_ends(figure: &mut Figure) {
    figure.markers = sorted_by(&figure.markers, |marker| match marker.shape {
        Shape::Ball => 2.0,
        Shape::Cross => 1.0,
        _ => 0.0,
    });
}
