//! The diagnosis of a run.

use super::{Card, Note};
use crate::analysis::member::Member;
use crate::analysis::study::Study;

pub fn card(study: &Study, member: &Member) -> Card {
    if member.is_withheld {
        return Card::about(member).noting("The run is under way. Play it to its end first.");
    }
    let notes = member
        .findings(&study.problem)
        .iter()
        .map(|(heading, text)| Note {
            heading,
            text: text.clone(),
        })
        .collect();
    Card {
        notes,
        ..Card::about(member)
    }
}
