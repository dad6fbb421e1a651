//! What holds at a point: the answers, the constraints or pairs, and with two variables a picture.

use super::problem::{self, Ground};
use super::{Card, Table};
use crate::analysis::description::bounded;
use crate::analysis::exploration::Exploration;
use crate::analysis::findings::{DIGITS, Findings};
use crate::error::Result;
use crate::input::numbers::entries_of;
use crate::inspect::{Inspection, inspect, is_small};
use crate::judge::Sign;
use crate::judge::distance::{BESIDE, agree};
use crate::plot::tabs::Profile;
use crate::problem::Problem;
use crate::problem::expression::print;
use crate::words::{exact, point_in_words, rounded, subscripted};

pub const PROFILE: Profile = Profile {
    title: "Inspect a point",
    about: "what holds there, and why",
    applies: |exploration| is_small(&exploration.problem),
    searches: true,
    keeps_maps: |_| false,
    cards: |sight, _| match sight.inspection {
        Some(Ok(found)) => cards(sight.stage.exploration, found, sight.ground),
        Some(Err(error)) => {
            vec![Card::titled("This point cannot be used").noting(error.to_string())]
        }
        None => Vec::new(),
    },
};

/// A longer formula is left out of the table.
const LONGEST_FORMULA: usize = 32;

/// Of the point that is `typed`, or else of where the first run has ended.
pub fn inspection(exploration: &Exploration, typed: Option<&str>) -> Result<Inspection> {
    let (problem, run) = (&exploration.problem, &exploration.members[0].run);
    let own = 0..problem.own_variables();
    let end = run.assessment.solution.as_ref().unwrap_or(&run.x);
    let entries = match typed {
        Some(text) => entries_of(text, &Vec::from_iter(own.map(|j| problem.label(j)))),
        None => own.map(|j| exact(end[j])).collect(),
    };
    inspect(problem, &entries)
}

fn cards(exploration: &Exploration, found: &Inspection, ground: Option<&Ground>) -> Vec<Card> {
    let problem = &exploration.problem;
    let Findings { verdict, answers } = Findings::of(problem, found);
    let title = format!("{} {verdict}", point_in_words(&found.x, DIGITS));
    let mut card = Card::titled(&title[..]);
    card.summaries.push(Table {
        head: vec!["question".into(), "answer".into()],
        rows: answers,
        is_prose: true,
        ..Table::default()
    });
    card.table = match &problem.objective {
        Some(_) => (!found.constraints.is_empty()).then(|| constraints(problem, found)),
        None => Some(pairs(problem, found)),
    };
    if let Some(solution) = nearby_solution(exploration, found) {
        card = card.noting(format!(
            "A point is taken exactly as it is typed. If you mean the one at {}, give all its digits, \
             or formulas such as 1/3 or sqrt(2)/2.",
            point_in_words(solution, 10)
        ));
    }
    if let Some((objective, gradient)) = problem.objective.as_ref().zip(found.gradient.as_ref()) {
        card = card.noting(format!(
            "f = {} and ∇f = {}. With each constraint as g ≥ 0 or g = 0, KKT asks for {}∇f = ∑ λ∇g, \
             where λ ≥ 0 for an active inequality.",
            rounded(found.objective.unwrap_or(f64::NAN), DIGITS),
            point_in_words(gradient, DIGITS),
            if objective.maximize { "−" } else { "" }
        ));
    }
    let picture = ground.map(|ground| problem::inspected(exploration, ground, found, &title));
    picture.into_iter().chain([card]).collect()
}

/// One that shares three digits with a point that is none.
fn nearby_solution<'a>(exploration: &'a Exploration, found: &Inspection) -> Option<&'a [f64]> {
    let own = found.x.len();
    let is_near = |x: &[f64]| {
        agree(
            &exploration.problem,
            &[&found.x, &x[own..]].concat(),
            x,
            BESIDE,
        )
    };
    let marks = (found.kkt != Some(true)).then(|| exploration.marked_points())?;
    let near = marks.into_iter().find(|mark| is_near(mark.x))?;
    Some(&near.x[..own]).filter(|x| *x != found.x)
}

fn value_in_words(value: f64, sign: Sign) -> String {
    match sign {
        Sign::Open => "lost in rounding".into(),
        _ => rounded(value, DIGITS),
    }
}

fn constraints(problem: &Problem, found: &Inspection) -> Table {
    let fritz_john = found
        .fritz_john
        .as_ref()
        .filter(|_| found.kkt == Some(false));
    let mut table = Table::default();
    table
        .head
        .extend(["constraint", "g", "state", "∇g", "λ"].map(String::from));
    table.head.extend(fritz_john.map(|_| "Fritz John".into()));
    for (k, constraint) in found.constraints.iter().enumerate() {
        let (row, value) = (
            found.x.len() + k,
            value_in_words(constraint.value, constraint.sign),
        );
        let tape = problem.tape.as_ref().filter(|_| row < problem.n());
        let formula = tape.map(|tape| print::formula(tape, row, &|j| problem.label(j)));
        let name = subscripted(&format!("g{}", k + 1));
        let mut cells = vec![
            constraint.name.clone(),
            match formula
                .filter(|text| text.chars().count() <= LONGEST_FORMULA && text != print::TOO_LONG)
            {
                Some(formula) => format!("{name} = {formula} = {value}"),
                None => format!("{name} = {value}"),
            },
            match constraint.holds() {
                _ if constraint.sign == Sign::Zero => "active",
                Some(true) => "slack",
                Some(false) => "violated",
                None => "open",
            }
            .into(),
            (constraint.gradient.as_ref())
                .map_or(String::new(), |slopes| point_in_words(slopes, DIGITS)),
            match (constraint.range, constraint.multiplier) {
                (Some([least, greatest]), _) if least < greatest => {
                    format!(
                        "{} to {}",
                        rounded(least, DIGITS),
                        rounded(greatest, DIGITS)
                    )
                }
                (_, multiplier) => multiplier.map_or(String::new(), |value| rounded(value, DIGITS)),
            },
        ];
        cells.extend(fritz_john.map(|multipliers| rounded(multipliers[k], DIGITS)));
        table.rows.push(cells);
    }
    for column in (0..table.head.len()).rev() {
        if table.rows.iter().all(|row| row[column].is_empty()) {
            for row in table.rows.iter_mut().chain([&mut table.head]) {
                row.remove(column);
            }
        }
    }
    table.marked[0] = found.wrong_sign;
    table.is_prose = true;
    table
}

fn pairs(problem: &Problem, found: &Inspection) -> Table {
    let mut table = Table::default();
    table
        .head
        .extend(["variable", "value", "its F", "the pair"].map(String::from));
    for (i, pair) in found.pairs.iter().enumerate() {
        let state = match pair.holds {
            _ if pair.degenerate == Some(true) => "holds, and is degenerate",
            Some(true) => "holds",
            Some(false) => "fails",
            None => "open",
        };
        table.rows.push(vec![
            bounded(problem, i),
            rounded(found.x[i], DIGITS),
            value_in_words(pair.value, pair.sign),
            state.into(),
        ]);
    }
    table
}
