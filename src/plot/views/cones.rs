//! The four complementary cones of a 2 × 2 LCP, and q among them.
//!
//! F − Mx = q with one of each pair 0: so q is a nonnegative sum of e₁ or −M₁, and e₂ or −M₂.

use super::Card;
use super::solutions::has_segment;
use crate::analysis::exploration::Exploration;
use crate::analysis::range::AxisRange;
use crate::plot::figure::{Figure, Point, Shape, Stroke};
use crate::plot::tabs::Profile;
use crate::plot::theme::Ink;
use crate::problem::{Affine, Problem};
use crate::vector::largest_magnitude;
use crate::words::{counted, listed, point_in_words};

pub const PROFILE: Profile = Profile {
    title: "Cones",
    about: "for which q there is a solution",
    applies: |exploration| lcp(&exploration.problem).is_some(),
    searches: true,
    keeps_maps: |_| false,
    cards: |sight, _| Vec::from_iter(card(sight.stage.exploration, sight.view.cones)),
};

const INKS: [Ink; 4] = [Ink::Muted, Ink::Psi, Ink::M, Ink::Beside];
/// In units of the window's reach: well beyond any corner of it.
const FAR: f64 = 20.0;

pub fn lcp(problem: &Problem) -> Option<&Affine> {
    problem
        .function
        .affine()
        .filter(|_| problem.n() == 2 && problem.is_standard() && problem.objective.is_none())
}

/// How far the window reaches from 0. It stays at `held` for as long as that shows q.
pub fn reach(lcp: &Affine, held: Option<f64>) -> f64 {
    let size = largest_magnitude(&lcp.offset);
    held.filter(|&reach| size <= 3.5 * reach)
        .unwrap_or(if size > 0.0 { 1.5 * size } else { 1.0 })
}

pub fn card(exploration: &Exploration, held: Option<f64>) -> Option<Card> {
    let (problem, lcp) = (&exploration.problem, lcp(&exploration.problem)?);
    let (reach, q) = (reach(lcp, held), [lcp.offset[0], lcp.offset[1]]);
    let mut figure = Figure::with_equal_scales(
        ["q₁".into(), "q₂".into()],
        [AxisRange::new(-reach, reach); 2],
    );
    let toward =
        |[a, b]: Point, length: f64| [a, b].map(|entry| entry * length * reach / a.hypot(b));
    let generator = |i: usize, is_positive: bool| {
        [0, 1].map(|row| {
            if is_positive {
                -lcp.matrix.get(row, i)
            } else {
                f64::from(row == i)
            }
        })
    };
    let [first, second] = [0, 1].map(|i| problem.label(i));
    let names = [
        format!("{first} = {second} = 0"),
        format!("only {first} > 0"),
        format!("only {second} > 0"),
        "both > 0".into(),
    ];
    let mut holding = Vec::new();
    for (cone, name) in names.iter().enumerate() {
        let [u, v] = [0, 1].map(|i| generator(i, cone >> i & 1 == 1));
        let cross = |a: Point, b: Point| a[0] * b[1] - a[1] * b[0];
        let (area, ink) = (cross(u, v), INKS[cone]);
        if area == 0.0 {
            continue;
        }
        let angle = area.atan2(u[0] * v[0] + u[1] * v[1]);
        let arc = |length: f64| {
            (0..=24)
                .map(move |step| u[1].atan2(u[0]) + angle * f64::from(step) / 24.0)
                .map(move |turn| toward([turn.cos(), turn.sin()], length))
        };
        figure.line(arc(FAR).chain([[0.0; 2]]), ink, Stroke::Tint);
        // Cones may overlap, so each has an arc of its own.
        let radius = 0.3 + 0.13 * cone as f64;
        figure.line(arc(radius), ink, Stroke::Strong);
        arc(radius)
            .nth(12)
            .into_iter()
            .for_each(|middle| figure.label(middle, name, ink));
        if cross(q, v) / area >= 0.0 && cross(u, q) / area >= 0.0 {
            holding.push(format!("“{name}”"));
        }
    }
    let generators = [
        (0, false, "e₁"),
        (1, false, "e₂"),
        (0, true, "−M₁"),
        (1, true, "−M₂"),
    ];
    for (direction, name) in
        generators.map(|(i, is_positive, name)| (generator(i, is_positive), name))
    {
        if direction != [0.0; 2] {
            figure.line(
                [[0.0; 2], toward(direction, 0.88)],
                Ink::Text,
                Stroke::Arrow,
            );
            figure.label(toward(direction, 0.88), name, Ink::Text);
        }
    }
    figure.has_grid = false;
    figure.handle = Some(q);
    figure.marker(q, Shape::Handle, Ink::Text, 8.0);
    figure.label(q, "q", Ink::Text);
    figure.labels.rotate_right(1);
    let place = if holding.is_empty() {
        "no cone with an area".into()
    } else {
        format!(
            "{}: {}",
            counted(holding.len(), "cone"),
            listed(holding.into_iter())
        )
    };
    let outcome = match exploration.all_solutions() {
        Some(all) if all.complete => match all.solutions.len() {
            0 => "There is no solution.".into(),
            count => format!("The problem has {}.", counted(count, "solution")),
        },
        Some(all) if has_segment(&exploration.problem, all) => {
            "A cone has collapsed onto q, and the solutions are not isolated.".into()
        }
        _ => "A search could not decide how many solutions there are.".into(),
    };
    let finding = format!("q = {} lies in {place}. {outcome}", point_in_words(&q, 4));
    let card = Card::titled("Complementary cones")
        .showing(figure, format!("The four complementary cones. {finding}"));
    Some(
        card.noting(
            "With F = Mx + q, each cone holds the q that one choice of zeros solves. M₁ and M₂ are the columns of M.",
        )
        .noting(finding),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;

    #[test]
    fn solutions_are_counted_or_shown_to_be_joined() {
        let cases = [
            ("F1 = x1 - 1; F2 = x2 - 1", "has 1 solution"),
            ("F1 = -x1 - 1; F2 = x2", "no solution"),
            ("F1 = x1 + x2 - 1; F2 = x1 + x2 - 1", "not isolated"),
            ("F1 = x1 - x2 - 1; F2 = x2 - x1 + 1", "not isolated"),
            ("F1 = 0*x1; F2 = x2 - 1", "not isolated"),
        ];
        for (text, outcome) in cases {
            let exploration =
                Exploration::of_one_run(Problem::from_text(text).unwrap(), Options::default());
            let finding = &card(&exploration, None).unwrap().notes[1].text;
            assert!(finding.contains(outcome), "{text}: {finding}");
        }
    }
}
