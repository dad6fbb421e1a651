//! Chosen variables and definitions against a parameter.

use super::{Card, Table};
use crate::analysis::curves::{Change, Curves, MOST_FOLLOWED, Place, Sample};
use crate::analysis::range::AxisRange;
use crate::plot::figure::{Axis, Figure, Point, Scale, Shape, Stroke};
use crate::plot::tabs::Profile;
use crate::plot::theme::Ink;
use crate::words::{listed, number, rounded, subscripted};

pub const PROFILE: Profile = Profile {
    title: "Sweep",
    about: "the solution as a parameter changes",
    applies: |exploration| !exploration.problem.parameters().is_empty(),
    searches: true,
    keeps_maps: |_| false,
    // Its curves are computed apart, in the pool.
    cards: |_, _| Vec::new(),
};

const INKS: [Ink; 7] = [
    Ink::Psi,
    Ink::M,
    Ink::Beside,
    Ink::Text,
    Ink::Rose,
    Ink::Olive,
    Ink::Violet,
];
const MOST_CHANGES: usize = 60;
/// Across a located change, a curve that moves by this share of the axis has jumped, and is not
/// joined.
const JUMP: f64 = 0.01;

/// `shown` are places among the names, and `cursor` is the parameter's value in the text.
pub fn card(curves: &Curves, shown: &[usize], cursor: f64) -> Card {
    let (parameter, samples) = (subscripted(&curves.parameter), &curves.samples);
    let labels: Vec<String> = shown
        .iter()
        .map(|&name| subscripted(&curves.names[name]))
        .collect();
    let across = AxisRange::around(samples.iter().map(|sample| sample.at));
    let heights = samples
        .iter()
        .flat_map(|sample| shown.iter().map(|&name| height(sample, name)));
    let up = AxisRange::around(heights).padded(0.1);
    let mut figure = Figure::new(
        Axis::new(
            &parameter,
            across.padded(0.02),
            if curves.is_whole {
                Scale::Count
            } else {
                Scale::Linear
            },
        ),
        Axis::linear(
            if labels.len() <= 3 {
                labels.join(", ")
            } else {
                "value".into()
            },
            up,
        ),
    );
    let gaps = gaps(samples);
    for &[low, high] in &gaps {
        figure.line(
            [
                [low, up.low()],
                [high, up.low()],
                [high, up.high()],
                [low, up.high()],
            ],
            Ink::Muted,
            Stroke::Tint,
        );
        figure.label([low.midpoint(high), up.at(0.5)], "none found", Ink::Muted);
    }
    figure.line(
        [[cursor, up.low()], [cursor, up.high()]],
        Ink::Muted,
        Stroke::Dashed,
    );
    figure.label(
        [cursor, up.at(0.97)],
        format!("{parameter} = {}", number(cursor)),
        Ink::Muted,
    );
    let changes: Vec<Change> = curves.changes().take(MOST_CHANGES).collect();
    for (rank, (&name, label)) in shown.iter().zip(&labels).enumerate() {
        let (ink, points) = (INKS[rank % INKS.len()], curve(curves, name, up));
        let place = across.at((rank as f64 + 0.6) / (shown.len() as f64 + 0.5));
        let mut found = points.iter().filter(|point| point[1].is_finite());
        let anchor = found
            .clone()
            .find(|point| point[0] >= place)
            .or(found.next_back());
        anchor
            .into_iter()
            .for_each(|&at| figure.label(at, label, ink));
        for run in points
            .split(|point| point[1].is_nan())
            .filter(|run| curves.is_whole || run.len() == 1)
        {
            run.iter()
                .for_each(|&at| figure.marker(at, Shape::Dot, ink, 2.5));
        }
        figure.line(
            points,
            ink,
            if curves.is_whole {
                Stroke::Thin
            } else {
                Stroke::Strong
            },
        );
        for change in changes.iter().filter(|change| change.name == name) {
            let on_bound =
                &samples[change.before + usize::from(change.places[0] == Place::Between)];
            figure.marker([on_bound.at, height(on_bound, name)], Shape::Ring, ink, 5.0);
        }
    }
    let rows: Vec<Vec<String>> = changes
        .iter()
        .map(|change| change_in_words(curves, change))
        .collect();
    let title = format!("The answer as {parameter} varies");
    let extent = |(&name, label): (&usize, &String)| {
        let mut found = samples
            .iter()
            .map(|sample| height(sample, name))
            .filter(|value| value.is_finite());
        let first = found.next()?;
        Some(format!(
            " {label} goes from {} to {}.",
            number(first),
            number(found.next_back().unwrap_or(first))
        ))
    };
    let description = format!(
        "{title} from {} to {}.",
        number(across.low()),
        number(across.high())
    ) + &shown
        .iter()
        .zip(&labels)
        .filter_map(extent)
        .collect::<String>();
    let mut card = Card::titled(title).showing(figure, description);
    if !gaps.is_empty() {
        let spans = gaps
            .iter()
            .map(|&[low, high]| match [low, high].map(number) {
                [low, high] if low == high => low,
                [low, high] => format!("{low} to {high}"),
            });
        card = card.noting(format!(
            "No answer was found for {parameter} = {}.",
            listed(spans)
        ));
    }
    if curves.is_partial {
        card = card.noting(format!("Only {MOST_FOLLOWED} of the variables are followed. To follow another, give it a name in the text, as in top = u[5, 5]."));
    }
    if curves.changes().nth(MOST_CHANGES).is_some() {
        card = card.noting(format!("Only the first {MOST_CHANGES} changes are marked."));
    }
    let head = vec![parameter, "◯ a bound is reached or left".into()];
    Card {
        table: (!rows.is_empty()).then(|| Table {
            head,
            rows,
            ..Table::default()
        }),
        ..card
    }
}

fn height(sample: &Sample, name: usize) -> f64 {
    sample.values.get(name).copied().unwrap_or(f64::NAN)
}

fn curve(curves: &Curves, name: usize, up: AxisRange) -> Vec<Point> {
    let mut points: Vec<Point> = Vec::new();
    for (place, sample) in curves.samples.iter().enumerate() {
        let point = [sample.at, height(sample, name)];
        if points.last().is_some_and(|last| {
            (last[1] - point[1]).abs() > JUMP * up.width() && curves.is_located(place - 1)
        }) {
            points.push([f64::NAN; 2]);
        }
        points.push(point);
    }
    points
}

/// The first and the last value of each stretch without an answer.
fn gaps(samples: &[Sample]) -> Vec<[f64; 2]> {
    let stretches = samples.split(|sample| !sample.values.is_empty());
    stretches
        .filter_map(|stretch| Some([stretch.first()?.at, stretch.last()?.at]))
        .collect()
}

fn change_in_words(
    curves: &Curves,
    &Change {
        name,
        before,
        places,
    }: &Change,
) -> Vec<String> {
    let [low, high] = [before, before + 1].map(|place| curves.samples[place].at);
    let at = match () {
        _ if !curves.is_located(before) => format!("{} to {}", number(low), number(high)),
        _ if low <= 0.0 && 0.0 <= high => "0".into(),
        _ => rounded(low.midpoint(high), 4),
    };
    let event = match places {
        [_, Place::Lower] => "reaches its lower bound",
        [_, Place::Upper] => "reaches its upper bound",
        [Place::Lower, _] => "leaves its lower bound",
        _ => "leaves its upper bound",
    };
    vec![at, format!("{} {event}", subscripted(&curves.names[name]))]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Problem;

    fn swept(text: &str, range: [f64; 2]) -> Card {
        card(
            &Curves::of(&Problem::from_text(text).unwrap(), "c", range, &mut |_| {}).unwrap(),
            &[0],
            range[0],
        )
    }

    #[test]
    fn a_bound_is_located_between_the_samples() {
        // q = (10 − 3c)/7 within [0, 1].
        let rows = swept("c = 1; 0 <= q <= 1 ⊥ 7q + 3c - 10", [0.0, 7.0])
            .table
            .unwrap()
            .rows;
        assert_eq!(
            rows,
            [
                ["1", "q leaves its upper bound"],
                ["3.333", "q reaches its lower bound"]
            ]
        );
    }

    #[test]
    fn a_curve_breaks_where_it_jumps_and_where_there_is_no_answer() {
        let pieces = |card: &Card| {
            let line = card
                .figure
                .as_ref()
                .unwrap()
                .lines
                .iter()
                .find(|line| line.stroke == Stroke::Strong)
                .unwrap();
            line.points
                .split(|point| point[1].is_nan())
                .filter(|piece| piece.len() > 1)
                .count()
        };
        assert_eq!(pieces(&swept("c = 1; 0 <= q <= 1 ⊥ 3c - 1", [0.0, 1.0])), 2);
        let card = swept("c = 1; q >= 0 ⊥ 1 - c^2 - 2exp(-q)", [-2.0, 0.5]);
        assert_eq!(card.notes[0].text, "No answer was found for c = −2 to −1.");
        assert_eq!(pieces(&card), 1);
    }
}
