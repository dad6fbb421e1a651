//! Why a run ended as it did: a picture and two sentences, and then each run's whole diagnosis.

use super::side::{self, Outlook};
use super::{Card, Note, overview, pairs};
use crate::analysis::exploration::Exploration;
use crate::analysis::member::Member;
use crate::plot::scene::Kept;
use crate::plot::tabs::{Profile, Sight};
use crate::words::point_in_words;

pub const PROFILE: Profile = Profile {
    title: "Why?",
    about: "what happened, and what is proved",
    applies: |_| true,
    searches: false,
    keeps_maps: |_| false,
    cards,
};

const LEADING_SENTENCES: usize = 2;

fn cards(sight: &Sight, kept: &mut Kept) -> Vec<Card> {
    let exploration = sight.stage.exploration;
    let ended = || {
        exploration
            .live()
            .enumerate()
            .filter(|(_, member)| !member.is_withheld)
    };
    let failed = ended().find(|(_, member)| !member.run.assessment.is_answer());
    let Some((place, member)) = failed.or_else(|| ended().next()) else {
        return vec![Card::titled("Under way").noting("Play the runs to their end first.")];
    };
    let diagnoses = ended().map(|(_, member)| diagnosis(exploration, member));
    let lead = from_the_side(sight, kept, place, member).unwrap_or_else(|| Card {
        notes: Vec::new(),
        ..pairs::card(exploration, member, member.run.iterations)
    });
    let title = if member.run.assessment.is_answer() {
        "How we know".into()
    } else {
        format!("Why {} stops there", member.label)
    };
    let lead = Card { title, ..lead };
    let explanation = if lead.notes.is_empty() {
        lead.noting(first_sentences(&member.run.reason))
    } else {
        lead
    };
    [explanation].into_iter().chain(diagnoses).collect()
}

/// The floor along the direction in which the live run at `place` has stalled, if it has.
fn from_the_side(sight: &Sight, kept: &mut Kept, place: usize, member: &Member) -> Option<Card> {
    let (stage, exploration) = (sight.stage, sight.stage.exploration);
    member
        .valley(&exploration.problem)
        .filter(|_| overview::has_floor(exploration))?;
    let outlook = Outlook::along_stall(stage);
    let cards = overview::side_cards(&mut kept.survey, stage, &outlook, sight.view.hold);
    let card = cards.into_iter().nth(place)?;
    let cause = side::cause(exploration, &outlook)
        .filter(|_| member.flat_valley(&exploration.problem).is_some());
    Some(match cause {
        Some(cause) => card.noting(cause),
        None => card,
    })
}

fn first_sentences(text: &str) -> String {
    let sentences: String = text.split_inclusive(". ").take(LEADING_SENTENCES).collect();
    sentences.trim_end().into()
}

fn diagnosis(exploration: &Exploration, member: &Member) -> Card {
    let problem = &exploration.problem;
    let ending = Note {
        heading: "Where it ended",
        text: format!("At {}.", point_in_words(&member.run.x, 4)),
    };
    let findings = member.findings(problem).iter().map(|(heading, text)| Note {
        heading,
        text: text.clone(),
    });
    Card {
        title: format!("{}. {}", member.title(), member.headline()),
        notes: [ending].into_iter().chain(findings).collect(),
        ..Card::about(member)
    }
}
