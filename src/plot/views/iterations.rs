//! The table of iterations, a page at a time.

use super::{Card, Table};
use crate::analysis::member::Member;
use crate::plot::tabs::Profile;
use crate::words::{grouped, number, point_in_words, rounded};

pub const PROFILE: Profile = Profile {
    title: "Iterations",
    about: "a table of the steps",
    applies: |_| true,
    searches: false,
    keeps_maps: |_| true,
    cards: |sight, _| {
        let live = sight.stage.exploration.live();
        live.map(|member| card(member, sight.chosen)).collect()
    },
};

const PAGE: usize = 100;

/// The page that holds iteration `selected`.
pub fn card(member: &Member, selected: usize) -> Card {
    let history = &member.trace.iterations[..=if member.is_withheld {
        selected
    } else {
        member.run.iterations
    }];
    let first = selected.min(member.run.iterations) / PAGE * PAGE;
    let head = [
        "k",
        member.symbol(),
        "residual",
        "gradient norm",
        "step t",
        "trials",
        "F calls",
        "F′ calls",
        "x",
    ];
    let rows = history
        .iter()
        .enumerate()
        .skip(first)
        .take(PAGE)
        .map(|(k, row)| {
            let (snapshot, of_step) = (member.snapshot(k), |text: String| {
                if row.trials == 0 { "–".into() } else { text }
            });
            vec![
                k.to_string(),
                number(row.merit),
                rounded(row.residual, 3),
                rounded(row.gradient_norm, 3),
                of_step(rounded(row.step, 3)),
                of_step(row.trials.to_string()),
                row.evaluations.to_string(),
                row.jacobian_evaluations.to_string(),
                if snapshot.iteration == k {
                    point_in_words(&snapshot.x, 4)
                } else {
                    "not stored".into()
                },
            ]
        });
    let card = Card {
        table: Some(Table {
            head: head.map(String::from).into(),
            rows: rows.collect(),
            first: Some(first),
            ..Table::default()
        }),
        ..Card::about(member)
    };
    if history.len() <= PAGE {
        return card;
    }
    let (last, total) = ((first + PAGE).min(history.len()) - 1, history.len() - 1);
    card.noting(format!(
        "Iterations {} to {} of {}. Move the timeline to see others.",
        grouped(first),
        grouped(last),
        grouped(total)
    ))
}
