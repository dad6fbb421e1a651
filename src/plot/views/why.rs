//! Why a run ended as it did: a picture and two sentences, and then each run's whole diagnosis.

use super::side::{self, Outlook};
use super::{Card, Note, overview, pairs};
use crate::analysis::member::Member;
use crate::analysis::study::{Study, point_in_words};
use crate::plot::scene::Kept;
use crate::plot::tabs::{Profile, Sight};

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
    let study = sight.stage.study;
    let ended = || {
        study
            .live()
            .enumerate()
            .filter(|(_, member)| !member.is_withheld)
    };
    let failed = ended().find(|(_, member)| !member.run.assessment.is_answer());
    let Some((place, member)) = failed.or_else(|| ended().next()) else {
        return vec![Card::titled("Under way").noting("Play the runs to their end first.")];
    };
    let diagnoses = ended().map(|(_, member)| diagnosis(study, member));
    let lead = from_the_side(sight, kept, place, member).unwrap_or_else(|| Card {
        notes: Vec::new(),
        ..pairs::card(study, member, member.run.iterations)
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
    let (stage, study) = (sight.stage, sight.stage.study);
    member
        .valley(&study.problem)
        .filter(|_| overview::has_floor(study))?;
    let outlook = Outlook::along_stall(stage);
    let cards = overview::side_cards(&mut kept.survey, stage, &outlook, sight.view.hold);
    let card = cards.into_iter().nth(place)?;
    let cause =
        side::cause(study, &outlook).filter(|_| member.flat_valley(&study.problem).is_some());
    Some(match cause {
        Some(cause) => card.noting(cause),
        None => card,
    })
}

fn first_sentences(text: &str) -> String {
    let sentences: String = text.split_inclusive(". ").take(LEADING_SENTENCES).collect();
    sentences.trim_end().into()
}

fn diagnosis(study: &Study, member: &Member) -> Card {
    let problem = &study.problem;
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
