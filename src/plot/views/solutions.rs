//! The table of every solution, or of every KKT point, and what is proved about it.

use super::{Card, Table};
use crate::analysis::kkt;
use crate::analysis::smoothness::is_smooth;
use crate::inspect::{SecondOrder, inspect};
use crate::judge::Conditions;
use crate::judge::Optimality;
use crate::plot::tabs::Profile;
use crate::problem::{Objective, Problem};
use crate::run::{AllSolutions, Region, Solution};
use crate::words::{counted, listed, rounded, rounded_up};

pub const PROFILE: Profile = Profile {
    title: "All solutions",
    about: "a search for every one",
    applies: |exploration| crate::judge::exhaustive::is_small(&exploration.problem),
    searches: true,
    keeps_maps: |exploration| super::problem::applies(&exploration.problem),
    cards: |sight, _| {
        let exploration = sight.stage.exploration;
        Vec::from_iter(
            exploration
                .search_thoroughly()
                .map(|all| card(&exploration.problem, all)),
        )
    },
};

const MOST_ROWS: usize = 200;
const MOST_REGIONS: usize = 4;
const DIGITS: usize = 6;

pub fn card(problem: &Problem, all: &AllSolutions) -> Card {
    let objective = problem.objective.as_deref();
    let is_kkt_system = objective.is_some() || problem.equilibrium.is_some();
    let noun = if is_kkt_system {
        "KKT point"
    } else {
        "solution"
    };
    let own = problem.own_variables();
    let further: &[&str] = match objective {
        Some(objective) => &[
            objective.name(),
            "kind",
            "active constraints, with multipliers",
        ],
        None if problem.is_game() => &["Nash equilibrium"],
        None => &["proved within"],
    };
    let head = ["no.".into()]
        .into_iter()
        .chain((0..own).map(|j| problem.label(j)))
        .chain(further.iter().map(|&title| title.into()));
    let row = |(place, solution): (usize, &Solution)| {
        let mut cells = vec![(place + 1).to_string()];
        cells.extend(
            solution.x[..own]
                .iter()
                .map(|&entry| rounded(entry, DIGITS)),
        );
        cells.extend(match objective {
            Some(objective) => of_model(problem, objective, solution).into(),
            None if problem.is_game() => vec![match solution.optimality {
                Some(Optimality::Global) => "yes".into(),
                Some(Optimality::Refuted) => "no".into(),
                _ => "not known".into(),
            }],
            None => vec![
                solution
                    .proof
                    .map_or("not proved".into(), |proof| rounded_up(proof.radius)),
            ],
        });
        cells
    };
    let rows: Vec<Vec<String>> = all
        .solutions
        .iter()
        .take(MOST_ROWS)
        .enumerate()
        .map(row)
        .collect();
    let count = if rows.is_empty() {
        format!("No {noun}")
    } else {
        counted(all.solutions.len(), noun)
    };
    let title = match (all.complete, rows.is_empty()) {
        (true, true) => format!("{count} exists"),
        (true, false) => format!("{count}, and no other"),
        (false, _) => format!(
            "{count} found; there may be {}",
            if rows.is_empty() { "some" } else { "more" }
        ),
    };
    let table = (!rows.is_empty()).then(|| Table {
        head: head.collect(),
        rows,
        ..Table::default()
    });
    let mut card = Card {
        table,
        ..Card::titled(title)
    }
    .noting(extent_in_words(problem, all));
    if objective.is_some()
        && all
            .solutions
            .iter()
            .all(|solution| solution.optimality != Some(Optimality::Global))
    {
        card = card.noting("No point here is proved to be the optimum. A model can have none, or have it where the KKT conditions fail.");
    }
    if all.solutions.len() > MOST_ROWS {
        card = card.noting(format!("The first {MOST_ROWS} are listed."));
    }
    card
}

fn of_model(problem: &Problem, objective: &Objective, solution: &Solution) -> [String; 3] {
    let (goal, opposite) = if objective.maximize {
        ("maximum", "minimum")
    } else {
        ("minimum", "maximum")
    };
    let here = Conditions::at(problem, solution.x.clone());
    let active = here
        .as_ref()
        .map_or(Vec::new(), |here| kkt::active(objective, here));
    let is_smooth = is_smooth(problem, &solution.x);
    let second_order = || {
        inspect(problem, &solution.x[..objective.variables])
            .ok()?
            .second_order
    };
    let kind = match (solution.optimality, second_order()) {
        (Some(Optimality::Global), _) => format!("global {goal}"),
        (Some(Optimality::Local), _) => format!("local {goal}"),
        (_, Some(SecondOrder::Opposite)) => format!("local {opposite}"),
        (_, Some(SecondOrder::Saddle)) => "saddle".into(),
        (Some(Optimality::Refuted), _) => format!("not the {goal}"),
        _ => "undecided".into(),
    };
    let entry = |active: &kkt::Active| {
        let (label, multiplier) = (&active.label, rounded(active.multiplier, DIGITS));
        match &active.symbol {
            Some(symbol) => format!("{label} ({symbol} = {multiplier})"),
            // That of a bound comes from a gradient.
            None if is_smooth => format!("{label} (multiplier = {multiplier})"),
            None => label.clone(),
        }
    };
    let entries: Vec<String> = active.iter().map(entry).collect();
    let active = if entries.is_empty() {
        "none".into()
    } else {
        entries.join("; ")
    };
    [rounded(objective.value(&solution.x), DIGITS), kind, active]
}

fn extent_in_words(problem: &Problem, all: &AllSolutions) -> String {
    if all.complete {
        return "A search of all the bounds, in interval arithmetic, proves that the list is complete.".into();
    }
    let mut regions: Vec<String> = all
        .undecided
        .iter()
        .take(MOST_REGIONS)
        .map(|region| region_in_words(problem, region))
        .collect();
    regions.extend(
        (all.undecided.len() > MOST_REGIONS)
            .then(|| counted(all.undecided.len() - MOST_REGIONS, "further box")),
    );
    let continuum = if has_segment(problem, all) {
        "The points between two of these hold too, so there are infinitely many. "
    } else {
        ""
    };
    format!(
        "{continuum}The search could not decide {}. It proves that there is none elsewhere.",
        regions.join("; nor ")
    )
}

fn region_in_words(problem: &Problem, Region { lower, upper }: &Region) -> String {
    // Rounded outward, so that the sentence stays true.
    let outward = |end: f64, way: f64| rounded(end + way * 5e-4 * end.abs(), 4);
    let limit = |j: usize| match (lower[j] > problem.lower[j], upper[j] < problem.upper[j]) {
        _ if rounded(lower[j], 7) == rounded(upper[j], 7) => {
            Some(format!("{} ≈ {}", problem.label(j), rounded(lower[j], 7)))
        }
        (true, true) => Some(format!(
            "{} ≤ {} ≤ {}",
            outward(lower[j], -1.0),
            problem.label(j),
            outward(upper[j], 1.0)
        )),
        (true, false) => Some(format!(
            "{} ≥ {}",
            problem.label(j),
            outward(lower[j], -1.0)
        )),
        (false, true) => Some(format!("{} ≤ {}", problem.label(j), outward(upper[j], 1.0))),
        (false, false) => None,
    };
    let limits: Vec<String> = (0..problem.n()).filter_map(limit).collect();
    if limits.is_empty() {
        "everything within the bounds".into()
    } else {
        format!("where {}", listed(limits.into_iter()))
    }
}

/// For an affine F, a segment solves the problem if its ends and its middle do.
pub fn has_segment(problem: &Problem, all: &AllSolutions) -> bool {
    let points = || {
        all.solutions
            .iter()
            .take(MOST_ROWS / 10)
            .map(|solution| &solution.x)
    };
    let holds_between = |a: &Vec<f64>, b: &Vec<f64>| {
        let middle = a.iter().zip(b).map(|(a, b)| a.midpoint(*b)).collect();
        a != b && Conditions::at(problem, middle).is_some_and(|here| here.hold())
    };
    problem.function.affine().is_some() && points().any(|a| points().any(|b| holds_between(a, b)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn described(text: &str, x: &[f64]) -> [String; 3] {
        let problem = Problem::from_text(text).unwrap();
        let solution = Solution {
            x: x.into(),
            proof: None,
            objective: None,
            optimality: None,
        };
        of_model(&problem, problem.objective.as_deref().unwrap(), &solution)
    }

    #[test]
    fn curvature_tells_nothing_at_a_kink() {
        assert_eq!(described("minimize -(x - 1)^2", &[1.0])[1], "local maximum");
        let at_minimum = described("minimize abs(x - 1) - (x - 1)^2", &[1.0]);
        assert_eq!(at_minimum[1], "undecided");
    }

    #[test]
    fn a_bound_has_no_multiplier_from_one_side_of_a_kink() {
        assert_eq!(
            described("minimize 3x", &[0.0])[2],
            "x ≥ 0 (multiplier = 3)"
        );
        assert_eq!(described("minimize max(-x, 3x)", &[0.0])[2], "x ≥ 0");
    }
}
