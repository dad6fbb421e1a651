//! What a figure needs beside it once it has left the page, where it is always light.

use serde::Serialize;

use super::theme::{Ink, Theme};
use super::views::look;
use crate::analysis::exploration::Exploration;
use crate::analysis::member::{Member, Role};
use crate::words::{counted, point_in_words, rounded};

/// Enough to type a start again.
const DIGITS: usize = 6;

#[derive(Serialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct RunLegend {
    label: String,
    /// Of its path in a chart, and on a map.
    color: String,
    color_on_map: String,
    is_pinned: bool,
    /// Its method and merit function.
    title: String,
    /// Absent for a method that has none.
    start: Option<String>,
    outcome: String,
}

/// A colour that fills an area, and its meaning.
#[derive(Serialize, tsify::Tsify)]
pub struct Swatch {
    color: String,
    opacity: f64,
    text: String,
}

impl Swatch {
    /// `depth` is the share of `ink`, of 255.
    pub fn new(ink: Ink, depth: u8, text: String) -> Self {
        Self {
            color: Theme::PAPER.hex(ink),
            opacity: f64::from(depth) / 255.0,
            text,
        }
    }
}

fn start_in_words(x: &[f64]) -> String {
    if x.len() > 1 && x.iter().all(|&entry| entry == x[0]) {
        format!("{} in every variable", rounded(x[0], DIGITS))
    } else {
        point_in_words(x, DIGITS)
    }
}

fn outcome_in_words(member: &Member) -> String {
    if member.is_withheld {
        return member.headline();
    }
    let steps = counted(member.run.iterations, "step");
    format!("{}, after {steps}", member.headline())
}

/// One for each member, as far as the last picture has told of it.
pub fn of_runs(exploration: &Exploration) -> Vec<RunLegend> {
    let legend = |member: &Member| RunLegend {
        label: member.label.clone(),
        color: Theme::PAPER.hex(look(member).0),
        color_on_map: Theme::PAPER.hex(Ink::Text),
        is_pinned: member.role == Role::Pinned,
        title: member.title(),
        start: (!member.options.method.pivots()).then(|| start_in_words(&member.snapshot(0).x)),
        outcome: outcome_in_words(member),
    };
    exploration.members.iter().map(legend).collect()
}
