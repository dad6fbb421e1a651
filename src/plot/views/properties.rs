//! A φ against Lemma 2.1: its contours, with a counterexample to each property that fails.

use super::{Card, Table, look_of};
use crate::analysis::exploration::Exploration;
use crate::analysis::properties::{Counterexample, Fault, REACH, counterexamples};
use crate::analysis::range::AxisRange;
use crate::merit::{Merit, OwnPhi, Phi};
use crate::plot::figure::{Axis, Figure, Point, Shape, Stroke};
use crate::plot::raster::{Raster, sample};
use crate::plot::tabs::Profile;
use crate::plot::theme::Ink;
use crate::words::{listed, rounded};

pub const PROFILE: Profile = Profile {
    title: "Test φ",
    about: "a merit function against Lemma 2.1",
    applies: |exploration| {
        // The paper itself says what its two have and lack.
        let mut merits = exploration
            .live()
            .map(|member| member.options.minimised().merit);
        merits.any(|merit| merit.profile().guarantee.is_none() && merit != Merit::Objective)
    },
    searches: true,
    keeps_maps: |_| false,
    cards: |sight, kept| cards(&mut kept.checked, sight.stage.exploration),
};

/// The newest merit function comes first, since it is the one being worked on.
fn cards(checked: &mut Vec<(Phi, Card)>, exploration: &Exploration) -> Vec<Card> {
    let mut earlier = std::mem::take(checked);
    for phi in exploration
        .live()
        .filter(|member| member.options.follows_merit() && member.options.merit != Merit::Objective)
        .map(|member| member.options.phi())
    {
        if checked.iter().all(|entry| entry.0 != phi) {
            let known = earlier
                .iter()
                .position(|entry| entry.0 == phi)
                .map(|place| earlier.swap_remove(place).1);
            checked.extend(known.or_else(|| card(&phi)).map(|card| (phi, card)));
        }
    }
    checked.iter().rev().map(|entry| entry.1.clone()).collect()
}

const GRID: usize = 121;
const PROPERTIES: [(&str, &str); 5] = [
    (
        "(i)",
        "φ = 0 exactly on the corner: a\u{a0}≥\u{a0}0, b\u{a0}≥\u{a0}0, ab\u{a0}=\u{a0}0",
    ),
    ("(ii)", "φ ≥ 0"),
    ("(iii)", "φ has a continuous gradient"),
    ("(iv)", "∂φ/∂a · ∂φ/∂b ≥ 0"),
    ("(v)", "if ∂φ/∂a or ∂φ/∂b is 0, then φ\u{a0}=\u{a0}0"),
];

pub fn card(phi: &Phi) -> Option<Card> {
    let (formula, alpha) = (
        OwnPhi::from_text(phi.formula()).ok()?,
        phi.alpha().unwrap_or(1.0),
    );
    let (found, (ink, _), symbol) = (
        counterexamples(&formula, alpha),
        look_of(phi.merit),
        phi.merit.symbol(),
    );
    let reach = found
        .iter()
        .flatten()
        .flat_map(|example| example.at)
        .fold(REACH, |reach, entry| reach.max(1.15 * entry.abs()));
    let window = [AxisRange::new(-reach, reach); 2];
    let mut figure = Figure::new(
        Axis::linear("a = xᵢ", window[0]),
        Axis::linear("b = Fᵢ", window[1]),
    );
    figure.raster = Some(Raster::terraces(
        GRID,
        &sample(window, GRID, |[a, b]| formula.at(a, b, alpha).value.abs()),
        ink,
    ));
    figure.line(
        [[0.0, reach], [0.0, 0.0], [reach, 0.0]],
        Ink::Text,
        Stroke::Heavy,
    );
    let mut places: Vec<(Point, Vec<&str>)> = Vec::new();
    for (example, (number, _)) in found
        .iter()
        .zip(PROPERTIES)
        .filter_map(|(example, property)| Some((example.as_ref()?, property)))
    {
        match places.iter_mut().find(|place| place.0 == example.at) {
            Some(place) => place.1.push(number),
            None => places.push((example.at, vec![number])),
        }
    }
    for (at, numbers) in &places {
        figure.marker(*at, Shape::Cross, Ink::Text, 7.0);
        figure.label(*at, format!("not {}", numbers.join(", ")), Ink::Text);
    }
    figure.label([0.0, 0.8 * reach], "the corner", Ink::Text);
    let row = |(example, (number, property)): (&Option<Counterexample>, (&str, &str))| {
        vec![
            format!("{number} {property}"),
            example.map_or("none found".into(), in_words),
        ]
    };
    let table = Table {
        head: vec!["Lemma 2.1".into(), "counterexample".into()],
        rows: found.iter().zip(PROPERTIES).map(row).collect(),
        is_prose: true,
        ..Table::default()
    };
    let failed: Vec<String> = found
        .iter()
        .zip(PROPERTIES)
        .filter(|entry| entry.0.is_some())
        .map(|entry| entry.1.0.into())
        .collect();
    let title = match failed.is_empty() {
        true => format!("{symbol}: no counterexample found"),
        false => format!("{symbol}: φ lacks {}", listed(failed.into_iter())),
    };
    let consequence = match found {
        [Some(Counterexample { fault, .. }), negative, ..] => {
            let flaw = if fault == Fault::ZeroOffCorner {
                "can be 0 at a point that is no solution"
            } else {
                "need not be 0 at a solution"
            };
            let squaring = negative.map_or(
                "",
                |_| " The shading is |φ|. Squaring φ would mend (ii), but not (i).",
            );
            format!("{symbol} {flaw}.{squaring}")
        }
        [_, Some(_), ..] => {
            format!(
                "Going downhill on {symbol} leads past 0. The shading is |φ|; squaring φ would mend (ii)."
            )
        }
        [.., Some(_), _] | [.., Some(_)] => format!(
            "Theorem 2.5 needs (iv) and (v). So even for a monotone F, {symbol} may rest at a point that is no solution."
        ),
        [_, _, Some(_), ..] => "The paper's methods count on a continuous gradient.".into(),
        _ => "A search can refute a property, but cannot prove it.".into(),
    };
    let description =
        format!("Contours of the φ of {symbol}, around the corner a ≥ 0, b ≥ 0, ab = 0. {title}.");
    Some(
        Card {
            ink,
            table: Some(table),
            ..Card::titled(title)
        }
        .showing(figure, description)
        .noting(consequence),
    )
}

fn in_words(Counterexample { fault, at, term }: Counterexample) -> String {
    // What a search has narrowed down to rounding is 0.
    let tidy = |value: f64, beside: f64| {
        rounded(
            if value.abs() < 1e-9 * beside {
                0.0
            } else {
                value
            },
            3,
        )
    };
    let (value, slope) = (rounded(term.value, 3), term.in_x.hypot(term.in_f));
    let [in_a, in_b] =
        [term.in_x, term.in_f].map(|partial| tidy(partial, slope.max(term.value.abs())));
    let what = match fault {
        Fault::NotZeroOnCorner | Fault::Negative => format!("φ = {value}"),
        Fault::ZeroOffCorner => "φ = 0, off the corner".into(),
        Fault::Undefined => "φ is undefined".into(),
        Fault::Kink => "φ has a kink or a jump".into(),
        Fault::OppositePartials => format!("∂φ/∂a = {in_a}, ∂φ/∂b = {in_b}"),
        Fault::OnePartialVanishes => {
            format!(
                "φ = {value}, but ∂φ/∂{} = 0",
                if term.in_x.abs() <= term.in_f.abs() {
                    'a'
                } else {
                    'b'
                }
            )
        }
    };
    format!("✕ at ({}, {}): {what}", tidy(at[0], 1.0), tidy(at[1], 1.0))
}
